package io.colom.engine.state;

import io.colom.engine.base.DebugLog;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.SyncMark;
import io.colom.engine.manifest.Manifest;
import io.colom.run.DamagedFileException;
import io.colom.run.fs.FileSystem;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;

/** A store's folder, and the names of the files in it. */
public record StoreFolder(FileSystem fs, Path path) {
    private static final String GUARD = "GUARD";
    private static final String LOCK = "LOCK";
    private static final AtomicLong SPILLS = new AtomicLong();
    private static final String RUN_SUFFIX = ".run";
    private static final Pattern RUN_NAME = Pattern.compile("[0-9]{6,18}\\.run");

    /** What a folder can hold and still count as empty: the remains of a creation cut short, and the system's own. */
    public static final Set<String> LITTER = Set.of(GUARD, LOCK, Manifest.DRAFT_NAME, "lost+found", ".DS_Store");

    public Path runPath(long number) {
        return path.resolve(String.format(Locale.ROOT, "%06d", number) + RUN_SUFFIX);
    }

    /** A new name for a file that only the process that writes it ever reads. */
    public Path newSpillPath() {
        return path.resolve("SPILL-" + SPILLS.incrementAndGet() + ".tmp");
    }

    /** Deletes the spill files that a crash has left. */
    void discardSpillFiles() {
        try {
            fs.list(path).stream()
                    .filter(name -> name.matches("SPILL-[0-9]+\\.tmp"))
                    .forEach(name -> discard(path.resolve(name)));
        } catch (IOException e) {
            DebugLog.note("cannot look for spill files in " + path, e);
        }
    }

    public Path manifestPath() {
        return path.resolve(Manifest.NAME);
    }

    public LogFiles logs(long storeId) {
        return new LogFiles(fs, path, storeId);
    }

    /** The numbers of the run files that are there, whether or not the manifest names them. */
    public List<Long> runNumbers() throws IOException {
        return fs.list(path).stream()
                .filter(RUN_NAME.asMatchPredicate())
                .map(name -> Long.parseLong(name.substring(0, name.length() - RUN_SUFFIX.length())))
                .toList();
    }

    /** Throws unless the folder is absent, or holds nothing that matters. */
    public void checkVacant(String user) throws IOException {
        if (!LITTER.containsAll(names())) {
            throw new StoreFailure(user + " needs an empty or absent folder, and " + path + " is not", null);
        }
    }

    /** Whether the folder has a manifest, a write-ahead log, a sync mark or a run file. */
    public boolean hasStoreFiles() throws IOException {
        List<String> names = names();
        return !Collections.disjoint(names, List.of(Manifest.NAME, SyncMark.NAME, LogFiles.name(0), LogFiles.name(1)))
                || names.stream().anyMatch(RUN_NAME.asMatchPredicate());
    }

    /** Whether the folder holds a store, as against being vacant. Throws if it is neither, having changed nothing. */
    public boolean holdsStore() throws IOException {
        List<String> names =
                names().stream().filter(name -> !LITTER.contains(name)).sorted().toList();

        if (names.isEmpty() || names.contains(Manifest.NAME)) {
            return !names.isEmpty();
        }
        if (hasStoreFiles()) {
            throw DamagedFileException.missing(manifestPath());
        }
        throw new StoreFailure(path + " is not a CoLoM store, and not empty: it holds " + names.getFirst(), null);
    }

    public boolean hasBeenLocked() {
        return fs.exists(path.resolve(GUARD));
    }

    private List<String> names() throws IOException {
        try {
            return fs.exists(path) ? fs.list(path) : List.of();
        } catch (NotDirectoryException e) {
            throw new StoreFailure(path + " is a file, not a folder", e);
        }
    }

    /**
     * Creates the folder and its missing parents, durably. The parent is synced even if the folder exists, since
     * whoever created it may not have done so.
     */
    public void create() throws IOException {
        Path parent = path.getParent();
        if (parent == null) {
            return;
        }
        boolean missing = !fs.exists(path);
        if (missing) {
            new StoreFolder(fs, parent).create();
            fs.createFolder(path);
        }
        try {
            fs.syncFolder(parent);
        } catch (AccessDeniedException cannotOpenParent) {
            // A folder may be handed to us within one that we may not read.
            if (missing) {
                throw cannotOpenParent;
            }
        }
    }

    public Closeable lock() throws IOException {
        Closeable lock = fs.tryLock(path.resolve(GUARD), path.resolve(LOCK));
        if (lock == null) {
            throw new StoreFailure.Locked("the store in " + path + " is already open, in this process or another");
        }
        return lock;
    }

    /** Whether {@link #lock} would create no file. If it would, the store is not open. */
    public boolean hasLockFiles() {
        return fs.exists(path.resolve(GUARD)) && fs.exists(path.resolve(LOCK));
    }

    /** Deletes a file that nothing needs. If that fails, as it may on Windows, the next opening tries again. */
    public void discard(Path file) {
        var _ = tryToDelete(file);
    }

    /**
     * Renames a file that may hold writes which the store lacks, so that nothing reads, deletes or overwrites it.
     *
     * @param suffix a number that no earlier call for this file had
     */
    public void setAside(Path file, long suffix) throws IOException {
        Path kept = file.resolveSibling(file.getFileName() + "." + suffix + ".kept");
        fs.rename(file, kept);
        DebugLog.note("kept " + kept + ", since nothing shows that a crash left it");
    }

    /**
     * Deletes a manifest whose writing has failed, perhaps after it was renamed into place. Gives true once no crash
     * can bring it back, so that the files that it names may be deleted.
     */
    public boolean withdrawManifest() {
        try {
            if (fs.exists(manifestPath())) {
                fs.delete(manifestPath());
                fs.syncFolder(path);
            }
            return true;
        } catch (IOException e) {
            DebugLog.note("cannot delete " + manifestPath(), e);
            return false;
        }
    }

    public boolean tryToDelete(Path file) {
        try {
            fs.delete(file);
            return true;
        } catch (IOException e) {
            DebugLog.note("cannot delete " + file, e);
            return false;
        }
    }
}
