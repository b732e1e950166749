package io.colom.cli;

import io.colom.Colom;
import io.colom.Options;
import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** A subcommand whose first argument is a store. */
abstract class StoreCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", converter = Folder.class, description = "The store's folder.")
    Path dir;

    final Colom openExisting() {
        return Colom.open(dir, Options.builder().createIfMissing(false).build());
    }
}
