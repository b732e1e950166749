package io.colom.engine.store;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.compaction.Tree;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.feed.SegmentFiles;
import io.colom.engine.log.BatchReader;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.LogReplay;
import io.colom.engine.log.LogTail;
import io.colom.engine.log.SyncMark;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.merge.FormatAssignments;
import io.colom.engine.merge.RunMaker;
import io.colom.engine.state.RunFiles;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.state.Version;
import io.colom.memtable.Memtable;
import io.colom.run.DamagedFileException;
import io.colom.run.FileId;
import io.colom.run.Origin;
import io.colom.run.RunFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Opens a store read-only, while a writer may be at work in it. Writes and locks nothing.
 *
 * <p>The opener reads the write-ahead logs first and the manifest second. A log is written over only after the manifest
 * has dropped it, so if the manifest still names the same first log, what was read is that log. If not, the opener
 * starts again; but once both logs that were live at the start have been dropped, the runs hold all that was logged by
 * then, and no log is needed. Runs are mapped, and so stay readable when the writer deletes them.
 */
final class ReadOnlyOpener {
    /**
     * How often opening is tried. Only a writer that changes the store's files during every try can make it give up.
     */
    static final int MAX_TRIES = 1000;

    private final StoreFolder folder;
    private final StoreSettings settings;
    private final List<RunFile> alreadyOpen;
    private final List<RunFile> opened = new ArrayList<>();
    private Memtable memtable;
    private LoggedWrites writes = new LoggedWrites();

    /** The sync mark as it was before the manifest was last read. */
    private @Nullable SyncMark mark;

    /** The manifest's stamp, from just before it was last read. */
    private Manifest.@Nullable Stamp stamp;

    private LogTail.@Nullable Place replayedUpTo;

    /** A store as it was at one moment, with a memtable of its logged writes, and the means to read on from there. */
    record Reading(
            Manifest.Contents manifest,
            Manifest.Stamp stamp,
            Memtable memtable,
            LoggedWrites writes,
            LogTail tail,
            List<Tree> trees) {}

    private ReadOnlyOpener(StoreFolder folder, StoreSettings settings, List<RunFile> alreadyOpen) {
        this.alreadyOpen = alreadyOpen;
        this.folder = folder;
        this.settings = settings;
        memtable = new Memtable(settings.resources().budget());
    }

    static Store open(StoreFolder folder, StoreSettings settings) throws IOException {
        if (!folder.fs().exists(folder.path().resolve(Manifest.NAME)) && !folder.holdsStore()) {
            throw new StoreFailure("there is no store in " + folder.path(), null);
        }
        Reading first = read(folder, settings, List.of());
        StoreState state = first.manifest.state();
        long storeId = first.manifest.storeId();
        RunMaker runs = new RunMaker(
                folder, settings, new FormatAssignments(settings, state.adaptations()), 0, () -> Origin.UNKNOWN);
        Manifest manifest = new Manifest(folder.fs(), folder.path(), first.manifest);
        Store store = new Store(
                settings,
                () -> {},
                manifest,
                WriteAheadLog.none(folder.logs(storeId), 0, manifest.marks()),
                runs,
                new SegmentFiles(runs.files, storeId, settings.clock()),
                new Version(first.memtable, null, first.trees.toArray(Tree[]::new)));
        try {
            store.follower().start(first);
            return store;
        } catch (IOException | RuntimeException | Error e) {
            store.close();
            throw e;
        }
    }

    /** Reads the store as it is now. It opens only the run files that are not open already. */
    static Reading read(StoreFolder folder, StoreSettings settings, List<RunFile> alreadyOpen) throws IOException {
        ReadOnlyOpener opener = new ReadOnlyOpener(folder, settings, alreadyOpen);
        try {
            return opener.open();
        } catch (IOException | RuntimeException | Error e) {
            opener.closeRuns();
            opener.memtable.close();
            throw e;
        }
    }

    private Reading open() throws IOException {
        Manifest.Contents manifest = load();
        long firstLaterLog = manifest.state().firstLog() + LogFiles.COUNT;
        Manifest.Contents replayed = null;
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            Manifest.Contents before = manifest;
            boolean needsLogs = before.state().logsLive() && before.state().firstLog() < firstLaterLog;
            try {
                if (!needsLogs) {
                    forgetLogs();
                } else if (replayed == null || !haveSameLogs(replayed, before)) {
                    replayed = null;
                    replay(before);
                    replayed = before;
                    manifest = load();
                    continue;
                }
                return assemble(before);
            } catch (EOFException logWasTrimmed) {
                closeRuns();
                manifest = load();
            } catch (DamagedFileException | NoSuchFileException e) {
                closeRuns();
                manifest = load();
                if (haveSameLogs(before, manifest) && filesOf(before).equals(filesOf(manifest))) {
                    throw e;
                }
            }
        }
        throw new StoreFailure("the store in " + folder.path() + " changes too quickly to be opened", null);
    }

    /** Reads the manifest, and throws if the files around it show that it is not the store's latest. */
    private Manifest.Contents load() throws IOException {
        Manifest.Contents refused = null;
        for (int tries = 1; ; tries++) {
            stamp = stampOf(folder);
            FolderAudit audit = FolderAudit.of(folder, _ -> {});
            Manifest.Contents found = audit.manifest();
            try {
                audit.check();
                mark = audit.mark();
                return found;
            } catch (DamagedFileException e) {
                // The objection stands only if the manifest did not change from before this audit until after it.
                if (tries == MAX_TRIES
                        || (refused != null && isSame(refused, Manifest.load(folder.fs(), folder.path())))) {
                    throw e;
                }
                refused = found;
            }
        }
    }

    static Manifest.Stamp stampOf(StoreFolder folder) throws IOException {
        try {
            return Manifest.stamp(folder.fs(), folder.path());
        } catch (NoSuchFileException e) {
            throw DamagedFileException.missing(folder.manifestPath());
        }
    }

    private static boolean isSame(Manifest.Contents a, Manifest.Contents b) {
        return a.revision() == b.revision() && haveSameLogs(a, b);
    }

    /** Whether two manifests leave the same writes to the logs. A bulk load changes that, though it drops no log. */
    static boolean haveSameLogs(Manifest.Contents a, Manifest.Contents b) {
        return a.state().lastSequence() == b.state().lastSequence()
                && a.state().logsLive() == b.state().logsLive()
                && a.state().firstLog() == b.state().firstLog();
    }

    private static List<FileId> filesOf(Manifest.Contents manifest) {
        return manifest.state().files().stream().map(ManifestEdit.Placed::file).toList();
    }

    private void forgetLogs() {
        replayedUpTo = null;
        writes = new LoggedWrites();
        memtable.close();
        memtable = new Memtable(settings.resources().budget());
    }

    private void replay(Manifest.Contents manifest) throws IOException {
        forgetLogs();
        BatchReader reader = new BatchReader();
        replayedUpTo = LogReplay.replayToEnd(
                folder.logs(manifest.storeId()), manifest.state().firstLog(), mark, (sequence, batch, length) -> {
                    Consistency.checkSequence(
                            sequence, Math.max(manifest.state().lastSequence(), memtable.lastSequence()));
                    reader.apply(batch, length, sequence, memtable, keyspace -> {
                        Consistency.checkId(keyspace);
                        writes.add(keyspace);
                    });
                });
    }

    private Reading assemble(Manifest.Contents stored) throws IOException {
        StoreState state = Recovery.withOperators(stored.state(), settings);
        try {
            Arrays.stream(memtable.keyspaces()).forEach(keyspace -> Consistency.checkKeyspace(keyspace, state));
        } catch (MalformedDataException e) {
            throw DamagedFileException.undecodable(folder.path().resolve(Manifest.NAME), 0, e);
        }
        Tree[] trees = openRuns(folder, settings, state, alreadyOpen, opened);
        LogTail tail = new LogTail(
                folder.logs(stored.storeId()),
                state.firstLog(),
                replayedUpTo == null ? new LogTail.Place(state.firstLog(), 0) : replayedUpTo);
        return new Reading(
                new Manifest.Contents(stored.storeId(), stored.revision(), state),
                Objects.requireNonNull(stamp),
                memtable,
                writes,
                tail,
                List.of(trees));
    }

    /**
     * Makes the trees of a state from the files that are open already, and from others that it adds to {@code opened}.
     */
    static Tree[] openRuns(
            StoreFolder folder,
            StoreSettings settings,
            StoreState state,
            List<RunFile> alreadyOpen,
            List<RunFile> opened)
            throws IOException {
        RunFiles files = new RunFiles(folder, settings.resources().budget(), 0);
        Map<FileId, RunFile> known = alreadyOpen.stream().collect(Collectors.toMap(RunFile::id, file -> file));
        return Recovery.openRuns(folder, state, id -> {
            RunFile file = known.get(id);
            if (file == null) {
                file = files.open(id);
                opened.add(file);
            }
            return file;
        });
    }

    private void closeRuns() {
        opened.forEach(RunFile::close);
        opened.clear();
    }
}
