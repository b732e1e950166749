package io.colom.engine;

import io.colom.compaction.Placement;
import io.colom.compaction.Tree;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.LogReplay;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.manifest.Edit;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.Space;
import io.colom.memtable.Memtable;
import io.colom.run.DamagedFileException;
import io.colom.run.Owner;
import io.colom.run.RunFile;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * Brings a folder, in whatever state a crash left it, to an open store. It can crash at any step itself.
 *
 * <ol>
 *   <li>Lock the folder, read the manifest, and open every run that it names.
 *   <li>If logs are live, replay them into new runs, and write a manifest that names those and no logs.
 *   <li>Create empty logs, and write a manifest that names them.
 *   <li>Delete the run files that it does not name.
 * </ol>
 */
final class Recovery {
    private static final long[] NO_SNAPSHOTS = {};

    private final StoreFolder folder;
    private final Settings settings;
    private final Manifest manifest;
    private final RunMaker runs;
    private final Rulebook rules;
    private final BatchReader reader = new BatchReader();
    private final Deque<Closeable> undo;
    private Tree[] trees = {};
    private Edit state;
    private Memtable memtable;

    private Recovery(StoreFolder folder, Settings settings, Manifest manifest, Deque<Closeable> undo)
            throws IOException {
        this.folder = folder;
        this.settings = settings;
        this.manifest = manifest;
        this.undo = undo;
        state = admit(folder, manifest.state(), settings);
        rules = new Rulebook(state.keyspaces(), settings, null);
        // Files left by a crash keep their numbers until they are deleted.
        long greatestOnDisk =
                folder.runNumbers().stream().mapToLong(Long::longValue).max().orElse(0);
        runs = new RunMaker(
                folder,
                settings,
                new Assignments(settings, state.adaptations()),
                Math.max(state.nextNumber(), greatestOnDisk + 1));
        memtable = new Memtable(settings.resources().budget());
        undo.push(() -> memtable.close());
    }

    static Store open(StoreFolder folder, Settings settings) throws IOException {
        if (!folder.holdsStore()) {
            if (!settings.createIfMissing()) {
                throw new StoreFailure("there is no store in " + folder.path(), null);
            }
            folder.create();
        } else if (!folder.hasBeenLocked()) {
            // It may be something else that has a file of this name, and then it must not get our lock files.
            Manifest.load(folder.fs(), folder.path()).close();
        }
        Deque<Closeable> undo = new ArrayDeque<>();
        try {
            Closeable lock = folder.lock();
            undo.push(lock);
            Manifest manifest = folder.holdsStore() ? Manifest.load(folder.fs(), folder.path()) : create(folder);
            undo.push(manifest);
            return new Recovery(folder, settings, manifest, undo).run(lock);
        } catch (IOException | RuntimeException | Error e) {
            for (Closeable step : undo) {
                try {
                    step.close();
                } catch (IOException | RuntimeException | Error alsoFailed) {
                    Health.logger().log(Level.DEBUG, "cannot undo a step of opening", alsoFailed);
                }
            }
            throw e;
        }
    }

    private static Manifest create(StoreFolder folder) throws IOException {
        Edit empty = new Edit(
                0,
                1,
                1,
                false,
                Map.of(Store.DEFAULT_KEYSPACE_NAME, new Space(Store.DEFAULT_KEYSPACE, null)),
                List.of(),
                List.of(),
                Map.of());
        Manifest manifest = new Manifest(
                folder.fs(), folder.path(), ThreadLocalRandom.current().nextLong(), empty);
        manifest.rewrite(empty);
        return manifest;
    }

    private Store run(Closeable lock) throws IOException {
        trees = openRuns(folder, state, runs, file -> undo.push(file::close));
        LogFiles logFiles = folder.logs(manifest.storeId());
        if (state.logsLive()) {
            LogReplay.replay(logFiles, state.firstLog(), this::replay);
            flush();
        }
        // Skip both logs' numbers, so that nothing that was cut off after a tear can come back as part of a new log.
        state = state.then(Change.toEdit(List.of(), 0, state.firstLog() + LogFiles.COUNT, runs.nextNumber()));
        if (manifest.state().logsLive()) {
            manifest.rewrite(state.withLogsLive(false));
        } else {
            // The process that closed the store may have died before its manifest's name was durable.
            folder.fs().syncFolder(folder.path());
        }
        WriteAheadLog log = WriteAheadLog.create(logFiles, state.firstLog());
        undo.push(log);
        folder.fs().syncFolder(folder.path());
        manifest.rewrite(state);
        discardStrays();
        return new Store(folder, settings, lock, manifest, log, runs, new Version(memtable, null, trees));
    }

    /** Opens every run of a manifest's state, and tells {@code opened} of each file. */
    static Tree[] openRuns(StoreFolder folder, Edit state, RunMaker runs, Consumer<RunFile> opened) throws IOException {
        Map<Integer, Owner> owners = Space.owners(state.keyspaces());
        Map<Integer, List<Placement>> placements = new TreeMap<>();
        for (Edit.Placed placed : state.added()) {
            RunFile file = runs.open(placed.file());
            opened.accept(file);
            Consistency.checkLayout(
                    file, Objects.requireNonNull(owners.get(placed.keyspace())).layout());
            placements
                    .computeIfAbsent(placed.keyspace(), _ -> new ArrayList<>())
                    .add(new Placement(placed.level(), placed.runId(), file));
        }
        List<Change> changes = new ArrayList<>();
        placements.forEach((keyspace, added) -> changes.add(new Change(keyspace, List.of(), added)));
        try {
            return Change.apply(changes, new Tree[0]);
        } catch (IllegalArgumentException e) {
            throw DamagedFileException.undecodable(folder.path().resolve(Manifest.NAME), 0, e);
        }
    }

    /** Checks a manifest's state, in itself and against the options, and gives it the names of their operators. */
    static Edit admit(StoreFolder folder, Edit state, Settings settings) {
        Consistency.checkManifest(state, folder.path().resolve(Manifest.NAME));
        Map<String, Space> spaces = new LinkedHashMap<>(state.keyspaces());
        spaces.replaceAll((name, space) -> settings.hooksOf(name).fit(name, space));
        return state.withKeyspaces(spaces);
    }

    private void replay(long firstSequence, byte[] batch, int length) throws IOException {
        Consistency.checkSequence(firstSequence, Math.max(state.lastSequence(), memtable.lastSequence()));
        reader.apply(batch, length, firstSequence, memtable, keyspace -> Consistency.checkKeyspace(keyspace, rules));
        if (memtable.sizeBytes() >= settings.shape().memtableBytes()) {
            flush();
        }
    }

    private void flush() throws IOException {
        List<Change> changes = runs.flush(memtable, new Version(memtable, null, trees)::tree, rules, NO_SNAPSHOTS);
        changes.forEach(change -> undo.push(change::closeNewFiles));
        trees = Change.apply(changes, trees);
        state = state.then(Change.toEdit(changes, memtable.lastSequence(), 0, 0));
        Memtable flushed = memtable;
        memtable = new Memtable(settings.resources().budget());
        flushed.close();
    }

    private void discardStrays() throws IOException {
        Set<Long> strays = new HashSet<>(folder.runNumbers());
        state.added().forEach(placed -> strays.remove(placed.file().number()));
        strays.forEach(number -> folder.discard(folder.runPath(number)));
    }
}
