package io.colom.cli.command;

import io.colom.Colom;
import io.colom.Options;
import io.colom.table.Table;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Parameters;

/** A subcommand whose first argument is a store. */
public abstract class StoreCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", converter = Folder.class, description = "The store's folder.")
    public Path dir;

    /** Works beside the store's application, and changes nothing. */
    public static Colom openToRead(Path dir) {
        return Colom.open(dir, Options.builder().readOnly(true).build());
    }

    public final Colom openExisting() {
        return Colom.open(dir, Options.builder().createIfMissing(false).build());
    }

    public final Table existingTable(Colom db, String name) {
        List<String> tables = db.tables();
        if (!tables.contains(name)) {
            throw new CommandException("no table '" + name + "' in " + dir + "; it has "
                    + (tables.isEmpty() ? "none" : String.join(", ", tables)));
        }
        return db.table(name);
    }
}
