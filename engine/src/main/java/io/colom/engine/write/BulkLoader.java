package io.colom.engine.write;

import io.colom.compaction.CompactionWriter;
import io.colom.compaction.KeepPolicy;
import io.colom.compaction.RunOutput;
import io.colom.compaction.Tree;
import io.colom.engine.base.DebugLog;
import io.colom.engine.base.Health;
import io.colom.engine.base.Lifetimes;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.merge.RunMaker;
import io.colom.engine.state.Handles;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.memtable.Memtable;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.run.Run;
import io.colom.run.RunFormat;
import io.colom.run.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One bulk load: builds a run outside the tree, which the commit adopts whole. While keys ascend, the loader writes
 * them straight out. From the first key that does not, it sorts them in a memtable of its own, spills runs, and merges
 * those at the end.
 *
 * <p>No manifest names the load's files until the commit, so a crash leaves them to be deleted. The loader has a lock
 * only because a closing store ends it from another thread.
 */
public final class BulkLoader implements AutoCloseable {
    private static final int MAX_MERGED_AT_ONCE = 32;
    private static final KeepPolicy NEWEST_ONLY = new KeepPolicy(new long[0], true);

    private final RunMaker runs;
    private final StoreSettings settings;
    private final Health health;
    private final long fileBytes;
    private final RunFormat format;
    private final KeyspaceConfig config;
    private final boolean createsTable;
    private final Handles.Handle handle;
    private final ReentrantLock lock = new ReentrantLock();
    private final Entry entry = new Entry();
    private final ArrayValue value = new ArrayValue();
    private final Batch single = new Batch();
    private final BatchReader reader = new BatchReader();

    /** The load's finished runs, newest first. */
    private final List<Run> spilled = new ArrayList<>();

    private @Nullable Writing writing;
    private @Nullable Memtable unsorted;
    private long sequence;
    private boolean ended;

    private record Writing(RunMaker.Job job, RunOutput output) {}

    BulkLoader(BulkLoads loads, KeyspaceConfig config, boolean createsTable, Tree tree, RunFormat format) {

        this.config = config;
        this.createsTable = createsTable;
        this.format = format;
        runs = loads.runs();
        settings = loads.parts().settings();
        health = loads.parts().health();
        fileBytes = settings.shape().fileBytes(tree);
        settings.resources().memtableQuota().makeRoomForLoad();
        lock.lock(); // A closing store may end the load as soon as it has a handle.
        try {
            handle = loads.handles().openLoad(this::spillIfIdle, this::close);
        } finally {
            lock.unlock();
        }
    }

    public Handles.Handle handle() {
        return handle;
    }

    /** Adds a put, with a {@code lifetime} as {@link Lifetimes} encodes it. A failure ends the load. */
    public void put(byte[] key, byte[] bytes, long lifetime) throws IOException {
        add(EntryKind.PUT, key, bytes, lifetime);
    }

    /** Adds a row of a table, which may say where it was stored. */
    public void put(byte[] key, Value row) throws IOException {
        add(EntryKind.PUT, key, row, Lifetimes.OF_KEYSPACE);
    }

    /** Adds a put or, in a replica's load, whose keys ascend, also a tombstone. */
    void add(EntryKind kind, byte[] key, byte[] bytes, long lifetime) throws IOException {
        value.bytes = bytes;
        add(kind, key, value, lifetime);
    }

    private void add(EntryKind kind, byte[] key, Value added, long lifetime) throws IOException {
        boolean done = false;
        lock.lock();
        try {
            checkNotEnded();
            entry.key = key;
            entry.keyLength = key.length;
            entry.tag = kind.code();
            boolean ages = lifetime != Lifetimes.OF_KEYSPACE || config.definition.lifeMillis() != 0;
            entry.expiry = ages ? config.expiryOf(lifetime, settings.clock().millis()) : Entry.NEVER;
            if (sequence > 0 || !output(1, true).tryAppend(entry, added)) {
                sort(key, added instanceof ArrayValue whole ? whole.bytes : added.value());
            }
            done = true;
        } finally {
            if (!done) {
                close();
            }
            lock.unlock();
        }
    }

    /** Merges the load's runs into one, has that committed, and returns how many distinct keys it has. */
    public long commit(LoadedRun.Committing committing) throws IOException {
        lock.lock();
        try {
            checkNotEnded();
            finishRun(0);
            spill();
            for (int at = 0; spilled.size() > 1; at = at + 2 < spilled.size() ? at + 1 : 0) {
                mergeSpilled(at, Math.min(spilled.size() - at, MAX_MERGED_AT_ONCE));
            }
            LoadedRun loaded = new LoadedRun(config, createsTable, spilled);
            long keys = Tree.entries(loaded.files());
            committing.commit(List.of(loaded));
            return keys;
        } finally {
            close();
            lock.unlock();
        }
    }

    private void checkNotEnded() {
        health.checkWritable();
        if (ended) {
            throw new IllegalStateException("the load has ended: it was committed or closed, or it failed");
        }
    }

    private void sort(byte[] key, byte[] bytes) throws IOException {
        finishRun(0);
        Memtable memtable = unsorted == null ? new Memtable(settings.resources().budget()) : unsorted;
        unsorted = memtable;
        single.add(entry.kind(), 0, key, bytes, entry.expiry);
        reader.apply(single.array(), single.sizeBytes(), ++sequence, memtable, _ -> {});
        single.clear();
        if (memtable.sizeBytes() >= settings.shape().memtableBytes()) {
            spill();
        }
    }

    private void spill() throws IOException {
        Memtable memtable = unsorted;
        if (memtable != null) {
            memtable.seal();
            CompactionWriter.write(memtable.cursor(0), memtable.deletions(0), NEWEST_ONLY, output(1, false));
            finishRun(0);
            unsorted = null;
            memtable.close();
        }
    }

    /** Frees the memory of a load that may have been forgotten. If the disk fails, that ends the load. */
    private void spillIfIdle() {
        if (lock.tryLock()) {
            try {
                if (!ended) {
                    finishRun(0);
                    spill();
                }
            } catch (IOException | RuntimeException e) {
                DebugLog.note("cannot spill an idle load", e);
                close();
            } finally {
                lock.unlock();
            }
        }
    }

    private void mergeSpilled(int from, int count) throws IOException {
        List<Run> inputs = List.copyOf(spilled.subList(from, from + count));
        CompactionWriter.merge(inputs, NEWEST_ONLY, output(count, count == spilled.size()), health::isClosed);
        finishRun(from);
        spilled.removeAll(inputs);
        inputs.forEach(run -> runs.files.discard(run.files()));
    }

    /**
     * Returns the output of the run being written, and begins a run if there is none. Only a run that may be the load's
     * last has its rows split into columns.
     */
    private RunOutput output(int inputs, boolean mayBeLast) {
        if (writing == null) {
            RunMaker.Job job = runs.loadJob(inputs);
            writing = new Writing(job, job.output(format, mayBeLast ? config : null, fileBytes));
        }
        return writing.output;
    }

    private void finishRun(int rank) throws IOException {
        Writing finished = writing;
        if (finished != null) {
            finished.output.finish();
            spilled.add(rank, new Run(0, finished.job.keep()));
            writing = null;
            finished.job.close();
        }
    }

    @Override
    public void close() {
        lock.lock();
        try {
            if (!ended) {
                ended = true;
                abandonRun();
                if (unsorted != null) {
                    unsorted.close();
                }
                spilled.forEach(run -> runs.files.discard(run.files()));
                handle.close();
            }
        } finally {
            lock.unlock();
        }
    }

    private void abandonRun() {
        Writing abandoned = writing;
        if (abandoned != null) {
            try (RunMaker.Job _ = abandoned.job) {
                abandoned.output.close();
            } catch (IOException e) {
                DebugLog.note("cannot close a file of an abandoned load", e);
            }
        }
    }
}
