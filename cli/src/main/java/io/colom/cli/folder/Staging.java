package io.colom.cli.folder;

import io.colom.bench.Folders;
import io.colom.engine.manifest.Manifest;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * A folder inside a target, in which a store is made. Until that is published, the target is not empty and has no
 * manifest, so it does not open, however the process ends. Closing, from any thread, removes what is unpublished.
 */
public final class Staging implements Closeable {
    private static final String NAME = "unfinished-copy";
    private static final Set<String> LITTER = Set.of("lost+found", ".DS_Store");

    private final Path target;
    private final Path folder;
    private final NewFolders created;
    private final List<Path> moved = new ArrayList<>();
    private boolean published;
    private boolean closed;

    /** Throws unless the target is absent or empty, and lies outside the source of the copy. */
    public Staging(Path target, Path source) throws IOException {
        check(target, source);
        this.target = target.toAbsolutePath();
        folder = this.target.resolve(NAME);
        created = NewFolders.leadingTo(target);
        Files.createDirectories(target);
        Files.createDirectory(folder);
    }

    /** Throws what making a staging folder would, and writes nothing. */
    public static void check(Path target, Path source) throws IOException {
        if (Files.exists(source) && withoutLinks(target.toAbsolutePath()).startsWith(source.toRealPath())) {
            throw new IOException("a copy writes nothing in " + source + ": choose a target outside it");
        }
        if (Files.exists(target.resolve(NAME))) {
            throw new IOException(
                    target + " holds a copy that is under way or was interrupted; empty it to start again");
        }
        if (Files.exists(target) && !(Files.isDirectory(target) && LITTER.containsAll(NewFolders.names(target)))) {
            throw new IOException("a copy needs an empty or absent folder, and " + target + " is not");
        }
    }

    private static Path withoutLinks(Path path) throws IOException {
        Path parent = path.getParent();
        return parent == null || Files.exists(path)
                ? path.toRealPath()
                : withoutLinks(parent).resolve(path.getFileName()).normalize();
    }

    public Path folder() {
        return folder;
    }

    /** Moves the store, which must be closed, into the target, durably. */
    public synchronized void publish() throws IOException {
        if (closed) {
            throw new IOException("the copy in " + target + " has been removed");
        }
        for (String name : NewFolders.names(folder)) {
            if (!name.equals(Manifest.NAME)) {
                move(name);
            }
        }
        sync(target);
        move(Manifest.NAME);
        Files.delete(folder);
        sync(target);
        for (Path made : created.paths()) {
            sync(made.resolve(".."));
        }
        published = true;
    }

    private void move(String name) throws IOException {
        moved.add(Files.move(folder.resolve(name), target.resolve(name)));
    }

    private static void sync(Path folder) throws IOException {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (AccessDeniedException e) {
            // Windows cannot open a folder, and has no way to sync one.
        }
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        if (!published) {
            while (!moved.isEmpty()) {
                Files.delete(moved.removeLast());
            }
            Folders.delete(folder);
            created.removeEmpty();
        }
    }
}
