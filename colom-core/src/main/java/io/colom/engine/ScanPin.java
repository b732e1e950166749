package io.colom.engine;

import io.colom.engine.scan.TableScan;
import io.colom.records.TimeColumn;
import io.colom.run.Entry;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One scan's hold on a pinned version, and its way back to ordinary reads of it. Thread-safe. */
final class ScanPin implements TableScan.Pin {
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

    TableScan open() {
        return new TableScan(config.id, sequence, version.memtables(), version.tree(config.id), this);
    }

    @Override
    public @Nullable TimeColumn timeColumn() {
        return config.aging.column();
    }

    @Override
    public long cutoff() {
        return config.aging.cutoff(nowMillis);
    }

    @Override
    public RangeCursor cursor(byte[] start, byte[] end) {
        if (!version.tryPin()) {
            throw new IllegalStateException("the scan is closed");
        }
        return new RangeCursor(reads, version, sequence, config, nowMillis, start, end);
    }

    @Override
    public Function<Entry, byte[]> newResolver() {
        PointReader reader = reads.newReader();
        return operand -> ReadPath.resolve(
                reader.bind(config, operand.sequence, PointReader.TIMELESS), version, operand.copyKey());
    }

    @Override
    public void count(long rows, double columnShare) {
        if (!begun.getAndSet(true)) {
            reads.meter.scan(config.id);
        }
        reads.meter.scanned(config.id, rows, columnShare);
    }

    @Override
    public Version version() {
        return version;
    }

    @Override
    public void release() {
        reads.versions.unpin(version);
    }
}
