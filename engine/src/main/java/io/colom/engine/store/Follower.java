package io.colom.engine.store;

import io.colom.compaction.Tree;
import io.colom.cost.Usage;
import io.colom.engine.base.Stalls;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.log.BatchReader;
import io.colom.engine.log.SyncMark;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.merge.StoreParts;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.Committer;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.state.Version;
import io.colom.engine.store.ReadOnlyOpener.Reading;
import io.colom.engine.write.WriteLock;
import io.colom.run.DamagedFileException;
import io.colom.run.RunFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Brings a read-only store up to date with its writer, reading only what is new. Thread-safe; it works under the write
 * lock, as the store's only writer.
 *
 * <p>While the manifest is unchanged, it adds the logs' new records to the memtable. A compaction or a change of the
 * catalog makes it read the manifest and open the new files. A flush also makes it begin a new memtable, as opening
 * does.
 */
public final class Follower {
    private final StoreParts parts;
    private final StoreFolder folder;
    private final Manifest manifest;
    private final WriteLock lock;
    private final BatchReader reader = new BatchReader();
    private volatile @Nullable Reading reading;

    /**
     * Whether the memtable can take no more writes, because a copy of the store has sealed it or a replay has failed.
     */
    private boolean memtableIsSpent;

    Follower(StoreParts parts, Manifest manifest, WriteLock lock) {
        this.parts = parts;
        this.manifest = manifest;
        this.lock = lock;
        folder = parts.runs().files.folder;
    }

    /** Goes on from the reading that the store was opened with. */
    void start(Reading first) throws IOException {
        reading = first;
        if (!hasAllBeforeCatalog(first)) {
            refresh();
        }
    }

    /**
     * Whether the store is known to have every write before the last change of its catalog. If not, the logs must be
     * read once more, now that the manifest has been.
     */
    private boolean hasAllBeforeCatalog(Reading read) {
        return read.manifest().state().feed().floor() <= parts.sequences().visible();
    }

    /** Returns once the store has all that its writer had logged before the call. Does nothing in the writer itself. */
    public void refresh() throws IOException {
        parts.health().checkOpen();
        if (!parts.settings().readOnly()) {
            return;
        }
        try (WriteLock.Hold _ = lock.hold(Stalls.Cause.FLUSH)) {
            for (int tries = 0; !tryToCatchUp(Objects.requireNonNull(reading)); tries++) {
                if (tries == ReadOnlyOpener.MAX_TRIES) {
                    throw new StoreFailure(
                            "the store in " + folder.path() + " changes too quickly to be followed", null);
                }
            }
        }
        parts.versions().freeUnused();
    }

    private boolean tryToCatchUp(Reading old) throws IOException {
        parts.health().checkOpen();
        if (memtableIsSpent) {
            return readAnew();
        }
        StoreState state = old.manifest().state();
        try {
            SyncMark mark =
                    state.logsLive() ? SyncMark.read(folder.fs(), folder.path().resolve(SyncMark.NAME)) : null;
            if (state.logsLive()) {
                old.tail().scan();
            }
            Manifest.Stamp stamp = ReadOnlyOpener.stampOf(folder);
            if (!stamp.equals(old.stamp())) {
                return !tryToFollowManifest(old, stamp) && readAnew();
            }
            return ((mark == null || !old.tail().fallsShortOf(mark)) && replay(old)) || readAnew();
        } catch (NoSuchFileException | EOFException | DamagedFileException e) {
            // The writer may have deleted or cut a file meanwhile. Opening tells that from damage.
            return readAnew();
        }
    }

    private boolean replay(Reading old) throws IOException {
        StoreState state = old.manifest().state();
        Sequences sequences = parts.sequences();
        memtableIsSpent = true;
        boolean whole = old.tail().replay((first, batch, length) -> {
            Consistency.checkSequence(
                    first, Math.max(state.lastSequence(), old.memtable().lastSequence()));
            reader.apply(batch, length, first, old.memtable(), keyspace -> {
                Consistency.checkKeyspace(keyspace, state);
                old.writes().add(keyspace);
            });
            sequences.publish(old.memtable().lastSequence());
        });
        memtableIsSpent = false;
        if (whole) {
            sequences.publish(Math.max(sequences.visible(), state.committedSequence()));
        }
        return whole;
    }

    /** Takes on a new manifest that leaves the same writes to the logs. Gives false if it does not. */
    private boolean tryToFollowManifest(Reading old, Manifest.Stamp stamp) throws IOException {
        Manifest.Contents stored = Manifest.load(folder.fs(), folder.path());
        if (!ReadOnlyOpener.haveSameLogs(old.manifest(), stored)
                || stored.state().timeline() != old.manifest().state().timeline()) {
            return false;
        }
        Consistency.checkManifest(stored, folder.manifestPath());
        StoreState state = Recovery.withOperators(stored.state(), parts.settings());
        List<RunFile> opened = new ArrayList<>();
        try {
            Tree[] trees = ReadOnlyOpener.openRuns(
                    folder, parts.settings(), state, parts.versions().current().files(), opened);
            Manifest.Contents contents = new Manifest.Contents(stored.storeId(), stored.revision(), state);
            install(
                    new Reading(contents, stamp, old.memtable(), old.writes(), old.tail(), List.of(trees)),
                    parts.sequences().visible());
            return true;
        } catch (IOException | RuntimeException e) {
            opened.forEach(RunFile::close);
            throw e;
        }
    }

    private boolean readAnew() throws IOException {
        List<RunFile> open = parts.versions().current().files();
        Reading next = ReadOnlyOpener.read(folder, parts.settings(), open);
        StoreState state = next.manifest().state();
        long sequence = Math.max(state.lastSequence(), next.memtable().lastSequence());
        Reading old = Objects.requireNonNull(reading);
        long seen =
                Math.max(old.manifest().state().lastSequence(), old.memtable().lastSequence());
        if (next.manifest().storeId() != manifest.storeId()
                || sequence < seen
                || !descends(state, old.manifest().state())) {
            Version unused = new Version(next.memtable(), null, next.trees().toArray(Tree[]::new));
            unused.files().stream().filter(file -> !open.contains(file)).forEach(RunFile::close);
            next.memtable().close();
            throw new StoreFailure(
                    "the store in " + folder.path() + " has been replaced, or has lost writes that this"
                            + " view has seen: open it again",
                    null);
        }
        install(next, Math.max(sequence, parts.sequences().visible()));
        memtableIsSpent = false;
        return hasAllBeforeCatalog(next);
    }

    /** Whether a state goes on from an older one, as far as the two can tell. */
    private static boolean descends(StoreState next, StoreState old) {
        return next.unusedId() >= old.unusedId()
                && next.firstLog() >= old.firstLog()
                && old.keyspaces().entrySet().stream().allMatch(named -> {
                    KeyspaceDefinition now = next.keyspaces().get(named.getKey());
                    return now == null || now.id() == named.getValue().id() || now.id() >= old.unusedId();
                });
    }

    /**
     * Shows readers a new state. The catalog comes first, so that it knows every row. The sequence number comes before
     * the version, since a reader that took the new version with the old number would see half of what is new.
     */
    private void install(Reading next, long sequence) {
        StoreState state = next.manifest().state();
        Catalog catalog = parts.catalog();
        try (Committer.Turn _ = parts.committer().takeTurn()) {
            catalog.definitions().forEach((name, definition) -> {
                KeyspaceDefinition now = state.keyspaces().get(name);
                if (now == null || now.id() != definition.id()) {
                    catalog.remove(definition.id());
                    parts.runs().assignments.forget(definition.id());
                }
            });
            state.keyspaces().forEach(catalog::put);
            state.adaptations().forEach(parts.runs().assignments::learn);
            manifest.follow(next.manifest());
            parts.versions().install(old -> {
                Tree[] trees = new Tree[Math.max(next.trees().size(), old.keyspaceLimit())];
                Arrays.setAll(
                        trees, id -> id < next.trees().size() ? next.trees().get(id) : Tree.EMPTY);
                parts.sequences().publish(sequence);
                return new Version(next.memtable(), null, trees);
            });
        }
        reading = next;
    }

    /** The writes to a keyspace that are in the logs, in a store that is read-only. */
    Usage loggedUsage(int keyspace) {
        Reading current = reading;
        return current == null ? Usage.NONE : current.writes().usage(keyspace);
    }

    /** Pins the store for a copy, which seals the memtable. */
    Committer.Pinned pin() throws IOException {
        try (WriteLock.Hold _ = lock.hold(Stalls.Cause.FLUSH)) {
            if (!hasAllBeforeCatalog(Objects.requireNonNull(reading))) {
                refresh();
            }
            memtableIsSpent = true;
            return parts.committer().pin();
        }
    }

    /** Waits for a refresh that is under way. The store must be marked as closed. */
    void stop() {
        lock.hold(Stalls.Cause.FLUSH).close();
    }
}
