package io.colom.cli.rocks;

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
import java.util.stream.Stream;

/**
 * A folder inside a target, in which a store is made. Until that is published, the target is not empty and has no
 * manifest, so it does not open, however the process ends. Closing removes all that was not published.
 */
public final class Staging implements Closeable {
    private static final String NAME = "unfinished-copy";
    private static final Set<String> LITTER = Set.of("lost+found", ".DS_Store");

    private final Path target;
    private final Path folder;
    private final List<Path> createdFolders = new ArrayList<>(); // The innermost first.
    private final List<Path> moved = new ArrayList<>();
    private boolean published;

    public Staging(Path target) throws IOException {
        this.target = target.toAbsolutePath();
        folder = this.target.resolve(NAME);
        for (Path absent = this.target; absent != null && Files.notExists(absent); absent = absent.getParent()) {
            createdFolders.add(absent);
        }
        Files.createDirectories(target);
        Files.createDirectory(folder);
    }

    /** Throws unless the target is absent or empty, and lies outside the source. */
    public static void check(Path target, Path source) throws IOException {
        if (Files.exists(source) && withoutLinks(target.toAbsolutePath()).startsWith(source.toRealPath())) {
            throw new IOException("a copy writes nothing in " + source + ": choose a target outside it");
        }
        if (Files.exists(target.resolve(NAME))) {
            throw new IOException(
                    target + " holds a copy that is under way or was interrupted; empty it to start again");
        }
        if (Files.exists(target) && !(Files.isDirectory(target) && LITTER.containsAll(names(target)))) {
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
    public void publish() throws IOException {
        for (String name : names(folder)) {
            if (!name.equals(Manifest.NAME)) {
                move(name);
            }
        }
        sync(target);
        move(Manifest.NAME);
        Files.delete(folder);
        sync(target);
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
    public void close() throws IOException {
        if (!published) {
            for (Path file : moved.reversed()) {
                Files.delete(file);
            }
            Folders.delete(folder);
            for (Path created : createdFolders) {
                if (Files.isDirectory(created) && names(created).isEmpty()) {
                    Files.delete(created.normalize());
                }
            }
        }
    }

    private static List<String> names(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> String.valueOf(file.getFileName())).toList();
        }
    }
}
