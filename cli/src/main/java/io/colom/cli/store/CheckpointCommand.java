package io.colom.cli.store;

import io.colom.Colom;
import io.colom.cli.command.Folder;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.cli.folder.Staging;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "checkpoint", description = "Make a consistent copy that opens as a store.")
public final class CheckpointCommand extends StoreCommand {
    @Parameters(
            index = "1",
            paramLabel = "TARGET",
            converter = Folder.class,
            description = "An absent or empty folder for the copy.")
    Path target;

    @Override
    public void run(Output out) throws IOException {
        try (Colom db = openToRead(dir);
                Staging staging = stage(target, dir)) {
            db.checkpoint(staging.folder());
            staging.publish();
        }
    }
}
