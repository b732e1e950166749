package io.colom.engine;

import io.colom.engine.log.LogFiles;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.records.Layout;
import io.colom.run.DamagedFileException;
import io.colom.run.RunFile;
import io.colom.run.RunFileAudit;
import io.colom.run.fs.ReadableFile;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * An open store: its parts, wired together. Thread-safe. Arguments have been checked by the public API, which also
 * translates what is thrown here.
 *
 * <p>Locks are taken in this order: definitions or loader, write path, flusher, compactor, claims, catalog, versions,
 * log.
 */
public final class Store implements Closeable {
    public static final int DEFAULT_KEYSPACE = 0;
    public static final String DEFAULT_KEYSPACE_NAME = "default";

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
    private final Compactor compactor;
    private final Flusher flusher;
    private final CommitPipeline writes;
    private final ReadPath reads;
    private final BulkLoads loads;
    private final KeyspaceEditor editor;
    private final Handles handles = new Handles();
    private final ReentrantLock closeLock = new ReentrantLock();

    Store(
            StoreFolder folder,
            StoreSettings settings,
            Closeable folderLock,
            Manifest manifest,
            WriteAheadLog log,
            RunMaker runs,
            Version first) {
        this.folder = folder;
        this.settings = settings;
        this.folderLock = folderLock;
        this.log = log;
        this.runs = runs;
        logFiles = folder.logs(manifest.storeId());
        health = new Health(folder.path(), settings.readOnly());
        versions = new Versions(folder, settings.resources(), health, first);
        sequences = new Sequences(Math.max(manifest.state().lastSequence(), first.active.lastSequence()));
        catalog = new Catalog(settings, manifest, versions, sequences, runs, health);
        compactor = new Compactor(settings, versions, sequences, runs, catalog, health);
        flusher = new Flusher(versions, sequences, runs, catalog, log, compactor, health);
        writes = new CommitPipeline(settings, versions, sequences, log, flusher, compactor, catalog, runs.disk, health);
        reads = new ReadPath(versions, sequences, catalog, health, compactor.meter, compactor.readDebt, writes);
        loads = new BulkLoads(settings, versions, runs, catalog, writes, compactor.claims, handles, health);
        editor = new KeyspaceEditor(catalog, versions, writes, compactor);
    }

    public static Store open(Path folder, StoreSettings settings) throws IOException {
        StoreFolder storeFolder = new StoreFolder(settings.fs(), folder.toAbsolutePath());
        Store store;
        try {
            store = settings.readOnly()
                    ? ReadOnlyOpener.open(storeFolder, settings)
                    : Recovery.open(storeFolder, settings);
        } catch (DamagedFileException e) {
            throw e.advising("no file has been changed, and `colom repair` or Colom.repair saves what is left");
        }
        if (!settings.readOnly()) {
            settings.resources()
                    .join(store.writes, new Spiller(storeFolder, store.runs.disk, store.versions, store.handles));
            store.runs.disk.join(store.versions);
            store.compactor.schedule();
        }
        return store;
    }

    public StoreSettings settings() {
        return settings;
    }

    public Path path() {
        return folder.path();
    }

    public ReadPath reads() {
        return reads;
    }

    public Handles handles() {
        return handles;
    }

    public void checkOpen() {
        health.checkOpen();
    }

    public KeyspaceEditor editor() {
        return editor;
    }

    /** Its time to live is zero if it has none of its own. */
    public void write(
            int kind, int keyspace, byte[] key, byte[] value, long lifeMillis, boolean logged, boolean synced) {
        writes.write(kind, keyspace, key, value, lifeMillis, logged, synced);
    }

    public void write(Batch batch, boolean logged, boolean synced) {
        writes.write(batch, () -> {}, logged, synced);
    }

    void write(Batch batch, Runnable condition, boolean logged, boolean synced) {
        writes.write(batch, condition, logged, synced);
    }

    /** Every name and its meaning now. The map never changes. */
    public Map<String, KeyspaceDefinition> definitions() {
        health.checkOpen();
        return catalog.definitions();
    }

    /** What a name stands for now, or null if it is free. */
    public @Nullable KeyspaceDefinition find(String name) {
        health.checkOpen();
        return catalog.find(name);
    }

    /** What a name stands for. A new name becomes a table with this layout or, given none, a keyspace. */
    public KeyspaceDefinition definition(String name, @Nullable Layout layout) {
        if (settings.readOnly() && find(name) == null) {
            throw new IllegalArgumentException("there is no '" + name + "', and the store was opened read-only");
        }
        health.checkOpen();
        return catalog.definition(name, layout);
    }

    public BulkLoader load(int keyspace) {
        return loads.start(keyspace);
    }

    /** A load that creates its table when it commits. */
    public BulkLoader loadNew(String name, Layout layout) {
        return loads.startNew(name, layout);
    }

    public long openSnapshot() {
        health.checkOpen();
        return sequences.openSnapshot();
    }

    public void closeSnapshot(long sequence) {
        sequences.closeSnapshot(sequence);
        compactor.snapshotClosed(sequence);
    }

    public void sync() {
        writes.sync();
    }

    public void flush() {
        writes.flush();
    }

    public void compact() {
        writes.flush();
        compactor.sweep();
    }

    public void compact(int keyspace, byte[] start, byte[] end) {
        writes.flush();
        compactor.sweep(reads.config(keyspace).id, start, end);
    }

    public void resume() {
        writes.resume();
    }

    /** Stops writes because of a failure in opening, and resumes them at once if that turns out to be possible. */
    void stopUnlessResumable(StoreFailure cause) {
        health.stopWrites(cause);
        try {
            resume();
        } catch (StoreFailure e) {
            Health.logger().log(Level.DEBUG, "the store opens without taking writes", e);
        }
    }

    public void awaitCompactions() {
        do {
            writes.finishDueFlushes();
        } while (compactor.compactNext());
        versions.freeUnused();
    }

    public void checkpoint(Path path) throws IOException {
        health.checkOpen();
        StoreFolder target = new StoreFolder(folder.fs(), path.toAbsolutePath());
        Checkpoint.checkTarget(target);
        try (PinnedStore pinned = pinned()) {
            Checkpoint.write(pinned, target);
        }
    }

    /** All that has been written so far, for copying. Close it. */
    PinnedStore pinned() throws IOException {
        if (!settings.readOnly()) {
            writes.flush();
        }
        return new PinnedStore(folder, settings, catalog.pin(), versions);
    }

    public void verify() throws IOException {
        if (!settings.readOnly()) {
            catalog.verify();
            writes.verifyLog();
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
                compactor.advisor.outlooks(version),
                StoreReport.Memory.of(version, settings.resources().budget()),
                new StoreReport.Written(
                        writes.writtenBytes(), log.position(), runs.flushedBytes(), runs.compactedBytes()),
                StoreReport.Stalled.of(writes.stalls),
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
                settings.resources().leave(writes);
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
                writes.flushRegardless();
            } finally {
                compactor.pause().close();
            }
        }
        compactor.finishForClosing();
        catalog.markClean(compactor.conclude());
        for (int number = 0; number < LogFiles.COUNT; number++) {
            folder.discard(logFiles.path(number));
        }
    }

    private void release() throws IOException {
        try (catalog) {
            runs.disk.leave();
            versions.close();
            if (settings.ownsResources()) {
                settings.resources().shutDown();
            }
        }
    }
}
