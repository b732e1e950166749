package io.colom.cli.store;

import io.colom.Colom;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import picocli.CommandLine.Command;

@Command(name = "verify", description = "Read every byte of a store and check it.")
public final class VerifyCommand extends StoreCommand {
    @Override
    public void run(Output out) {
        try (Colom db = openToRead(dir)) {
            db.verify();
        }
        out.line("ok");
    }
}
