package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.kernel.BitPacking;
import io.colom.codecs.kernel.Scratch;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.function.LongPredicate;

/**
 * A column stored as two: most values, and the patches that would have spoiled their encoding. Neither has a gap for
 * the other's rows.
 *
 * <pre>
 * marks   patched  the rows that the patches fill
 * column  main     the values of the other rows
 * column  patches
 *
 * {0, 0, 95, 0} is row 2 marked, main {0, 0, 0}, patches {95}
 * </pre>
 */
public final class PatchedColumn extends IntColumn {
    private final RankedBitmap patched;
    private final IntColumn main;
    private final IntColumn patches;

    /** Plans one side of a patched column: the main values or the patches. */
    @FunctionalInterface
    public interface Planner {
        EncodingPlan plan(long[] values, int size);
    }

    PatchedColumn(RankedBitmap patched, IntColumn main, IntColumn patches) {
        super(patched.size);
        this.patched = patched;
        this.main = main;
        this.patches = patches;
    }

    static PatchedColumn open(ByteScanner in, int size) {
        RankedBitmap patched = new RankedBitmap(in, size);
        return new PatchedColumn(patched, IntColumn.read(in, size - patched.count), IntColumn.read(in, patched.count));
    }

    /** Plans the values that do not fit as patches; if all fit, gives the plan of the main column alone. */
    public static EncodingPlan planIfNeeded(
            long[] values, int size, LongPredicate fits, Planner main, Planner patches, PartChooser parts) {
        long[] bits = misfits(values, size, fits);
        return Arrays.stream(bits).allMatch(word -> word == 0)
                ? main.plan(values, size)
                : plan(values, size, bits, main, patches, parts);
    }

    public static IntPlan plan(
            long[] values, int size, LongPredicate fits, Planner main, Planner patches, PartChooser parts) {
        return plan(values, size, misfits(values, size, fits), main, patches, parts);
    }

    private static long[] misfits(long[] values, int size, LongPredicate fits) {
        long[] bits = new long[Math.ceilDiv(size, Long.SIZE)];
        for (int i = 0; i < size; i++) {
            bits[i >>> 6] |= (fits.test(values[i]) ? 0L : 1L) << i;
        }
        return bits;
    }

    /** Plans the values within a narrow span as the main column, and the outliers as its patches. */
    public static IntPlan planOutliers(
            long[] values, int size, boolean doubles, WordSample.Guess span, PartChooser parts) {
        Planner planner = (some, count) -> parts.plan(some, count, doubles);
        LongPredicate inside = value -> BitPacking.width(value - span.origin()) <= span.parameter();
        return plan(values, size, inside, planner, planner, parts);
    }

    private static IntPlan plan(
            long[] values, int size, long[] bits, Planner main, Planner patches, PartChooser parts) {
        int count = Arrays.stream(bits).mapToInt(Long::bitCount).sum();
        // Each value is stored in both arrays, to avoid a branch, so each array has a place to spare.
        long[] kept = new long[size - count + 1];
        long[] aside = new long[count + 1];
        for (int i = 0, rank = 0; i < size; i++) {
            kept[i - rank] = values[i];
            aside[rank] = values[i];
            rank += (int) (bits[i >>> 6] >>> i) & 1;
        }
        return IntPlan.of(
                IntEncoding.PATCHED,
                RankedBitmap.plan(bits, size, parts),
                main.plan(kept, size - count),
                patches.plan(aside, count));
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.PATCHED;
    }

    @Override
    public long get(int index) {
        int place = patched.locate(index);
        return place >= 0 ? patches.get(place) : main.get(~place);
    }

    @Override
    public void decode(int from, int count, long[] out) {
        int first = patched.rank(from);
        int left = patched.rank(from + count) - first;
        if (first < 0 || first > from || left < 0 || left > count) {
            throw new MalformedDataException("the marks of a column do not ascend");
        }
        main.decode(from - first, count - left, out);
        long word = 0;
        for (int i = count - 1; i >= 0 && left > 0; i--) {
            int row = from + i;
            word = i == count - 1 || row % Long.SIZE == Long.SIZE - 1 ? patched.word(row >>> 6) : word;
            out[i] = (word >>> row & 1) != 0 ? patches.get(first + --left) : out[i - left];
        }
    }

    @Override
    void decodeAll(long[] out, Scratch scratch) {
        long[] aside = scratch.entries();
        if (main.isConstant() || (patches.isConstant() && patched.count > size / 2)) {
            // As for a column that is mostly null: the other values are put among copies of the common one.
            (main.isConstant() ? patches : main).decodeAll(aside, scratch.inner());
            Arrays.fill(out, 0, size, (main.isConstant() ? main : patches).get(0));
            Selection others = scratch.part();
            patched.select(others);
            if (!main.isConstant()) {
                others.invert();
            }
            scatter(aside, others.bits(), out);
            return;
        }
        main.decodeAll(out, scratch.inner());
        patches.decodeAll(aside, scratch.inner());
        patched.select(scratch.part());
        long[] bits = scratch.part().bits();
        for (int row = size - 1, left = patched.count; left > 0; row--) {
            long isPatch = -(bits[row >>> 6] >>> row & 1);
            out[row] = (aside[left - 1] & isPatch) | (out[Math.max(0, row - left)] & ~isPatch);
            left += (int) isPatch;
        }
    }

    private static void scatter(long[] values, long[] bits, long[] out) {
        int next = 0;
        for (int i = 0; i < bits.length; i++) {
            for (long word = bits[i]; word != 0; word &= word - 1) {
                out[i * Long.SIZE + Long.numberOfTrailingZeros(word)] = values[next++];
            }
        }
    }

    @Override
    long sum(Selection selection) {
        Selection among = selection.scratch().undecided;
        Selection part = selection.scratch().part();
        patched.select(among);
        part.takeFrom(selection, among);
        long sum = patches.sum(part);
        among.invert();
        part.takeFrom(selection, among);
        return sum + main.sum(part);
    }

    @Override
    void keepBetween(long low, long high, Selection selection) {
        Selection among = selection.scratch().undecided;
        patched.select(among);
        keepBetween(patches, among, low, high, selection);
        among.invert();
        keepBetween(main, among, low, high, selection);
    }

    private static void keepBetween(IntColumn column, Selection among, long low, long high, Selection selection) {
        Selection part = selection.scratch().part();
        part.takeFrom(selection, among);
        if (!part.isEmpty()) {
            column.keepBetween(low, high, part);
            part.giveBack(selection, among);
        }
    }

    @Override
    public String toString() {
        return "patched " + main;
    }
}
