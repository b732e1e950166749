package io.colom;

import io.colom.engine.scan.ColumnUsage;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How one column of a table is stored in VEST. Immutable. Rows in memtables and SSTables are not split into columns,
 * and do not count.
 */
public final class ColumnStats {
    private final String name;
    private final long sizeBytes;
    private final double errorBound;
    private final Map<String, Long> rowsByEncoding = new LinkedHashMap<>();

    ColumnStats(String name, ColumnUsage usage) {
        this.name = name;
        sizeBytes = usage.sizeBytes();
        errorBound = usage.maxError();
        usage.rowsByEncoding().entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .forEach(entry -> rowsByEncoding.put(entry.getKey(), entry.getValue()));
    }

    /** The column's name. */
    public String name() {
        return name;
    }

    /** What it takes on disk. */
    public long bytes() {
        return sizeBytes;
    }

    /** The farthest that any of its stored values may be from the one that was written: zero, unless it is lossy. */
    public double errorBound() {
        return errorBound;
    }

    /** How many stored rows, overwritten ones too, are in each encoding; most first. The names are for people. */
    public Map<String, Long> rowsByEncoding() {
        return Collections.unmodifiableMap(rowsByEncoding);
    }

    @Override
    public String toString() {
        return name + ": " + sizeBytes + " bytes " + rowsByEncoding;
    }
}
