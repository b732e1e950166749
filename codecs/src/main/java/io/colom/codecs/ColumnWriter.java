package io.colom.codecs;

import org.jspecify.annotations.Nullable;

/** Encodes {@link TypedColumn}s of at least one row. Reusable, by one thread. */
public final class ColumnWriter {
    private final Effort effort;
    private long[] flags = {};
    private @Nullable StringsWriter strings;

    /** How hard to try. */
    public enum Effort {
        /** Bit-packing and dictionaries of strings, for columns that are made in order to be scanned. */
        QUICK,
        /** Every encoding that is filtered without being decoded. */
        ENCODE,
        /** Symbol tables and LZ4 too. */
        COMPRESS;

        IntPlan plan(long[] values, int size, boolean doubles) {
            if (this == QUICK) {
                return IntPlan.smallest(values, size, IntEncoding.FRAME_OF_REFERENCE);
            }
            return doubles ? IntChooser.forDoubles(values, size) : IntChooser.forIntegers(values, size);
        }
    }

    public ColumnWriter(Effort effort) {
        this.effort = effort;
    }

    /**
     * Writes as many words as {@code nulls} has rows, and overwrites those that it selects.
     *
     * @param doubles whether they are the {@linkplain Doubles words of doubles}
     */
    public void writeWords(long[] values, Selection nulls, boolean doubles, ByteSink out) {
        int size = nulls.size();
        writeNulls(nulls, out);
        if (!nulls.isEmpty()) {
            repeatNeighbours(values, nulls);
        }
        long min = values[0];
        long max = values[0];
        for (int i = 1; i < size; i++) {
            min = Math.min(min, values[i]);
            max = Math.max(max, values[i]);
        }
        WordColumn.writeBounds(min, max, nulls.isEmpty() && WordColumn.isSorted(values, size), out);
        effort.plan(values, size, doubles).writeTo(out);
    }

    /**
     * Writes strings, which must be empty where they are null.
     *
     * @param column tells the columns apart, since what is learned from one batch serves the next
     */
    public void writeStrings(int column, StringList values, Selection nulls, ByteSink out) {
        StringsWriter writer = strings == null ? new StringsWriter(effort) : strings;
        strings = writer;
        writeNulls(nulls, out);
        writer.write(column, values, out);
    }

    private void writeNulls(Selection nulls, ByteSink out) {
        if (nulls.isEmpty() || nulls.isAll()) {
            LinearColumn.planConstant(nulls.isEmpty() ? 0 : 1).writeTo(out);
            return;
        }
        if (flags.length == 0) {
            flags = new long[Selection.MAX_ROWS];
        }
        for (int i = 0; i < nulls.size(); i++) {
            flags[i] = nulls.contains(i) ? 1 : 0;
        }
        effort.plan(flags, nulls.size(), false).writeTo(out);
    }

    /** So a null neither widens the range nor breaks a run. */
    private static void repeatNeighbours(long[] values, Selection nulls) {
        int first = 0;
        while (first < nulls.size() && nulls.contains(first)) {
            first++;
        }
        long neighbour = first < nulls.size() ? values[first] : 0;
        for (int i = 0; i < nulls.size(); i++) {
            neighbour = nulls.contains(i) ? neighbour : values[i];
            values[i] = neighbour;
        }
    }
}
