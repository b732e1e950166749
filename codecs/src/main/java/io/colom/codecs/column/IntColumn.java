package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.kernel.Kernels;
import io.colom.codecs.kernel.Scratch;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.kernel.WarmKernels;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.LongPredicate;

/**
 * Encoded 64-bit integers, read in place. A column is immutable and may be shared between threads.
 *
 * <p>On disk it is the number of its {@link IntEncoding} and that encoding's bytes; the container knows the size.
 *
 * <p>The methods that take a {@link Selection} or a {@link Scratch} are for columns no longer than a batch, and for
 * arrays as long as one. In this class they decode the values; an encoding that can avoid that overrides them.
 */
public abstract sealed class IntColumn
        permits LinearColumn,
                PackedColumn,
                DeltaColumn,
                RunLengthColumn,
                LecoColumn,
                LaneColumn,
                DictionaryColumn,
                BuffColumn,
                ScaledColumn,
                PolynomialColumn,
                PatchedColumn,
                AlpColumn,
                BitSplitColumn,
                LossyColumn,
                DeflatedColumn {
    /** How long the scratch array of {@link #lowerBound} must be. */
    public static final int SCRATCH_BYTES = Kernels.NODE_LANES * Long.BYTES;

    /** About how many values are decoded together in the time that it takes to read one alone. */
    private static final int VALUES_PER_GET = 24;

    /** So many packed codes are quicker to look for one after another than to test each row for. */
    private static final int FEW_CODES = 4;

    private static final Set<IntEncoding> ANY = EnumSet.allOf(IntEncoding.class);

    private static final Set<IntEncoding> OF_POSITIONS = EnumSet.of(
            IntEncoding.LINEAR,
            IntEncoding.BIT_PACKED,
            IntEncoding.FRAME_OF_REFERENCE,
            IntEncoding.LECO_FIXED,
            IntEncoding.POLYNOMIAL,
            IntEncoding.DEFLATED);

    final int size;

    IntColumn(int size) {
        this.size = size;
    }

    /** Opens the column of {@code size} values at the scanner's position, and moves the scanner past it. */
    public static IntColumn read(ByteScanner in, int size) {
        return read(in, size, ANY);
    }

    /**
     * Opens a column of positions, which is searched for each value read. Encodings that search for a value themselves
     * are refused, or the costs would multiply.
     */
    static IntColumn readPositions(ByteScanner in, int size) {
        return read(in, size, OF_POSITIONS);
    }

    static IntColumn read(ByteScanner in, int size, Set<IntEncoding> allowed) {
        IntEncoding encoding = IntEncoding.withNumber(in.getUnsignedByte());
        if (!allowed.contains(encoding)) {
            throw new MalformedDataException("this part of a column cannot be in encoding " + encoding.number());
        }
        in.descend();
        IntColumn column = encoding.read(in, size);
        in.ascend();
        return column;
    }

    public final int size() {
        return size;
    }

    public abstract IntEncoding encoding();

    public abstract long get(int index);

    /** Whether the encoding says that all values are the same. */
    public final boolean isConstant() {
        return this instanceof LinearColumn line && line.step == 0;
    }

    /** Copies {@code count} values, starting with the one at {@code from}, to the start of {@code out}. */
    public void decode(int from, int count, long[] out) {
        for (int i = 0; i < count; i++) {
            out[i] = get(from + i);
        }
    }

    /**
     * In a column sorted as signed numbers, the index of the first value that is at least {@code value}, or the size.
     *
     * @param scratch {@link #SCRATCH_BYTES} that the search may overwrite
     */
    public int lowerBound(long value, byte[] scratch) {
        return bisect(value, 0, size);
    }

    /** In a sorted column, the index of the first value that is greater than {@code value}, or the size. */
    final int upperBound(long value) {
        return value == Long.MAX_VALUE ? size : bisect(value + 1, 0, size);
    }

    /** Finds the lower bound of {@code value}, known to lie between {@code from} and {@code to}, both included. */
    final int bisect(long value, int from, int to) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (get(middle) < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    void decodeAll(long[] out, Scratch scratch) {
        decode(0, size, out);
    }

    final boolean isCheaperOneByOne(int count) {
        return count * VALUES_PER_GET < size;
    }

    /** Copies the selected values to the start of {@code out}. */
    void gather(Selection selection, long[] out) {
        int count = selection.count();
        if (isCheaperOneByOne(count)) {
            int[] rows = selection.rows();
            for (int i = 0; i < count; i++) {
                out[i] = get(rows[i]);
            }
        } else {
            decodeAll(out, selection.scratch());
            if (count < size) {
                WarmKernels.FOR_BATCHES.get().compact(out, size, selection.bits());
            }
        }
    }

    void gatherRoughly(Selection selection, double tolerance, long[] out) {
        gather(selection, out);
    }

    /** Narrows a selection to the values from {@code low} to {@code high}, both included. */
    void keepBetween(long low, long high, Selection selection) {
        if (low > high) {
            selection.selectNone(size);
        } else if (isCheaperOneByOne(selection.count())) {
            testEach(value -> value >= low && value <= high, selection);
        } else {
            long[] values = selection.scratch().values();
            decodeAll(values, selection.scratch());
            WarmKernels.FOR_BATCHES.get().keepWords(values, size, low, high - low, selection.edit());
        }
    }

    void keepWhere(LongPredicate test, Selection selection) {
        testEach(test, selection);
    }

    private void testEach(LongPredicate test, Selection selection) {
        long[] values = selection.scratch().values();
        gather(selection, values);
        long[] bits = selection.edit();
        int next = 0;
        for (int i = 0; i < bits.length; i++) {
            long kept = 0;
            for (long word = bits[i]; word != 0; word &= word - 1) {
                kept |= test.test(values[next++]) ? word & -word : 0;
            }
            bits[i] = kept;
        }
    }

    /** Filters a column of dictionary codes, testing each of the {@code entries} possible codes only once. */
    final void keepCodes(int entries, IntPredicate test, Selection selection) {
        Selection passed = selection.scratch().passed;
        passed.selectNone(entries);
        for (int code = 0; code < entries; code++) {
            if (test.test(code)) {
                passed.add(code);
            }
        }
        int count = passed.count();
        if (count == 0) {
            selection.selectNone(size);
        } else if (count <= FEW_CODES
                && passed.rows()[count - 1] - passed.rows()[0] >= count
                && this instanceof PackedColumn) {
            Selection others = selection.scratch().undecided;
            Selection equal = selection.scratch().part();
            others.copyFrom(selection);
            for (int i = 0; i < count; i++) {
                equal.copyFrom(selection);
                keepBetween(passed.rows()[i], passed.rows()[i], equal);
                others.andNot(equal);
            }
            selection.andNot(others);
        } else if (passed.rows()[count - 1] - passed.rows()[0] >= count) {
            // Not keepWhere: if these codes had a dictionary of their own, it would overwrite what has passed.
            testEach(code -> passed.contains((int) code), selection);
        } else if (count < entries) {
            keepBetween(passed.rows()[0], passed.rows()[count - 1], selection);
        }
    }

    /** Gives the greatest or the least selected value. The selection must not be empty. */
    long extreme(boolean greatest, Selection selection) {
        long[] values = selection.scratch().values();
        gather(selection, values);
        long best = values[0];
        for (int i = 1, count = selection.count(); i < count; i++) {
            best = better(greatest, best, values[i]);
        }
        return best;
    }

    static long better(boolean greatest, long a, long b) {
        return greatest ? Math.max(a, b) : Math.min(a, b);
    }

    /** Sums the selected values, modulo 2^64. */
    long sum(Selection selection) {
        if (selection.isEmpty()) {
            return 0;
        } else if (isConstant()) {
            return get(0) * selection.count();
        }
        long[] values = selection.scratch().values();
        gather(selection, values);
        long sum = 0;
        for (int i = 0, count = selection.count(); i < count; i++) {
            sum += values[i];
        }
        return sum;
    }

    /** See {@link WordColumn#gatherUnits}. */
    double gatherUnits(Selection selection, long[] out) {
        return 0;
    }

    double sumOfDoubles(Selection selection) {
        long[] words = selection.scratch().values();
        gather(selection, words);
        double sum = 0;
        for (int i = 0, count = selection.count(); i < count; i++) {
            sum += Doubles.fromWord(words[i]);
        }
        return sum;
    }

    /** Names the encoding, for people. */
    @Override
    public String toString() {
        return encoding().name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
