package io.colom.engine.admin;

import io.colom.engine.base.DebugLog;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.store.Consistency;
import io.colom.run.CheckedCopy;
import io.colom.run.DamagedFileException;
import io.colom.run.FileId;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.ReadableFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A folder of backups, and the names of the files in it.
 *
 * <pre>
 * BACKUPS                            empty; says what the folder is for
 * 000007-20260131T120000Z.backup     a backup: its id and time, and in it a manifest
 * 000123-4096-9f3a01c2.run           a run file, by number, size and fingerprint, for every backup that names it
 * 000123-4096-9f3a01c2.run.damaged   empty; that file has failed a check
 * DRAFT, 000124.run                  being written
 * </pre>
 */
record BackupFolder(FileSystem fs, Path path) {
    private static final String SIGN = "BACKUPS";
    private static final String DAMAGED = ".damaged";
    private static final Pattern BACKUP = Pattern.compile("([0-9]{6,18})-([0-9]{8}T[0-9]{6}Z)\\.backup");
    private static final Pattern SHARED = Pattern.compile("([0-9]{6,}-[0-9]+-[0-9a-f]{8}\\.run)(?:\\.damaged)?");
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    /** What the name of a backup's file says: its id and time. */
    record Label(long id, Instant time, Path file) {}

    /** What a backup's file holds: a manifest. */
    record Contents(Manifest.Contents manifest) {
        List<FileId> files() {
            return manifest.state().files().stream()
                    .map(ManifestEdit.Placed::file)
                    .toList();
        }
    }

    /** This folder as a {@link StoreFolder}, in which new runs are written before they get their shared names. */
    StoreFolder scratch() {
        return new StoreFolder(fs, path);
    }

    Path pending() {
        return path.resolve("DRAFT");
    }

    Label label(long id, Instant time) {
        String text = TIME.format(time);
        Label label = parse(String.format(Locale.ROOT, "%06d-%s.backup", id, text));
        if (label == null) {
            throw new StoreFailure("a backup cannot have the id " + id + " and the time " + time, null);
        }
        return label;
    }

    private @Nullable Label parse(String name) {
        Matcher parts = BACKUP.matcher(name);
        try {
            return parts.matches()
                    ? new Label(
                            Long.parseLong(parts.group(1)),
                            TIME.parse(parts.group(2), Instant::from),
                            path.resolve(name))
                    : null;
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    Path runPath(FileId id) {
        return path.resolve(
                String.format(Locale.ROOT, "%06d-%d-%08x.run", id.number(), id.sizeBytes(), id.fingerprint()));
    }

    /** The shared run files that exist or are marked as damaged, whether or not a backup names them. */
    List<Path> runPaths() throws IOException {
        return fs.list(path).stream()
                .map(SHARED::matcher)
                .filter(Matcher::matches)
                .map(name -> path.resolve(name.group(1)))
                .distinct()
                .toList();
    }

    static Path markOf(Path run) {
        return run.resolveSibling(run.getFileName() + DAMAGED);
    }

    /** The backups, oldest first. Throws unless the folder is one for backups, or empty. */
    List<Label> labels() throws IOException {
        List<String> names;
        try {
            names = fs.list(path);
        } catch (NoSuchFileException e) {
            throw new StoreFailure("there are no backups in " + path + ": no such folder", e);
        } catch (NotDirectoryException e) {
            throw new StoreFailure(path + " is a file, not a folder", e);
        }
        List<Label> labels = new ArrayList<>();
        for (String name : names) {
            Label label = parse(name);
            if (label != null) {
                labels.add(label);
            }
        }
        // A store's run files have the same names as our unfinished ones, and would be deleted.
        if (names.contains(Manifest.NAME)) {
            throw new StoreFailure(path + " is a store, not a folder of backups", null);
        }
        if (labels.isEmpty() && !names.contains(SIGN) && !StoreFolder.LITTER.containsAll(names)) {
            throw new StoreFailure(path + " is not a folder of CoLoM backups, and not empty", null);
        }
        labels.sort(Comparator.comparingLong(Label::id).thenComparing(Label::time));
        return labels;
    }

    boolean isSigned() {
        return fs.exists(path.resolve(SIGN));
    }

    /**
     * Creates the file that shows this to be a backup folder. It comes before any other file, so that what a crash
     * leaves is known for ours.
     */
    void sign() throws IOException {
        if (!isSigned()) {
            fs.create(path.resolve(SIGN)).close();
        }
        fs.syncFolder(path);
    }

    Closeable lock() throws IOException {
        try {
            return scratch().lock();
        } catch (StoreFailure.Locked e) {
            throw new StoreFailure.Locked(
                    "another backup or prune is under way in " + path + ", in this process or another");
        }
    }

    Contents read(Label label) throws IOException {
        Manifest.Contents manifest = Manifest.read(fs, label.file(), _ -> {});
        if (manifest.state().logsLive()) {
            throw new DamagedFileException(label.file(), 0, "it is the manifest of an open store, not a backup");
        }
        Consistency.checkManifest(manifest, label.file());
        return new Contents(manifest);
    }

    @Nullable
    Contents readUnlessDamaged(Label label) throws IOException {
        try {
            return read(label);
        } catch (DamagedFileException e) {
            return null;
        }
    }

    /** An action on a shared run file. */
    interface Use {
        void accept(CheckedCopy file) throws IOException;
    }

    /** Opens a shared run file, checks its size and footer, and runs an action on it. */
    void use(FileId id, Use use) throws IOException {
        Path run = runPath(id);
        try (ReadableFile source = open(run)) {
            use.accept(new CheckedCopy(source, run, id));
        }
    }

    private ReadableFile open(Path run) throws IOException {
        try {
            return fs.open(run);
        } catch (NoSuchFileException e) {
            throw DamagedFileException.missing(run);
        }
    }

    /**
     * Whether a run file is sound, as far as is known without reading all of it. An unsound file is marked as damaged.
     */
    boolean seemsSound(FileId id) throws IOException {
        if (isKnownDamaged(id)) {
            return false;
        }
        try {
            use(id, _ -> {});
            return true;
        } catch (DamagedFileException e) {
            mark(id, e);
            return false;
        }
    }

    /** Whether a run file is missing or marked as damaged. The file is not read. */
    boolean isKnownDamaged(FileId id) {
        return !fs.exists(runPath(id)) || fs.exists(markOf(runPath(id)));
    }

    /**
     * Marks a run file as damaged, so that later backups do not rely on it. A failure to mark is added to
     * {@code damage} as suppressed. Needs no lock, since a mark that comes too late only costs a copy.
     */
    void mark(FileId id, DamagedFileException damage) {
        try {
            if (!isKnownDamaged(id)) {
                fs.create(markOf(runPath(id))).close();
                fs.syncFolder(path);
            }
        } catch (IOException e) {
            damage.addSuppressed(e);
        }
    }

    /**
     * Removes the damage mark of a file that has passed a check after all, as when its disk failed only for a while.
     */
    void unmark(FileId id) {
        if (fs.exists(markOf(runPath(id)))) {
            scratch().discard(markOf(runPath(id)));
        }
    }

    /**
     * Deletes the files that a backup left unfinished. Needs the lock. What cannot be deleted now is left for next
     * time.
     */
    void discardUnfinished() {
        StoreFolder scratch = scratch();
        scratch.discard(pending());
        try {
            scratch.runNumbers().forEach(number -> scratch.discard(scratch.runPath(number)));
        } catch (IOException e) {
            DebugLog.note("cannot list " + path, e);
        }
    }
}
