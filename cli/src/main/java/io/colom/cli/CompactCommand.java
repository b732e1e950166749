package io.colom.cli;

import io.colom.Colom;
import picocli.CommandLine.Command;

@Command(name = "compact", description = "Merge everything into the last level.")
final class CompactCommand extends StoreCommand {
    @Override
    void run(Output out) {
        try (Colom db = openExisting()) {
            db.compact();
        }
    }
}
