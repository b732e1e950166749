package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.function.LongPredicate;

/**
 * A column of 64-bit words, compared as signed numbers. Arrays that it fills need {@link Selection#MAX_ROWS} places.
 *
 * <pre>
 * marks          nulls
 * signed varint  min
 * varint         max - min
 * u8             form    0 a null repeats a neighbour; 1 the values ascend and none is null; 2 nulls are left out
 * column         values
 * </pre>
 */
public final class WordColumn extends TypedColumn {
    public static final int ANY_ORDER = 0;
    public static final int SORTED = 1;
    public static final int WITHOUT_NULLS = 2;

    /** An empty scratch array suffices: only lanes need one to search, and a table's column never has them. */
    private static final byte[] NO_SCRATCH = {};

    private static final int NEAR_ROWS = 2;

    private final long min;
    private final long max;
    private final boolean sorted;
    private final IntColumn stored;
    private final IntColumn values;

    public WordColumn(ByteScanner in, int size) {
        super(in, size);
        min = in.getSignedVarint();
        max = min + in.getVarint();
        int form = in.getCount(WITHOUT_NULLS);
        sorted = form == SORTED;
        stored = IntColumn.read(in, form == WITHOUT_NULLS ? size - nulls.count : size);
        values = form == WITHOUT_NULLS
                ? new PatchedColumn(nulls, stored, new LinearColumn(nulls.count, min, 0))
                : stored;
    }

    public static void writeBounds(long min, long max, int form, ByteSink out) {
        out.putSignedVarint(min).putVarint(max - min).putByte(form);
    }

    public static boolean isSorted(long[] values, int size) {
        for (int i = 1; i < size; i++) {
            if (values[i] < values[i - 1]) {
                return false;
            }
        }
        return true;
    }

    /** The least value of all rows that are not null. */
    public long min() {
        return min;
    }

    public long max() {
        return max;
    }

    /** Whether the values ascend, with no null among them. */
    public boolean isSorted() {
        return sorted;
    }

    /** In a sorted column, the first row whose value is at least this, or the size. */
    public int lowerBound(long value) {
        if (value <= min || value > max) {
            return value <= min ? 0 : size();
        }
        return Math.clamp(values.lowerBound(value, NO_SCRATCH), 0, size());
    }

    /** In a sorted column, the first row whose value is greater than this, or the size. */
    int upperBound(long value) {
        return value >= max ? size() : lowerBound(value + 1);
    }

    /** Finds the upper bound of a value in a sorted column, where that is at least {@code from} and likely near it. */
    public int upperBound(long value, int from) {
        for (int row = from; row < Math.min(size(), from + NEAR_ROWS); row++) {
            if (values.get(row) > value) {
                return row;
            }
        }
        return upperBound(value);
    }

    /** Binds a reader to this column's values, for reading many rows in sequence. */
    public void bind(IntReader reader) {
        reader.bind(values);
    }

    public long get(int row) {
        return values.get(row);
    }

    /** Keeps the rows whose value lies from {@code low} to {@code high}, both included. */
    public void keepBetween(long low, long high, Selection selection) {
        if (low > high || low > max || high < min) {
            selection.selectNone(size());
        } else if (sorted) {
            selection.keepRange(lowerBound(low), upperBound(high));
        } else {
            dropNulls(selection);
            if ((low > min || high < max) && !selection.isEmpty()) {
                values.keepBetween(low > min ? low : Long.MIN_VALUE, high < max ? high : Long.MAX_VALUE, selection);
            }
        }
    }

    /**
     * Keeps the rows where the sign of this value minus the other's lies from {@code lowSign} to {@code highSign}, if
     * the columns' bounds or codes can tell. Otherwise it gives false, and has dropped only the rows with a null.
     */
    public boolean keepCompared(WordColumn other, int lowSign, int highSign, Selection selection) {
        dropNulls(selection);
        other.dropNulls(selection);
        if (Long.compare(max, other.min) < lowSign || Long.compare(min, other.max) > highSign) {
            selection.selectNone(size());
        }
        if (selection.isEmpty()
                || (Long.compare(min, other.max) >= lowSign && Long.compare(max, other.min) <= highSign)) {
            return true;
        }
        return values instanceof PackedColumn left
                && other.values instanceof PackedColumn right
                && left.keepCompared(right, lowSign, highSign, selection);
    }

    public void keepAnyOf(long[] sortedDistinct, Selection selection) {
        int first = Arrays.binarySearch(sortedDistinct, min);
        int last = Arrays.binarySearch(sortedDistinct, max);
        int from = first < 0 ? -first - 1 : first;
        int to = last < 0 ? -last - 1 : last + 1;
        if (from >= to) {
            selection.selectNone(size());
            return;
        }
        keepBetween(sortedDistinct[from], sortedDistinct[to - 1], selection);
        if (sortedDistinct[to - 1] - sortedDistinct[from] != to - 1L - from && !selection.isEmpty()) {
            values.keepWhere(value -> Arrays.binarySearch(sortedDistinct, from, to, value) >= 0, selection);
        }
    }

    /** Whether {@link #keepWhere} applies its test only once for each run of equal values. */
    public boolean hasRuns() {
        return values instanceof RunLengthColumn runs && runs.repeats();
    }

    /** Keeps the rows whose value passes a test, which may also be applied to other values within the bounds. */
    public void keepWhere(LongPredicate test, Selection selection) {
        dropNulls(selection);
        if (!selection.isEmpty()) {
            values.keepWhere(test, selection);
        }
    }

    public void gather(Selection selection, long[] out) {
        values.gather(selection, out);
    }

    /** Gathers the words of doubles, which may be off by up to {@code tolerance} if that saves reading. */
    public void gatherRoughly(Selection selection, double tolerance, long[] out) {
        values.gatherRoughly(selection, tolerance, out);
        for (int i = selection.count() - 1; i >= 0; i--) {
            out[i] = Math.max(min, Math.min(max, out[i]));
        }
    }

    /** Gives the least selected value. The selection must have rows, and no nulls. */
    public long least(Selection selection) {
        return selection.isAll() ? min : values.extreme(false, selection);
    }

    public long greatest(Selection selection) {
        return selection.isAll() ? max : values.extreme(true, selection);
    }

    /** Sums the selected words, modulo 2^64. The selection must have no nulls. */
    public long sum(Selection selection) {
        return values.sum(selection);
    }

    /**
     * Gathers doubles as whole numbers of a decimal unit, if all are stored so and none is null, and gives how many
     * units make one. Otherwise it gives zero. The numbers of a batch add up without overflow.
     */
    public double gatherUnits(Selection selection, long[] out) {
        return hasNulls() ? 0 : values.gatherUnits(selection, out);
    }

    /** Sums the selected words as doubles. The selection must have no nulls. */
    public double sumOfDoubles(Selection selection) {
        return values.sumOfDoubles(selection);
    }

    @Override
    public String encoding() {
        return isAllNull() ? "null" : stored.toString();
    }
}
