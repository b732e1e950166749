package io.colom.engine.scan;

import io.colom.compaction.Tree;
import io.colom.engine.read.RangeCursor;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.Version;
import io.colom.memtable.Memtable;
import io.colom.records.Layout;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One fixed view of a table, read source by source and not merged. Each batch knows which of its rows something newer
 * hides, so the live rows of all batches are the table's, each once. Thread-safe.
 */
public final class TableScan implements AutoCloseable {
    /** The memtables and runs of the scan, newest first. */
    final List<ScanSource> sources = new ArrayList<>();

    /**
     * The reader's sequence number, or that of the table's last write if that is less. Both see the same rows. Since
     * this one moves only when the table changes, it tells whether what an earlier scan has worked out still holds.
     */
    final long sequence;

    final ScanPin pin;
    final ScanFootprint footprint = new ScanFootprint();
    Runnable beforeClosing = () -> {};
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Opens a table for scanning, at a snapshot and a time as {@link ReadPath} takes them. Close it. */
    public static TableScan open(ReadPath reads, long snapshot, long millis, int keyspace) {
        return reads.pin(
                snapshot,
                millis,
                keyspace,
                (version, sequence, config, nowMillis) ->
                        new TableScan(keyspace, sequence, new ScanPin(reads, version, sequence, config, nowMillis)));
    }

    private TableScan(int keyspace, long snapshot, ScanPin pin) {
        this.pin = pin;
        Tree tree = pin.version().tree(keyspace);
        for (Memtable memtable : pin.version().memtables()) {
            long lastSequence = memtable.lastSequence(keyspace);
            if (lastSequence > 0) {
                sources.addAll(Watermark.split(memtable, keyspace, Math.min(snapshot, lastSequence)));
            }
        }
        for (int rank = 0; rank < tree.runCount(); rank++) {
            sources.add(new ScanSource.OnDisk(tree.run(rank)));
        }
        sequence = Math.min(
                snapshot,
                sources.stream().mapToLong(ScanSource::lastSequence).max().orElse(0));
    }

    /** Returns the parts within a range: a list in key order for each memtable and run that has any. */
    public List<List<ScanPart>> sources(byte[] start, byte[] end) {
        footprint.addRange(start, end);
        return IntStream.range(0, sources.size())
                .mapToObj(rank -> sources.get(rank).parts(rank, start, end))
                .filter(parts -> !parts.isEmpty())
                .toList();
    }

    /** Estimates the rows in a range. Hidden rows count too, and a part that the range touches may count whole. */
    public long estimateRows(byte[] start, byte[] end) {
        long rows = 0;
        for (ScanSource source : sources) {
            rows += source.estimateRows(start, end);
        }
        return rows;
    }

    /**
     * Makes a reader of parts, for one thread.
     *
     * @param layout no older than any row that the scan sees
     * @param fields the ids of the fields that will be asked for, besides the key's
     */
    public PartReader newReader(Layout layout, BitSet fields) {
        footprint.addFields(fields);
        return new PartReader(this, layout, fields, true);
    }

    /** Opens a cursor over the same view as the scan. Close it. */
    public RangeCursor cursor(byte[] start, byte[] end) {
        return pin.cursor(start, end);
    }

    /** Whether an index, as it was defined before the scan was opened, has the entries of its view. */
    public boolean isServedBy(IndexConfig index) {
        return pin.isServedBy(index);
    }

    /** Opens a cursor over the entries of an index that serves the scan. Close it. */
    public RangeCursor cursor(IndexConfig index, byte[] start, byte[] end) {
        return pin.cursor(index.keyspace(), start, end);
    }

    /** Makes a function, for one thread, from a key to its row in the scan's view, or null. */
    public Function<byte[], byte @Nullable []> newGetter() {
        return pin.newGetter();
    }

    /** The version that the scan pins. */
    public Version version() {
        return pin.version();
    }

    /** Unpins the version. None of the scan's readers may be used afterwards. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            try {
                beforeClosing.run();
            } finally {
                pin.release();
            }
        }
    }
}
