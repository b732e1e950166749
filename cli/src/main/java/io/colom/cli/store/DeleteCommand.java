package io.colom.cli.store;

import io.colom.Colom;
import io.colom.cli.command.Output;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "delete", description = "Delete a key, whether or not it is there.")
public final class DeleteCommand extends EntryCommand {
    @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
    String key;

    @Override
    public void run(Output out) {
        byte[] keyBytes = parseKey(key);
        try (Colom db = openExisting()) {
            existingKeyspace(db).delete(keyBytes);
        }
    }
}
