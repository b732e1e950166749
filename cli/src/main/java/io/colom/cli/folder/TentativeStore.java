package io.colom.cli.folder;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Options;
import io.colom.bench.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** An open store that, if it had to be created, is removed again on closing unless it is kept. Thread-safe. */
public final class TentativeStore implements AutoCloseable {
    private final Path dir;
    private final NewFolders created;
    private final Colom db;
    private boolean kept;
    private boolean removed;

    public TentativeStore(Path dir) throws IOException {
        this(dir, Options.builder().build());
    }

    public TentativeStore(Path dir, Options options) throws IOException {
        this(dir, options, NewFolders.leadingTo(dir));
    }

    private TentativeStore(Path dir, Options options, NewFolders created) throws IOException {
        this.dir = dir;
        this.created = created;
        boolean heldFiles = !NewFolders.names(dir).isEmpty();
        db = Colom.open(dir, options);
        // Another process may have made a store here since, and a path with .. in it may lead to an old one.
        kept = heldFiles || holdsAnything(db);
    }

    /** An empty store in the system's temporary folder. */
    public static TentativeStore temporary() throws IOException {
        Path dir = Files.createTempDirectory("colom-import-");
        return new TentativeStore(dir, Options.builder().build(), new NewFolders(List.of(dir)));
    }

    public Colom db() {
        return db;
    }

    public synchronized void keep() throws IOException {
        if (removed) {
            throw new IOException("the store in " + dir + " has been removed");
        }
        kept = true;
    }

    @Override
    public synchronized void close() throws IOException {
        try {
            db.close();
        } finally {
            if (!kept && !removed) {
                remove();
            }
        }
    }

    private void remove() throws IOException {
        removed = true;
        for (String name : NewFolders.names(dir)) {
            Folders.delete(dir.resolve(name));
        }
        created.removeEmpty();
    }

    private static boolean holdsAnything(Colom db) {
        try (Cursor entries = db.cursor(KeyRange.all())) {
            return !db.tables().isEmpty() || db.keyspaces().size() > 1 || entries.next();
        }
    }
}
