package io.colom.cli.store;

import io.colom.Colom;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Notation;
import io.colom.cli.command.Output;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "get", description = "Print the value of a key.")
public final class GetCommand extends EntryCommand {
    @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
    String key;

    @Override
    public void run(Output out) {
        byte[] keyBytes = parseKey(key);
        try (Colom db = openToRead(dir)) {
            byte[] value = existingKeyspace(db).get(keyBytes);
            if (value == null) {
                throw new CommandException("key not found: " + keyNotation().format(keyBytes));
            }
            if (hex) {
                out.line(Notation.HEX.format(value));
            } else {
                out.line(value);
            }
        }
    }
}
