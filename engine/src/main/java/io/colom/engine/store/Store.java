package io.colom.engine.store;

import io.colom.compaction.Tree;
import io.colom.engine.base.DebugLog;
import io.colom.engine.base.Health;
import io.colom.engine.base.Latencies;
import io.colom.engine.base.OperationTimes;
import io.colom.engine.base.ReadDebt;
import io.colom.engine.base.ReadFeedback;
import io.colom.engine.base.Stalls;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.base.UsageMeter;
import io.colom.engine.feed.ChangeLog;
import io.colom.engine.feed.FeedReader;
import io.colom.engine.feed.FeedSource;
import io.colom.engine.feed.SegmentFiles;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.StoreState;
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
import io.colom.engine.scan.MaskKeeper;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.Committer;
import io.colom.engine.state.Handles;
import io.colom.engine.state.QuerySpill;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.Spiller;
import io.colom.engine.state.StoreFolder;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import io.colom.engine.txn.IndexAudit;
import io.colom.engine.txn.IndexEditor;
import io.colom.engine.txn.WriteCoordinator;
import io.colom.engine.write.BulkLoads;
import io.colom.engine.write.CommitPipeline;
import io.colom.engine.write.FeedEditor;
import io.colom.engine.write.FlushScheduler;
import io.colom.engine.write.KeyspaceEditor;
import io.colom.engine.write.LoadCommitter;
import io.colom.engine.write.Replicator;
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
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * An open store: its parts, wired together. Thread-safe. The public API has checked the arguments, and translates what
 * is thrown here.
 *
 * <p>Locks are taken in this order: {@link Replicator}, {@link IndexEditor}, {@link TableEditor} or {@code BulkLoader},
 * {@link WriteLock}, {@link Flusher}, {@link CompactionRunner}, {@link CompactionPicker}, {@link CompactionClaims},
 * {@link Committer}, {@link Versions}, {@link WriteAheadLog}.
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

    private final CompactionRunner compactionRunner;
    private final Compactor compactor;
    private final ManualCompactor manualCompactor;

    private final WriteLock writeLock;
    private final FlushScheduler flushes;
    private final CommitPipeline pipeline;
    private final Resumer resumer;
    private final KeyspaceEditor keyspaces;
    private final TableEditor tables;
    private final BulkLoads loads;
    private final Follower follower;
    private final StatsFile statsFile;
    private final StoreMonitor monitor;
    private final ChangeLog changes;
    private final FeedEditor feedEditor;
    private final Replicator replicator;
    private final ReadPath reads;
    private final MaskKeeper masks;
    private final Snapshots snapshots;
    private final WriteCoordinator writes;
    private final IndexEditor indexes;
    private final Handles handles = new Handles();
    private final ReentrantLock closeLock = new ReentrantLock();

    Store(
            StoreSettings settings,
            Closeable folderLock,
            Manifest manifest,
            WriteAheadLog log,
            RunMaker runs,
            SegmentFiles segments,
            Version first) {
        this.settings = settings;
        this.folderLock = folderLock;
        this.log = log;
        this.runs = runs;
        folder = runs.files.folder;
        logFiles = folder.logs(manifest.storeId());
        health = new Health(folder.path(), settings.readOnly(), settings.listener());
        statsFile = new StatsFile(folder, settings, this::figures);

        versions = new Versions(folder, settings.resources().threads(), health, first);
        // A read-only store may lack writes before the last change of the catalog, until its follower has started.
        long stored = settings.readOnly()
                ? manifest.state().lastSequence()
                : manifest.state().committedSequence();
        sequences = new Sequences(Math.max(stored, first.active.lastSequence()));
        catalog = new Catalog(settings, manifest.state().keyspaces());
        committer = new Committer(manifest, versions, catalog, runs.files);
        StoreParts parts = new StoreParts(settings, health, versions, sequences, catalog, committer, runs);
        ReadFeedback feedback = new ReadFeedback(
                new UsageMeter(new OperationTimes(settings.tuning().stopwatch()), () -> {
                    statsFile.schedule();
                    scheduleCompaction();
                }),
                new ReadDebt(this::scheduleCompaction),
                new ReadDebt(this::flushIfReadsPaidForIt));

        FormatAdvisor advisor = new FormatAdvisor(parts, feedback.meter());
        CompactionClaims claims = new CompactionClaims(versions);
        CompactionPicker picker =
                new CompactionPicker(parts, claims, advisor, feedback.runDebt(), this::scheduleCompaction);
        compactionRunner = new CompactionRunner(parts, claims, picker);
        compactor = new Compactor(parts, compactionRunner);
        manualCompactor = new ManualCompactor(parts, compactionRunner, compactor);

        Stalls stalls = new Stalls(health);
        writeLock = new WriteLock(stalls);
        changes = new ChangeLog(settings, health, sequences, catalog, committer, log, runs.disk, segments);
        Flusher flusher = new Flusher(parts, log, changes, this::scheduleCompaction);
        WriteParts writeParts = new WriteParts(
                settings, health, versions, sequences, catalog, committer, log, writeLock, stalls, changes, flusher,
                compactor);
        flushes = new FlushScheduler(writeParts, feedback.memtableDebt());
        pipeline = new CommitPipeline(
                writeParts, flushes, runs.disk, feedback.meter(), new Latencies(statsFile::schedule));
        resumer = new Resumer(writeParts, pipeline);
        keyspaces = new KeyspaceEditor(writeParts, pipeline, runs);
        tables = new TableEditor(writeParts, keyspaces, flushes, manualCompactor);
        loads = new BulkLoads(
                writeParts, runs, handles, new LoadCommitter(writeParts, flushes, keyspaces, claims, runs));
        feedEditor = new FeedEditor(writeParts, pipeline, folder);
        replicator = new Replicator(writeParts, pipeline, keyspaces, tables, loads);

        follower = new Follower(parts, manifest, writeLock);
        reads = new ReadPath(parts, feedback, pipeline, new Latencies(statsFile::schedule));
        masks = new MaskKeeper(reads, sequences, settings.resources().threads(), health);
        snapshots = new Snapshots(parts, picker);
        writes = new WriteCoordinator(writeParts, pipeline, reads, snapshots, loads);
        indexes = new IndexEditor(writes, keyspaces, tables);
        monitor = new StoreMonitor(
                parts, writeParts, new StoreMonitor.Sources(reads, pipeline, advisor, follower, handles), statsFile);
    }

    private StatsFile.Figures figures() {
        return monitor.figures();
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
            store.runs.disk.join(store.versions, store.changes::owedBytes);
            store.changes.tidy();
            store.statsFile.clear();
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

    public MaskKeeper masks() {
        return masks;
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

    public IndexEditor indexes() {
        return indexes;
    }

    public Follower follower() {
        return follower;
    }

    public ChangeLog changes() {
        return changes;
    }

    public FeedEditor feedEditor() {
        return feedEditor;
    }

    public Replicator replicator() {
        return replicator;
    }

    /** Opens a reader of the commits after a position. */
    public FeedReader readFeed(long position) throws IOException {
        return new FeedReader(new FeedSource(health, sequences, committer, changes, follower::refresh), position);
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
        compactor.awaitAttempts();
        masks.catchUp();
        changes.trim();
        versions.freeUnused();
    }

    /** Pins all that has been written so far, in runs unless the store is read-only. {@link #unpin} the result. */
    public Committer.Pinned pin() throws IOException {
        if (settings.readOnly()) {
            return follower.pin();
        }
        flushes.flush();
        Committer.Pinned pinned = committer.pin();
        StoreState state = pinned.manifest().state();
        if (Math.max(state.feed().floor(), state.feed().start()) <= state.lastSequence()) {
            return pinned;
        }
        // A change of the catalog, or the feed's start, is later than the runs, and unflushed writes may lie between.
        unpin(pinned);
        try (Closeable _ = flushes.flushAndPause()) {
            return committer.pin();
        }
    }

    public void unpin(Committer.Pinned pinned) {
        versions.unpin(pinned.version());
    }

    /** Reads every file back from the disk, checks the indexes against their rows, and throws at the first damage. */
    public void verify() throws IOException {
        if (!settings.readOnly()) {
            committer.verify(health);
            try (WriteLock.Hold _ = writeLock.hold(Stalls.Cause.FLUSH)) {
                health.checkOpen();
                log.verify();
            }
        }
        changes.verify();
        Version version = versions.visit();
        try {
            for (RunFile file : version.files()) {
                health.checkOpen();
                try (ReadableFile source = settings.readOnly() ? file.openEvenIfDeleted() : file.openForReading()) {
                    RunFileAudit.verify(file, source);
                }
            }
            for (Tree tree : version.trees()) {
                tree.files().forEach(tree.values()::checkReferencesOf);
            }
        } finally {
            versions.leave(version);
        }
        new IndexAudit(writes).verifyAll();
    }

    public StoreReport report() {
        return monitor.report();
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
            health.events.drain();
        }
    }

    private void shutDownCleanly() throws IOException {
        masks.catchUp(); // In a closed store this only waits for a pass that is under way.
        if (settings.readOnly()) {
            follower.stop();
            handles.stopAll();
            return;
        }
        statsFile.close();
        try (log) {
            handles.stopAll();
            replicator.abandonLoad();
            try {
                resumer.flushRegardless();
            } finally {
                compactor.pause().close();
            }
        }
        compactionRunner.finishForClosing();
        committer.markClean(compactionRunner.picker.conclude());
        changes.tidy();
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
