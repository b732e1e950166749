package io.colom.cli;

import io.colom.Colom;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "checkpoint", description = "Make a consistent copy that opens as a store.")
final class CheckpointCommand extends StoreCommand {
    @Parameters(index = "1", paramLabel = "TARGET", converter = Folder.class, description = "The folder for the copy.")
    Path target;

    @Override
    void run(Output out) {
        try (Colom db = openToRead(dir)) {
            db.checkpoint(target);
        }
    }
}
