package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.kernel.Scratch;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.kernel.WarmKernels;

/**
 * The words of doubles as decimal numbers in any integer encoding, after ALP. Where ALP would make an exception of a
 * value that is only a few units in the last place off, this keeps the difference.
 *
 * <pre>
 * u8      digits     after the point, 0 to 18
 * u8      single     1 if the quotient is rounded to a float
 * column  numbers    at most 2^52 from zero
 * column  residuals
 *
 * value = the word of (number / 10^digits) + residual
 * {20.5, 0.1 + 0.2} is 1 digit, numbers {205, 3}, residuals {0, 1}
 * </pre>
 */
public final class AlpColumn extends IntColumn {
    private final DecimalScale scale;
    private final IntColumn numbers;
    private final IntColumn residuals;
    private final boolean exact;

    AlpColumn(ByteScanner in, int size) {
        super(size);
        scale = new DecimalScale(in.getCount(BuffColumn.MAX_DIGITS), in.getCount(1) == 1);
        numbers = IntColumn.read(in, size);
        residuals = IntColumn.read(in, size);
        exact = residuals.isConstant() && residuals.get(0) == 0;
    }

    public static IntPlan plan(long[] words, int size, DecimalScale scale, PartChooser parts) {
        long[] numbers = new long[size];
        long[] residuals = new long[size];
        for (int i = 0; i < size; i++) {
            numbers[i] = scale.numberOf(words[i]);
            residuals[i] = words[i] - scale.wordOf(numbers[i]);
        }
        return IntPlan.of(
                IntEncoding.ALP,
                EncodingPlan.varint(scale.digits()),
                EncodingPlan.varint(scale.single() ? 1 : 0),
                parts.integers(numbers, size),
                parts.integers(residuals, size));
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.ALP;
    }

    @Override
    public long get(int index) {
        return scale.wordOf(numbers.get(index)) + (exact ? 0 : residuals.get(index));
    }

    @Override
    public void decode(int from, int count, long[] out) {
        numbers.decode(from, count, out);
        toWords(out, count);
        for (int i = 0; i < count && !exact; i++) {
            out[i] += residuals.get(from + i);
        }
    }

    @Override
    void decodeAll(long[] out, Scratch scratch) {
        numbers.decodeAll(out, scratch.inner());
        if (scale.single()) {
            toWords(out, size);
        } else {
            WarmKernels.FOR_BATCHES.get().toDoubles(out, size, scale.factor());
        }
        if (!exact) {
            long[] differences = scratch.entries();
            residuals.decodeAll(differences, scratch.inner());
            for (int i = 0; i < size; i++) {
                out[i] += differences[i];
            }
        }
    }

    private void toWords(long[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = scale.wordOf(out[i]);
        }
    }

    @Override
    void keepBetween(long low, long high, Selection selection) {
        if (exact) {
            long end = high == Long.MAX_VALUE ? high : scale.leastReaching(high + 1);
            numbers.keepBetween(scale.leastReaching(low), end - 1, selection);
        } else {
            super.keepBetween(low, high, selection);
        }
    }

    @Override
    public String toString() {
        return "ALP";
    }
}
