package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A column of 64-bit words, compared as signed numbers. Arrays that it fills need {@link Selection#MAX_ROWS} places.
 *
 * <pre>
 * marks          nulls
 * signed varint  min
 * varint         max - min
 * u8             form    0 a null repeats a neighbour; 1 the values ascend and none is null; 2 nulls are left out;
 *                        3 they are, and the values are a {@link LossyColumn}
 * column         values
 * </pre>
 */
public final class WordColumn extends TypedColumn {
    public static final int ANY_ORDER = 0;
    public static final int SORTED = 1;
    public static final int WITHOUT_NULLS = 2;
    public static final int LOSSY = 3;

    /** An empty scratch array suffices: only lanes need one to search, and a table's column never has them. */
    private static final byte[] NO_SCRATCH = {};

    private static final int NEAR_ROWS = 2;

    private final long min;
    private final long max;
    private final boolean sorted;
    private final IntColumn stored;
    private final IntColumn values;

    /** What all values add up to, if that is known apart from them; or else NaN. */
    private final double wholeSum;

    public WordColumn(ByteScanner in, int size) {
        super(in, size);
        min = in.getSignedVarint();
        max = min + in.getVarint();
        int form = in.getCount(LOSSY);
        sorted = form == SORTED;
        int count = form >= WITHOUT_NULLS ? size - nulls.count : size;
        stored = form == LOSSY ? new LossyColumn(in, count) : IntColumn.read(in, count);
        values = spread(stored);
        wholeSum = stored instanceof LossyColumn lossy ? lossy.sum() : Double.NaN;
    }

    /** Makes a column with the nulls of another, and these words for its other rows. */
    private WordColumn(WordColumn other, long[] words, double wholeSum) {
        super(other);
        this.wholeSum = wholeSum;
        MinMax bounds = MinMax.of(words, words.length);
        min = bounds.least();
        max = bounds.greatest();
        sorted = false;
        ByteSink out = new ByteSink();
        IntPlan.smallest(words, words.length, IntEncoding.RUN_LENGTH).writeTo(out);
        stored = IntColumn.read(new ByteScanner(out.array(), 0, out.size()), words.length);
        values = spread(stored);
    }

    private IntColumn spread(IntColumn present) {
        return present.size == size()
                ? present
                : new PatchedColumn(nulls, present, new LinearColumn(nulls.count, min, 0));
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

    /**
     * Sums the selected words as doubles. The selection must have no nulls. For all values of a lossy column, it gives
     * the sum of those that were written.
     */
    public double sumOfDoubles(Selection selection) {
        return !Double.isNaN(wholeSum) && selection.count() == stored.size ? wholeSum : values.sumOfDoubles(selection);
    }

    /** The farthest that any of its doubles may be from the one that was written. */
    public double maxError() {
        return stored instanceof LossyColumn lossy ? lossy.maxError() : 0;
    }

    /**
     * Makes a column of how far each double may be from the one that was written. If it is {@code forSums}, the sum of
     * all its values is how wrong that of all the doubles may be.
     */
    public WordColumn errors(boolean forSums) {
        LossyColumn lossy = lossy();
        long[] words = new long[size() - nulls.count];
        Arrays.setAll(words, index -> Doubles.toWord(lossy == null ? 0 : lossy.errorOf(index)));
        return isAllNull()
                ? this
                : new WordColumn(this, words, forSums && lossy != null ? lossy.sumError() : Double.NaN);
    }

    /** The values that are not null, if some may differ from those that were written. */
    public @Nullable LossyColumn lossy() {
        return stored instanceof LossyColumn lossy ? lossy : null;
    }

    /** A row's index among the values that are not null. It must not be null itself. */
    public int indexAmongValues(int row) {
        return hasNulls() ? ~nulls.locate(row) : row;
    }

    @Override
    public String encoding() {
        return isAllNull() ? "null" : stored.toString();
    }
}
