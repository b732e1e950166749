package io.colom.engine.store;

import io.colom.engine.base.DebugLog;
import io.colom.engine.base.Health;
import io.colom.engine.base.ReadDebt;
import io.colom.engine.base.ReadFeedback;
import io.colom.engine.base.Stalls;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.base.UsageMeter;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.merge.CompactionClaims;
import io.colom.engine.merge.CompactionPicker;
import io.colom.engine.merge.CompactionRunner;
import io.colom.engine.merge.Compactor;
import io.colom.engine.merge.Flusher;
import io.colom.engine.merge.FormatAdvisor;
import io.colom.engine.merge.ManualCompactor;
import io.colom.engine.merge.RunMaker;
import io.colom.engine.merge.StoreParts;
import io.colom.engine.read.ReadPath;
import io.colom.engine.read.Snapshots;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.Committer;
import io.colom.engine.state.Handles;
import io.colom.engine.state.QuerySpill;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.Spiller;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import io.colom.engine.txn.WriteCoordinator;
import io.colom.engine.write.BulkLoads;
import io.colom.engine.write.CommitPipeline;
import io.colom.engine.write.FlushScheduler;
import io.colom.engine.write.KeyspaceEditor;
import io.colom.engine.write.LoadCommitter;
import io.colom.engine.write.Resumer;
import io.colom.engine.write.TableEditor;
import io.colom.engine.write.WriteLock;
import io.colom.engine.write.WriteParts;
import io.colom.run.DamagedFileException;
import io.colom.run.RunFile;
import io.colom.run.RunFileAudit;
import io.colom.run.fs.ReadableFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * An open store: its parts, wired together. Thread-safe. The public API has checked the arguments, and translates what
 * is thrown here.
 *
 * <p>Locks are taken in this order: {@link TableEditor} or {@code BulkLoader}, {@link WriteLock}, {@link Flusher},
 * {@link CompactionRunner}, {@link CompactionPicker}, {@link CompactionClaims}, {@link Committer}, {@link Versions},
 * {@link WriteAheadLog}.
 */
public final class Store implements Closeable {
    private final StoreFolder folder;
    private final StoreSettings settings;
    private final Closeable folderLock;
    private final LogFiles logFiles;
    private final WriteAheadLog log;
    private final RunMaker runs;
    private final Health health;
    private final Versions versions;
    private final Sequences sequences;
    private final Catalog catalog;
    private final Committer committer;
    private final FormatAdvisor advisor;
    private final CompactionRunner compactionRunner;
    private final Compactor compactor;
    private final ManualCompactor manualCompactor;
    private final Stalls stalls;
    private final WriteLock writeLock;
    private final FlushScheduler flushes;
    private final CommitPipeline pipeline;
    private final Resumer resumer;
    private final KeyspaceEditor keyspaces;
    private final TableEditor tables;
    private final BulkLoads loads;
    private final ReadPath reads;
    private final Snapshots snapshots;
    private final WriteCoordinator writes;
    private final Handles handles = new Handles();
    private final ReentrantLock closeLock = new ReentrantLock();

    Store(
            StoreSettings settings,
            Closeable folderLock,
            Manifest manifest,
            WriteAheadLog log,
            RunMaker runs,
            Version first) {
        this.settings = settings;
        this.folderLock = folderLock;
        this.log = log;
        this.runs = runs;
        folder = runs.files.folder;
        logFiles = folder.logs(manifest.storeId());
        health = new Health(folder.path(), settings.readOnly());
        versions = new Versions(folder, settings.resources().threads(), health, first);
        sequences = new Sequences(Math.max(manifest.state().lastSequence(), first.active.lastSequence()));
        catalog = new Catalog(settings, manifest.state().keyspaces());
        committer = new Committer(manifest, versions, catalog, runs.files);
        StoreParts parts = new StoreParts(settings, health, versions, sequences, catalog, committer, runs);
        ReadFeedback feedback = new ReadFeedback(
                new UsageMeter(this::scheduleCompaction),
                new ReadDebt(this::scheduleCompaction),
                new ReadDebt(this::flushIfReadsPaidForIt));

        advisor = new FormatAdvisor(parts, feedback.meter());
        CompactionClaims claims = new CompactionClaims(versions);
        CompactionPicker picker =
                new CompactionPicker(parts, claims, advisor, feedback.runDebt(), this::scheduleCompaction);
        compactionRunner = new CompactionRunner(parts, claims, picker);
        compactor = new Compactor(parts, compactionRunner);
        manualCompactor = new ManualCompactor(parts, compactionRunner, compactor);

        stalls = new Stalls(folder.path());
        writeLock = new WriteLock(stalls);
        Flusher flusher = new Flusher(parts, log, this::scheduleCompaction);
        WriteParts writeParts = new WriteParts(
                settings, health, versions, sequences, catalog, committer, log, writeLock, stalls, flusher, compactor);
        flushes = new FlushScheduler(writeParts, feedback.memtableDebt());
        pipeline = new CommitPipeline(writeParts, flushes, runs.disk, feedback.meter());
        resumer = new Resumer(writeParts, pipeline);
        keyspaces = new KeyspaceEditor(writeParts, pipeline, runs);
        tables = new TableEditor(writeParts, keyspaces, flushes, manualCompactor);
        loads = new BulkLoads(
                writeParts, runs, handles, new LoadCommitter(writeParts, flushes, keyspaces, claims, runs));

        reads = new ReadPath(parts, feedback, pipeline);
        snapshots = new Snapshots(parts, picker);
        writes = new WriteCoordinator(settings, pipeline, reads, snapshots);
    }

    private void scheduleCompaction() {
        compactor.schedule();
    }

    private void flushIfReadsPaidForIt() {
        flushes.flushIfReadsPaidForIt();
    }

    /** Opens the store in a folder, and recovers it if it was not closed. */
    public static Store open(Path path, StoreSettings settings) throws IOException {
        StoreFolder folder = new StoreFolder(settings.fs(), path.toAbsolutePath());
        if (folder.fs().exists(folder.manifestPath())) {
            settings.clock().startFrom(folder.fs(), folder.path());
        }
        Store store;
        try {
            store = settings.readOnly() ? ReadOnlyOpener.open(folder, settings) : Recovery.open(folder, settings);
        } catch (DamagedFileException e) {
            throw e.advising("no file has been changed, and `colom repair` or Colom.repair saves what is left");
        }
        if (!settings.readOnly()) {
            Spiller spiller = new Spiller(folder, store.runs.disk, store.versions, store.handles);
            settings.resources().memtableQuota().join(store.flushes, spiller);
            store.runs.disk.join(store.versions);
            store.compactor.schedule();
        }
        return store;
    }

    public StoreSettings settings() {
        return settings;
    }

    public StoreFolder folder() {
        return folder;
    }

    public Path path() {
        return folder.path();
    }

    public ReadPath reads() {
        return reads;
    }

    public WriteCoordinator writes() {
        return writes;
    }

    public Snapshots snapshots() {
        return snapshots;
    }

    public BulkLoads loads() {
        return loads;
    }

    public KeyspaceEditor keyspaces() {
        return keyspaces;
    }

    public TableEditor tables() {
        return tables;
    }

    public Handles handles() {
        return handles;
    }

    public QuerySpill newQuerySpill() throws IOException {
        return settings.readOnly() ? QuerySpill.elsewhere(folder) : QuerySpill.inStore(folder, runs.disk);
    }

    public void checkOpen() {
        health.checkOpen();
    }

    /** The current definition of every keyspace and table, by name. The map returned never changes. */
    public Map<String, KeyspaceDefinition> definitions() {
        health.checkOpen();
        return catalog.definitions();
    }

    /** The current definition of the keyspace or table with this name, or null if there is none. */
    public @Nullable KeyspaceDefinition find(String name) {
        health.checkOpen();
        return catalog.find(name);
    }

    public void sync() {
        pipeline.sync();
    }

    public void flush() {
        flushes.flush();
    }

    public void compact() {
        flushes.flush();
        manualCompactor.compactAll();
    }

    public void compact(int keyspace, byte[] start, byte[] end) {
        flushes.flush();
        manualCompactor.compact(reads.config(keyspace).id, start, end);
    }

    public void resume() {
        resumer.resume();
    }

    /** Stops writes because of a failure in opening, and resumes them at once if that turns out to be possible. */
    void stopUnlessResumable(StoreFailure cause) {
        health.stopWrites(cause);
        try {
            resume();
        } catch (StoreFailure e) {
            DebugLog.note("the store opens without taking writes", e);
        }
    }

    /** Returns once no flush and no compaction is due or under way. */
    public void awaitCompactions() {
        do {
            flushes.finishDueFlushes();
        } while (compactor.compactNext());
        versions.freeUnused();
    }

    /** Pins all that has been written so far, in runs unless the store is read-only. {@link #unpin} the result. */
    public Committer.Pinned pin() throws IOException {
        if (!settings.readOnly()) {
            flushes.flush();
        }
        return committer.pin();
    }

    public void unpin(Committer.Pinned pinned) {
        versions.unpin(pinned.version());
    }

    /** Reads every file back from the disk, and throws at the first damage. */
    public void verify() throws IOException {
        if (!settings.readOnly()) {
            committer.verify(health);
            try (WriteLock.Hold _ = writeLock.hold(Stalls.Cause.FLUSH)) {
                health.checkOpen();
                log.verify();
            }
        }
        Version version = versions.visit();
        try {
            for (RunFile file : version.files()) {
                health.checkOpen();
                try (ReadableFile source = settings.readOnly() ? file.openEvenIfDeleted() : file.openForReading()) {
                    RunFileAudit.verify(file, source);
                }
            }
        } finally {
            versions.leave(version);
        }
    }

    public StoreReport report() {
        health.checkOpen();
        Version version = versions.current();
        return new StoreReport(
                List.of(version.trees()),
                advisor.outlooks(version),
                StoreReport.Memory.of(version, settings.resources().budget()),
                new StoreReport.Written(
                        pipeline.writtenBytes(), log.position(), runs.flushedBytes(), runs.compactedBytes()),
                StoreReport.Stalled.of(stalls),
                StoreReport.Filtered.of(reads.filterCounts),
                StoreReport.Open.of(handles, sequences),
                runs.callbackFailures(),
                health.isWritable());
    }

    /** Puts every write into runs, and releases everything even if that fails. A second caller waits for the first. */
    @Override
    public void close() throws IOException {
        closeLock.lock();
        try {
            if (health.beginClosing()) {
                settings.resources().memtableQuota().leave(flushes);
                try (folderLock;
                        Closeable _ = this::release) {
                    shutDownCleanly();
                }
            }
        } finally {
            closeLock.unlock();
        }
    }

    private void shutDownCleanly() throws IOException {
        if (settings.readOnly()) {
            handles.stopAll();
            return;
        }
        try (log) {
            handles.stopAll();
            try {
                resumer.flushRegardless();
            } finally {
                compactor.pause().close();
            }
        }
        compactionRunner.finishForClosing();
        committer.markClean(compactionRunner.picker.conclude());
        for (int number = 0; number < LogFiles.COUNT; number++) {
            folder.discard(logFiles.path(number));
        }
    }

    private void release() throws IOException {
        try (committer) {
            runs.disk.leave();
            versions.close();
            if (settings.ownsResources()) {
                settings.resources().threads().shutDown();
            }
        }
    }
}
