package io.colom.engine.admin;

import io.colom.engine.admin.BackupFolder.Contents;
import io.colom.engine.admin.BackupFolder.Label;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.store.Store;
import io.colom.run.CheckedCopy;
import io.colom.run.DamagedFileException;
import io.colom.run.FileId;
import io.colom.run.fs.FileSystem;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The backups in one folder. Thread-safe, since all its state is on disk.
 *
 * <p>Creating and pruning lock the folder. The rest does not, so that it works on a read-only disk. A prune removes a
 * manifest before its runs; so a reader that misses a file, and then finds the manifest gone, has met no damage.
 */
public final class BackupSet {
    private static final String UNMARKED = "; the folder cannot be written to, so the next backup will not know of it";

    private final BackupFolder folder;

    /** One backup. Its size is zero, and its position -1, if its manifest is damaged. */
    public record Listing(long id, Instant time, long sizeBytes, long position, boolean damaged) {
        static Listing of(Label label, @Nullable Contents contents, boolean damaged) {
            long sizeBytes = contents == null
                    ? 0
                    : contents.files().stream().mapToLong(FileId::sizeBytes).sum();
            StoreState state = contents == null ? null : contents.manifest().state();
            long position = state == null ? -1 : state.feed().positionOf(state.committedSequence());
            return new Listing(label.id(), label.time(), sizeBytes, position, damaged);
        }
    }

    public BackupSet(FileSystem fs, Path path) {
        folder = new BackupFolder(fs, path.toAbsolutePath());
    }

    public Listing create(Store store) throws IOException {
        return BackupWriter.write(store, folder);
    }

    public List<Listing> list() throws IOException {
        List<Listing> entries = new ArrayList<>();
        for (Label label : folder.labels()) {
            Listing entry = describe(label, folder.readUnlessDamaged(label));
            if (!entry.damaged() || !isPruned(label)) {
                entries.add(entry);
            }
        }
        return entries;
    }

    private Listing describe(Label label, @Nullable Contents contents) {
        return Listing.of(
                label, contents, contents == null || contents.files().stream().anyMatch(folder::isKnownDamaged));
    }

    private boolean isPruned(Label label) {
        return !folder.fs().exists(label.file());
    }

    private List<Label> atLeastOne() throws IOException {
        List<Label> labels = folder.labels();
        if (labels.isEmpty()) {
            throw new StoreFailure("there are no backups in " + folder.path(), null);
        }
        return labels;
    }

    /**
     * Checks every backup, and throws if any is damaged. Reads each file once, however many backups share it, and goes
     * on after damage so as to mark all of it.
     */
    public void verify() throws IOException {
        Map<Path, Optional<DamagedFileException>> checked = new HashMap<>();
        Set<DamagedFileException> damage = new LinkedHashSet<>();
        List<Label> damaged = new ArrayList<>();
        for (Label label : atLeastOne()) {
            List<DamagedFileException> found = new ArrayList<>();
            try {
                for (FileId id : folder.read(label).files()) {
                    checked.computeIfAbsent(folder.runPath(id), _ -> check(id)).ifPresent(found::add);
                }
            } catch (DamagedFileException e) {
                found.add(e);
            }
            if (!found.isEmpty() && !isPruned(label)) {
                damaged.add(label);
                damage.addAll(found);
            }
        }
        if (!damaged.isEmpty()) {
            throw failure(damaged, List.copyOf(damage));
        }
    }

    private Optional<DamagedFileException> check(FileId id) {
        DamagedFileException damage;
        try {
            folder.use(id, CheckedCopy::check);
            folder.unmark(id);
            return Optional.empty();
        } catch (DamagedFileException e) {
            damage = e;
        } catch (IOException e) {
            // A bad sector shows as an error, not as other bytes.
            damage = new DamagedFileException(folder.runPath(id), 0, "it cannot be read: " + e);
        }
        folder.mark(id, damage);
        return Optional.of(damage);
    }

    private static StoreFailure failure(List<Label> backups, List<DamagedFileException> damage) {
        String ids = backups.stream().map(label -> String.valueOf(label.id())).collect(Collectors.joining(", "));
        return new StoreFailure(
                (backups.size() == 1 ? "backup " + ids + " is" : "backups " + ids + " are") + " damaged: "
                        + damage.getFirst().getMessage()
                        + (damage.size() == 1 ? "" : "; " + damage.size() + " files are damaged in all")
                        + (damage.stream().anyMatch(e -> e.getSuppressed().length > 0) ? UNMARKED : ""),
                damage.getFirst());
    }

    /** Removes the backups that are older than the newest {@code keep} whose files seem sound, and returns them. */
    public List<Listing> prune(int keep) throws IOException {
        if (folder.labels().isEmpty() && !folder.isSigned()) {
            return List.of();
        }
        try (Closeable _ = folder.lock()) {
            List<Label> doomed = new ArrayList<>();
            List<Listing> removed = new ArrayList<>();
            Set<Path> needed = new HashSet<>();
            boolean needsAreKnown = true;
            int sound = 0;
            for (Label label : folder.labels().reversed()) {
                Contents contents = folder.readUnlessDamaged(label);
                if (sound == keep) {
                    doomed.addFirst(label);
                    removed.addFirst(describe(label, contents));
                } else if (contents == null) {
                    needsAreKnown = false;
                } else {
                    contents.files().forEach(id -> needed.add(folder.runPath(id)));
                    sound += seemsSound(contents) ? 1 : 0;
                }
            }
            // Signing syncs the folder: the process that made the newest backup may have died before its name was
            // durable.
            folder.sign();
            for (Label label : doomed) {
                folder.fs().delete(label.file());
            }
            folder.fs().syncFolder(folder.path());
            if (needsAreKnown) {
                deleteRunsBut(needed);
            }
            folder.discardUnfinished();
            return removed;
        }
    }

    private boolean seemsSound(Contents backup) throws IOException {
        for (FileId id : backup.files()) {
            if (!folder.seemsSound(id)) {
                return false;
            }
        }
        return true;
    }

    private void deleteRunsBut(Set<Path> needed) throws IOException {
        List<Path> unneeded =
                folder.runPaths().stream().filter(run -> !needed.contains(run)).toList();
        for (Path run : unneeded) {
            folder.fs().delete(run);
        }
        // A damaged file must not outlast its mark.
        folder.fs().syncFolder(folder.path());
        for (Path run : unneeded) {
            folder.fs().delete(BackupFolder.markOf(run));
        }
    }

    public Listing restoreNewest(Path target) throws IOException {
        return restore(atLeastOne().getLast(), target);
    }

    public Listing restore(long id, Path target) throws IOException {
        for (Label label : atLeastOne()) {
            if (label.id() == id) {
                return restore(label, target);
            }
        }
        throw new IllegalArgumentException("there is no backup " + id + " in " + folder.path());
    }

    private Listing restore(Label label, Path path) throws IOException {
        StoreFolder target = new StoreFolder(folder.fs(), path.toAbsolutePath());
        target.checkVacant("a restore");
        try {
            Contents contents = folder.read(label);
            // The restored store keeps the store's id, and so can go on using this folder for backups.
            Checkpoint.write("a restore", target, begun -> {
                for (FileId id : contents.files()) {
                    begun.accept(id.number());
                    copy(id, target);
                }
                return contents.manifest();
            });
            return Listing.of(label, contents, false);
        } catch (DamagedFileException e) {
            throw isPruned(label)
                    ? new StoreFailure("backup " + label.id() + " was pruned while it was being restored", null)
                    : failure(List.of(label), List.of(e));
        }
    }

    private void copy(FileId id, StoreFolder target) throws IOException {
        try {
            folder.use(id, file -> file.to(target.fs(), target.runPath(id.number())));
        } catch (DamagedFileException e) {
            folder.mark(id, e);
            throw e;
        }
    }
}
