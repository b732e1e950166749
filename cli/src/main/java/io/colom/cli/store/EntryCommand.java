package io.colom.cli.store;

import io.colom.Colom;
import io.colom.Keyspace;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Notation;
import io.colom.cli.command.StoreCommand;
import picocli.CommandLine.Option;

/** A subcommand that takes or prints the keys and values of one keyspace. */
abstract class EntryCommand extends StoreCommand {
    @Option(names = "--keyspace", paramLabel = "NAME", description = "The keyspace, if not the default one.")
    String keyspace = "default";

    @Option(names = "--hex", description = "Keys and values are in hexadecimal.")
    boolean hex;

    @Option(names = "--hex-keys", description = "Keys are in hexadecimal, and values are text.")
    boolean hexKeys;

    final Notation keyNotation() {
        return hex || hexKeys ? Notation.HEX : Notation.TEXT;
    }

    final Notation valueNotation() {
        return hex ? Notation.HEX : Notation.TEXT;
    }

    final byte[] parseKey(String argument) {
        return fromArguments(() -> keyNotation().parse(argument));
    }

    final Keyspace existingKeyspace(Colom db) {
        // The name of a table gets the store's own refusal.
        if (!db.keyspaces().contains(keyspace) && !db.tables().contains(keyspace)) {
            throw new CommandException(
                    "no keyspace '" + keyspace + "' in " + dir + "; it has " + String.join(", ", db.keyspaces()));
        }
        return db.keyspace(keyspace);
    }
}
