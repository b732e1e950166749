package io.colom.tests.compatibility;

import io.colom.testkit.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A folder with one of each thing that a release stores, and with what a later release must read from it. */
record Frozen(Path folder) {
    private static final Path ALL = Path.of("src", "test", "resources", "frozen");

    static List<Frozen> all() throws IOException {
        return Folders.files(ALL).stream()
                .filter(path -> path.getFileName().toString().startsWith("version-"))
                .map(Frozen::new)
                .toList();
    }

    /** Copy it before opening it, as the backups too. */
    Path store() {
        return folder.resolve("store");
    }

    Path storeContents() {
        return folder.resolve("store.txt");
    }

    Path backups() {
        return folder.resolve("backups");
    }

    Path backupContents(long id) {
        return folder.resolve("backup-" + id + ".txt");
    }

    Path profile() {
        return folder.resolve("colom.profile");
    }

    Path schemas() {
        return folder.resolve("schemas");
    }

    Path schemaOf(Space table) {
        return schemas().resolve(table.name + ".schema");
    }
}
