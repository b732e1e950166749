package io.colom.engine.scan;

import io.colom.records.Keys;
import java.util.BitSet;
import java.util.concurrent.atomic.LongAdder;

/** What one scan of a table has asked for so far: a range of keys, some fields, and a number of rows. Thread-safe. */
final class ScanFootprint {
    private final LongAdder rows = new LongAdder();
    private final BitSet fields = new BitSet();
    private byte[] start = Keys.END;
    private byte[] end = Keys.START;

    synchronized void addRange(byte[] from, byte[] to) {
        start = Keys.min(start, from);
        end = Keys.max(end, to);
    }

    synchronized void addFields(BitSet ids) {
        fields.or(ids);
    }

    void addRows(long count) {
        rows.add(count);
    }

    /** The start of the least range that holds all that were asked for. */
    synchronized byte[] start() {
        return start;
    }

    synchronized byte[] end() {
        return end;
    }

    synchronized BitSet fields() {
        return (BitSet) fields.clone();
    }

    /** The rows in the parts of runs that were opened. */
    long rows() {
        return rows.sum();
    }
}
