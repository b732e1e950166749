package io.colom.cli.folder;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/**
 * A file that is written under another name, and takes the place of its target only when it is whole. A device or a
 * pipe is written directly. Any thread may close it, which removes an unfinished draft.
 */
public final class DraftFile implements AutoCloseable {
    private final Path target;
    private final Path draft;
    private final FileOutputStream stream;

    /** Refuses a target in the folder of {@code store}, where it could replace one of the store's files. */
    public DraftFile(Path path, Path store) throws IOException {
        if (Files.isDirectory(path)) {
            throw new IOException(path + " is a folder, not a file");
        }
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            target = path;
            draft = path;
            stream = new FileOutputStream(path.toFile());
            return;
        }
        target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
        if (target.resolveSibling("").toRealPath().equals(store.toRealPath())) {
            throw new IOException(path + " lies in the store's own folder; write it elsewhere");
        }
        draft = Files.createFile(target.resolveSibling(".colom-" + UUID.randomUUID() + ".draft"));
        stream = new FileOutputStream(draft.toFile());
        if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
            Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
    }

    /** Not buffered. */
    public OutputStream stream() {
        return stream;
    }

    public synchronized void finish() throws IOException {
        if (!draft.equals(target)) {
            stream.getFD().sync();
            stream.close();
            Files.move(draft, target, ATOMIC_MOVE);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        stream.close();
        if (!draft.equals(target)) {
            Files.deleteIfExists(draft);
        }
    }
}
