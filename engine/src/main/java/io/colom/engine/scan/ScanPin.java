package io.colom.engine.scan;

import io.colom.cost.Part;
import io.colom.engine.read.PointReader;
import io.colom.engine.read.RangeCursor;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.Version;
import io.colom.records.Layout;
import io.colom.records.TimeColumn;
import io.colom.run.Entry;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One scan's pin on a version, through which it also makes gets and cursors on that version. Thread-safe. */
final class ScanPin {
    private final ReadPath reads;
    private final Version version;
    private final long sequence;
    private final KeyspaceConfig config;
    private final long nowMillis;
    private final AtomicBoolean begun = new AtomicBoolean();

    ScanPin(ReadPath reads, Version version, long sequence, KeyspaceConfig config, long nowMillis) {
        this.reads = reads;
        this.version = version;
        this.sequence = sequence;
        this.config = config;
        this.nowMillis = nowMillis;
    }

    /** The table's layout, which is no older than any row that the scan sees. */
    Layout layout() {
        return Objects.requireNonNull(config.definition.layout());
    }

    /** The column that the table's retention goes by, if it has one. */
    @Nullable
    TimeColumn timeColumn() {
        return config.aging.column();
    }

    /** The time in the {@link #timeColumn} up to which rows have expired. */
    long cutoff() {
        return config.aging.cutoff(nowMillis);
    }

    RangeCursor cursor(byte[] start, byte[] end) {
        return cursor(config, start, end);
    }

    /** Whether an index, as it was defined before the pin, has the entries of this view. */
    boolean isServedBy(IndexConfig index) {
        return index.definition().serves(sequence)
                && index.keyspace().equals(reads.configs().find(index.id()));
    }

    /** Makes a function, for one thread, from a key to its row or null. */
    Function<byte[], byte @Nullable []> newGetter() {
        PointReader reader = reads.newReader().bind(config, sequence, nowMillis);
        return key -> reader.get(version, key);
    }

    RangeCursor cursor(KeyspaceConfig keyspace, byte[] start, byte[] end) {
        if (!version.tryPin()) {
            throw new IllegalStateException("the scan is closed");
        }
        return new RangeCursor(reads, version, sequence, keyspace, nowMillis, start, end);
    }

    /** Makes a function, for one thread, from an operand to the row that it made when written, expired or not. */
    Function<Entry, byte[]> newResolver() {
        PointReader reader = reads.newReader();
        return operand -> ReadPath.resolve(
                reader.bind(config, operand.sequence, PointReader.TIMELESS), version, operand.copyKey());
    }

    /** Tells the cost model of rows that are read from a run. */
    void count(long rows, double columnShare) {
        if (!begun.getAndSet(true)) {
            reads.meter.scan(config.id);
        }
        reads.meter.scanned(config.id, rows, columnShare);
    }

    long startTiming() {
        return reads.meter.times.start();
    }

    /** Tells the cost model how long a part of the oldest run took, with all that the query did with its rows. */
    void endTiming(long start, ScanPart.OfFile part, boolean cached) {
        reads.meter.times.end(start, config.id, Part.SCANS, part.file.format(), part.estimateRows(), cached);
    }

    Version version() {
        return version;
    }

    void release() {
        reads.versions.unpin(version);
    }
}
