package io.colom.cli;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.bench.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** An open store that, if it had to be created, is removed again on closing unless it is kept. */
final class TentativeStore implements AutoCloseable {
    private final Path dir;
    private final List<Path> createdFolders = new ArrayList<>(); // The innermost first.
    private final Colom db;
    private boolean kept;

    TentativeStore(Path dir) throws IOException {
        this.dir = dir;
        Path folder = dir.toAbsolutePath();
        while (folder != null && Files.notExists(folder, LinkOption.NOFOLLOW_LINKS)) {
            createdFolders.add(folder);
            folder = folder.getParent();
        }
        boolean heldFiles = !contents(dir).isEmpty();
        db = Colom.open(dir);
        // Another process may have made a store here since, and a path with .. in it may lead to an old one.
        kept = heldFiles || holdsAnything(db);
    }

    Colom db() {
        return db;
    }

    void keep() {
        kept = true;
    }

    @Override
    public void close() throws IOException {
        try {
            db.close();
        } finally {
            if (!kept) {
                remove();
            }
        }
    }

    private void remove() throws IOException {
        for (Path file : contents(dir)) {
            Folders.delete(file);
        }
        for (Path folder : createdFolders) {
            if (contents(folder).isEmpty()) {
                Files.deleteIfExists(folder.normalize());
            }
        }
    }

    private static boolean holdsAnything(Colom db) {
        try (Cursor entries = db.cursor(KeyRange.all())) {
            return !db.tables().isEmpty() || db.keyspaces().size() > 1 || entries.next();
        }
    }

    private static List<Path> contents(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }
}
