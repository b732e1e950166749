package io.colom.run.fs;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * All that a store asks of a disk. Tests put a disk here that fails, or forgets what was not synced.
 *
 * <p>Every operation, on this and on the files it opens, ignores interrupts and leaves the interrupt flag as it was. A
 * file's bytes survive power loss once it is synced; its name, or the removal of its name, once its folder is.
 */
public interface FileSystem {
    /** Creates a file, or empties the one that is there. */
    WritableFile create(Path file) throws IOException;

    /**
     * Creates or empties a file that takes many small appends and is written over again and again: a write-ahead log.
     */
    LogFile createLog(Path file) throws IOException;

    /** Creates an empty file of a new name, outside any store, that only this user can read. */
    Path createTemporaryFile() throws IOException;

    /** Opens a file that exists, to append after what it holds. */
    WritableFile openToAppend(Path file) throws IOException;

    /** Opens a file, or throws {@link java.nio.file.NoSuchFileException}. */
    ReadableFile open(Path file) throws IOException;

    /** Maps a whole file, or throws {@link java.nio.file.NoSuchFileException}. It must not change while mapped. */
    MappedFile map(Path file) throws IOException;

    default MappingRoom mappingRoom() {
        return MappingRoom.AMPLE;
    }

    /** The volume that holds a folder. */
    default Volume volumeOf(Path folder) {
        return Volume.UNKNOWN;
    }

    boolean exists(Path path);

    /** When a file was last changed, by the system's clock; or nothing, if the file is gone or the disk cannot say. */
    default OptionalLong lastModifiedMillis(Path file) {
        return OptionalLong.empty();
    }

    /** An absolute path, which need not exist, with every symbolic link followed. */
    default Path withoutLinks(Path path) throws IOException {
        return path.normalize();
    }

    /** Lists the names in a folder, or throws {@link java.nio.file.NotDirectoryException}. */
    List<String> list(Path folder) throws IOException;

    /** Creates a folder whose parent exists. It is no error if the folder exists already. */
    void createFolder(Path folder) throws IOException;

    /** Deletes a file if it exists. Windows refuses while it is open or mapped. */
    void delete(Path file) throws IOException;

    /** Atomically replaces {@code target}. Windows refuses while either file is open. */
    void rename(Path source, Path target) throws IOException;

    /** Hard-links a synced file that no longer changes, or failing that makes a synced copy. */
    void link(Path source, Path target) throws IOException;

    void syncFolder(Path folder) throws IOException;

    /** Makes all that any process has written to a file survive power loss, and changes nothing in it. */
    default void sync(Path file) throws IOException {
        try (WritableFile opened = openToAppend(file)) {
            opened.sync();
        }
    }

    /**
     * Locks a folder against this process and others, through two files in it.
     *
     * @return the lock, or null if another holds it
     */
    @Nullable
    Closeable tryLock(Path guardFile, Path lockFile) throws IOException;
}
