package io.colom.cli;

import io.colom.Colom;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "delete", description = "Delete a key, whether or not it is there.")
final class DeleteCommand extends EntryCommand {
    @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
    String key;

    @Override
    void run(Output out) {
        byte[] keyBytes = parseKey(key);
        try (Colom db = openExisting()) {
            existingKeyspace(db).delete(keyBytes);
        }
    }
}
