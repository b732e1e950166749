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
    private final Rules rules;
    private final long nowMillis;
    private final AtomicBoolean begun = new AtomicBoolean();

    ScanPin(ReadPath reads, Version version, long sequence, Rules rules, long nowMillis) {
        this.reads = reads;
        this.version = version;
        this.sequence = sequence;
        this.rules = rules;
        this.nowMillis = nowMillis;
    }

    TableScan open() {
        return new TableScan(rules.id, sequence, version.memtables(), version.tree(rules.id), this);
    }

    @Override
    public @Nullable TimeColumn timeColumn() {
        return rules.aging.column();
    }

    @Override
    public long cutoff() {
        return rules.aging.cutoff(nowMillis);
    }

    @Override
    public RangeCursor cursor(byte[] start, byte[] end) {
        if (!version.tryPin()) {
            throw new IllegalStateException("the scan is closed");
        }
        return new RangeCursor(reads, version, sequence, rules, nowMillis, start, end);
    }

    @Override
    public Function<Entry, byte[]> newResolver() {
        PointReader reader = reads.newReader();
        return operand -> ReadPath.resolve(
                reader.bind(rules, operand.sequence, PointReader.TIMELESS), version, operand.copyKey());
    }

    @Override
    public void count(long rows, double columnShare) {
        if (!begun.getAndSet(true)) {
            reads.meter.scan(rules.id);
        }
        reads.meter.scanned(rules.id, rows, columnShare);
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
