package io.colom.cli;

import io.colom.Colom;
import picocli.CommandLine.Command;

@Command(name = "verify", description = "Read every byte of a store and check it.")
final class VerifyCommand extends StoreCommand {
    @Override
    void run(Output out) {
        try (Colom db = openToRead(dir)) {
            db.verify();
        }
        out.line("ok");
    }
}
