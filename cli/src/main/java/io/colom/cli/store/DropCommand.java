package io.colom.cli.store;

import io.colom.Colom;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "drop", description = "Remove a keyspace or a table, and all that it holds.")
public final class DropCommand extends StoreCommand {
    @Parameters(index = "1", paramLabel = "NAME", description = "The keyspace or table.")
    String name;

    @Override
    public void run(Output out) {
        try (Colom db = openExisting()) {
            if (db.tables().contains(name)) {
                db.dropTable(name);
            } else if (db.keyspaces().contains(name)) {
                db.dropKeyspace(name);
            } else {
                throw new CommandException("there is no table or keyspace '" + name + "' in " + dir);
            }
        }
    }
}
