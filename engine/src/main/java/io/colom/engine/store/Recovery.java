package io.colom.engine.store;

import io.colom.compaction.FilePlacement;
import io.colom.compaction.Tree;
import io.colom.engine.base.DebugLog;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.feed.SegmentFiles;
import io.colom.engine.log.BatchReader;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.LogReplay;
import io.colom.engine.log.SyncMark;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.manifest.FeedState.Segment;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.merge.FormatAssignments;
import io.colom.engine.merge.RunMaker;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.ManifestReserve;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.state.TreeEdit;
import io.colom.engine.state.Version;
import io.colom.memtable.Memtable;
import io.colom.run.DamagedFileException;
import io.colom.run.FileId;
import io.colom.run.Origin;
import io.colom.run.Owner;
import io.colom.run.RunFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Brings a folder, in whatever state a crash left it, to an open store. Recovery may itself crash at any step, and if
 * it meets damage it leaves every file as it was.
 *
 * <ol>
 *   <li>Lock the folder, {@linkplain FolderAudit audit} the manifest, and open every run that it names.
 *   <li>If write-ahead logs are live, replay them into new runs, and write a manifest that names those and no logs.
 *   <li>Delete the run files that are garbage, and set aside those that only may be.
 *   <li>Create empty logs and a sync mark, and write a manifest that names the logs.
 * </ol>
 *
 * <p>If the disk lacks the room for that, the logs are only replayed into memory, and the store opens as one that a
 * full disk has stopped. It can then be read, and keyspaces can be dropped to make room for {@link Store#resume}.
 */
final class Recovery {
    private static final long[] NO_SNAPSHOTS = {};

    private final StoreFolder folder;
    private final StoreSettings settings;
    private final FolderAudit audit;
    private final Manifest manifest;
    private final StoreState state;
    private final RunMaker runs;
    private final KeyspaceConfigs configs;
    private final BatchReader reader = new BatchReader();
    private final SegmentFiles segments;
    private final Deque<Closeable> undo;

    /** The runs that the logs were replayed into, until a manifest may name them. */
    private final List<RunFile> unnamed = new ArrayList<>();

    private Tree[] trees = {};
    private Memtable memtable;
    private boolean diskIsFull;

    private Recovery(StoreFolder folder, StoreSettings settings, FolderAudit audit, Deque<Closeable> undo)
            throws IOException {
        this.folder = folder;
        this.settings = settings;
        this.audit = audit;
        this.undo = undo;
        Manifest.Contents found = audit.manifest();
        state = withOperators(found.state(), settings);
        manifest = new Manifest(
                folder.fs(), folder.path(), new Manifest.Contents(found.storeId(), found.revision(), state));
        undo.push(manifest);
        settings.clock().limitRows(state.feed().removalLimit());
        configs = new KeyspaceConfigs(state.keyspaces(), settings);

        // Files left by a crash keep their numbers until they are deleted.
        long greatestOnDisk =
                folder.runNumbers().stream().mapToLong(Long::longValue).max().orElse(0);
        runs = new RunMaker(
                folder,
                settings,
                new FormatAssignments(settings, state.adaptations()),
                Math.max(state.nextNumber(), greatestOnDisk + 1),
                manifest::origin);
        undo.push(() -> runs.files.discard(unnamed));
        segments = new SegmentFiles(runs.files, found.storeId(), settings.clock());
        memtable = new Memtable(settings.resources().budget());
        undo.push(() -> memtable.close());
    }

    static Store open(StoreFolder folder, StoreSettings settings) throws IOException {
        if (!folder.holdsStore()) {
            if (!settings.createIfMissing()) {
                throw new StoreFailure("there is no store in " + folder.path(), null);
            }
            folder.create();
        } else if (!folder.hasBeenLocked()) {
            // The folder may be something else that has a file with the manifest's name, and then it must not get our
            // lock files.
            Manifest.Contents _ = Manifest.load(folder.fs(), folder.path());
        }

        Deque<Closeable> undo = new ArrayDeque<>();
        try {
            Closeable lock = folder.lock();
            undo.push(lock);
            if (!folder.holdsStore()) {
                create(folder);
            }
            FolderAudit audit = FolderAudit.of(folder, _ -> {});
            audit.check();
            return new Recovery(folder, settings, audit, undo).run(lock);
        } catch (IOException | RuntimeException | Error e) {
            for (Closeable step : undo) {
                try {
                    step.close();
                } catch (IOException | RuntimeException | Error alsoFailed) {
                    DebugLog.note("cannot undo a step of opening", alsoFailed);
                }
            }
            throw e;
        }
    }

    private static void create(StoreFolder folder) throws IOException {
        ManifestEdit empty = new ManifestEdit()
                .firstLog(1)
                .nextNumber(1)
                .define(KeyspaceDefinition.DEFAULT_NAME, new KeyspaceDefinition(KeyspaceDefinition.DEFAULT_ID, null))
                .clean();
        Manifest.publish(
                folder.fs(),
                folder.path(),
                new Manifest.Contents(ThreadLocalRandom.current().nextLong(), 1, new StoreState().apply(empty)));
    }

    private Store run(Closeable lock) throws IOException {
        ManifestEdit inherited = new ManifestEdit();
        trees = openRuns(folder, state, id -> {
            RunFile file = runs.files.open(id);
            undo.push(file::close);
            noteAncestor(file, inherited);
            return file;
        });
        LogFiles logFiles = folder.logs(manifest.storeId());
        long firstLog = state.firstLog();
        boolean logsWereLive = audit.manifest().state().logsLive();
        long logBytes = logsWereLive ? logFiles.sizeBytes() : 0;
        diskIsFull = runs.disk.spareBytes() < logBytes * 5 / 4 + (state.feed().isOn() ? logBytes : 0);
        segments.takeStock();
        boolean logsAreGarbage = !logsWereLive || LogReplay.replay(logFiles, firstLog, audit.mark(), this::replay);
        if (diskIsFull) {
            state.apply(logsWereLive ? inherited : inherited.clean());
            return openStopped(lock, logFiles);
        }
        flush();
        if (logsWereLive && state.feed().isOn()) {
            List<Segment> copies = segments.archive(firstLog, firstLog + 1, state.lastSequence());
            copies.forEach(copy -> segments.release(copy.number()));
            inherited.feed(state.feed(), state.feed().with(copies));
        }
        // Skip both logs' numbers, so that nothing that was cut off after a tear can come back as part of a new log.
        state.apply(inherited.firstLog(firstLog + LogFiles.COUNT).nextNumber(runs.files.nextNumber()));
        unnamed.clear();
        if (logsWereLive) {
            manifest.rewrite(state.with(new ManifestEdit().clean()));
        } else {
            // The process that closed the store may have died before its manifest's name was durable.
            folder.fs().syncFolder(folder.path());
        }

        audit.garbage().forEach(number -> folder.discard(folder.runPath(number)));
        for (long number : audit.doubtful()) {
            folder.setAside(folder.runPath(number), state.nextNumber());
        }
        for (int number = 0; number < LogFiles.COUNT && !logsAreGarbage; number++) {
            folder.setAside(logFiles.path(number), state.firstLog());
        }

        WriteAheadLog log = WriteAheadLog.create(logFiles, state.firstLog(), manifest.marks());
        undo.push(log);
        int earlierTimeline = state.timeline();
        state.apply(new ManifestEdit().newTimeline());
        manifest.marks().setTimelines(earlierTimeline, state.timeline());
        manifest.marks().open();
        folder.fs().syncFolder(folder.path());
        manifest.rewrite(state);
        new ManifestReserve(folder).fill();
        segments.sweep(state.feed());
        return new Store(settings, lock, manifest, log, runs, segments, new Version(memtable, null, trees));
    }

    private Store openStopped(Closeable lock, LogFiles logFiles) {
        SyncMark mark = audit.mark();
        // A file may be deleted only once the manifest that drops it is known to be on disk.
        if (mark != null && mark.revision() == manifest.revision()) {
            segments.sweep(state.feed());
            audit.garbage().forEach(number -> folder.discard(folder.runPath(number)));
        }
        WriteAheadLog log = WriteAheadLog.none(logFiles, state.firstLog() + 1, manifest.marks());
        Store store = new Store(settings, lock, manifest, log, runs, segments, new Version(memtable, null, trees));
        store.stopUnlessResumable(runs.disk.refusal("recovery"));
        return store;
    }

    /**
     * Records that the store has a run file written by another, so that an audit knows the file once a compaction has
     * made it a stray.
     */
    private void noteAncestor(RunFile file, ManifestEdit edit) {
        Origin origin = file.summary().origin();
        if (!origin.isKnown()) {
            edit.inherit(new Origin(origin.storeId(), file.id().number()));
        } else if (origin.storeId() != manifest.storeId()) {
            edit.inherit(origin);
        }
    }

    /** Opens a run file, or finds it open. */
    interface RunOpener {
        RunFile open(FileId id) throws IOException;
    }

    /** Opens every run of a manifest's state. */
    static Tree[] openRuns(StoreFolder folder, StoreState state, RunOpener opener) throws IOException {
        Map<Integer, Owner> owners = KeyspaceDefinition.owners(state.keyspaces());
        Map<Integer, List<FilePlacement>> placements = new TreeMap<>();
        for (ManifestEdit.Placed placed : state.files()) {
            RunFile file = opener.open(placed.file());
            Consistency.checkLayout(
                    file, Objects.requireNonNull(owners.get(placed.keyspace())).layout());
            placements
                    .computeIfAbsent(placed.keyspace(), _ -> new ArrayList<>())
                    .add(new FilePlacement(placed.level(), placed.runId(), file));
        }
        List<TreeEdit> treeEdits = new ArrayList<>();
        placements.forEach((keyspace, added) -> treeEdits.add(new TreeEdit(keyspace, List.of(), added)));
        try {
            return TreeEdit.apply(treeEdits, new Tree[0]);
        } catch (IllegalArgumentException e) {
            throw DamagedFileException.undecodable(folder.manifestPath(), 0, e);
        }
    }

    /**
     * Checks a manifest's keyspaces against the options, and returns a copy of the state that has the names of their
     * merge operators.
     */
    static StoreState withOperators(StoreState state, StoreSettings settings) {
        ManifestEdit edit = new ManifestEdit();
        state.keyspaces()
                .forEach((name, definition) ->
                        edit.define(name, definition.withOptions(name, settings.optionsOf(name))));
        return state.with(state.logsLive() ? edit : edit.clean());
    }

    private void replay(long firstSequence, byte[] batch, int length) throws IOException {
        Consistency.checkSequence(firstSequence, Math.max(state.lastSequence(), memtable.lastSequence()));
        reader.apply(batch, length, firstSequence, memtable, keyspace -> Consistency.checkKeyspace(keyspace, state));
        if (!diskIsFull && memtable.sizeBytes() >= settings.shape().memtableBytes()) {
            flush();
        }
    }

    private void flush() throws IOException {
        List<TreeEdit> treeEdits =
                runs.flush(memtable, new Version(memtable, null, trees)::tree, configs, NO_SNAPSHOTS);
        for (TreeEdit treeEdit : treeEdits) {
            undo.push(treeEdit::closeNewFiles);
            unnamed.addAll(treeEdit.newFiles());
        }
        trees = TreeEdit.apply(treeEdits, trees);
        state.apply(TreeEdit.toEdit(treeEdits).lastSequence(memtable.lastSequence()));
        Memtable flushed = memtable;
        memtable = new Memtable(settings.resources().budget());
        flushed.close();
    }
}
