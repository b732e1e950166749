package io.colom.engine.store;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.compaction.Tree;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.log.BatchReader;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.LogReplay;
import io.colom.engine.log.SyncMark;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.engine.merge.FormatAssignments;
import io.colom.engine.merge.RunMaker;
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
    private static final int MAX_TRIES = 1000;

    private final StoreFolder folder;
    private final StoreSettings settings;
    private final List<RunFile> opened = new ArrayList<>();
    private Memtable memtable;

    /** The sync mark as it was before the manifest was last read. */
    private @Nullable SyncMark mark;

    private ReadOnlyOpener(StoreFolder folder, StoreSettings settings) {
        this.folder = folder;
        this.settings = settings;
        memtable = new Memtable(settings.resources().budget());
    }

    static Store open(StoreFolder folder, StoreSettings settings) throws IOException {
        if (!folder.fs().exists(folder.path().resolve(Manifest.NAME)) && !folder.holdsStore()) {
            throw new StoreFailure("there is no store in " + folder.path(), null);
        }
        ReadOnlyOpener opener = new ReadOnlyOpener(folder, settings);
        try {
            return opener.open();
        } catch (IOException | RuntimeException | Error e) {
            opener.closeRuns();
            opener.memtable.close();
            throw e;
        }
    }

    private Store open() throws IOException {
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

    private static boolean isSame(Manifest.Contents a, Manifest.Contents b) {
        return a.revision() == b.revision() && haveSameLogs(a, b);
    }

    private static boolean haveSameLogs(Manifest.Contents a, Manifest.Contents b) {
        return a.state().logsLive() == b.state().logsLive()
                && a.state().firstLog() == b.state().firstLog();
    }

    private static List<FileId> filesOf(Manifest.Contents manifest) {
        return manifest.state().files().stream().map(ManifestEdit.Placed::file).toList();
    }

    private void forgetLogs() {
        memtable.close();
        memtable = new Memtable(settings.resources().budget());
    }

    private void replay(Manifest.Contents manifest) throws IOException {
        forgetLogs();
        BatchReader reader = new BatchReader();
        boolean _ = LogReplay.replay(
                folder.logs(manifest.storeId()), manifest.state().firstLog(), mark, (sequence, batch, length) -> {
                    Consistency.checkSequence(
                            sequence, Math.max(manifest.state().lastSequence(), memtable.lastSequence()));
                    reader.apply(batch, length, sequence, memtable, Consistency::checkId);
                });
    }

    private Store assemble(Manifest.Contents stored) throws IOException {
        StoreState state = Recovery.withOperators(stored.state(), settings);
        try {
            Arrays.stream(memtable.keyspaces()).forEach(keyspace -> Consistency.checkKeyspace(keyspace, state));
        } catch (MalformedDataException e) {
            throw DamagedFileException.undecodable(folder.path().resolve(Manifest.NAME), 0, e);
        }
        RunMaker runs = new RunMaker(
                folder, settings, new FormatAssignments(settings, state.adaptations()), 0, () -> Origin.UNKNOWN);
        Tree[] trees = Recovery.openRuns(folder, state, runs, opened::add);
        Manifest manifest = new Manifest(
                folder.fs(), folder.path(), new Manifest.Contents(stored.storeId(), stored.revision(), state));
        return new Store(
                settings,
                () -> {},
                manifest,
                WriteAheadLog.none(folder.logs(stored.storeId()), 0, manifest.marks()),
                runs,
                new Version(memtable, null, trees));
    }

    private void closeRuns() {
        opened.forEach(RunFile::close);
        opened.clear();
    }
}
