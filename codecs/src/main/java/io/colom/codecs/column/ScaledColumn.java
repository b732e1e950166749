package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.kernel.Scratch;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Values that lie whole steps apart, such as whole seconds in microseconds, as counts of steps.
 *
 * <pre>
 * signed varint  base   the least value
 * varint         step   1 to 2^63 - 1
 * column         steps  (value - base) / step, in any encoding
 * </pre>
 */
public final class ScaledColumn extends IntColumn {
    private final long base;
    private final long step;
    private final IntColumn steps;

    ScaledColumn(ByteScanner in, int size) {
        super(size);
        base = in.getSignedVarint();
        step = in.getVarint();
        if (step <= 0) {
            throw new MalformedDataException("a scaled column has no step");
        }
        steps = IntColumn.read(in, size);
    }

    /**
     * Finds the greatest common divisor of the values' distances from the least. Stops early at 1, as most data does.
     */
    public static long stepOf(long[] values, int size, long least) {
        long step = 0;
        for (int i = 0; i < size && step != 1; i++) {
            long rest = values[i] - least;
            if (rest < 0) {
                return 1;
            }
            while (rest != 0 && (step == 0 || rest % step != 0)) {
                long remainder = step % rest;
                step = rest;
                rest = remainder;
            }
        }
        return Math.max(1, step);
    }

    static IntPlan plan(long[] values, int size) {
        long least = PackedColumn.least(values, size);
        return plan(values, size, least, stepOf(values, size, least), steps -> PackedColumn.planPart(steps, size));
    }

    public static IntPlan plan(long[] values, int size, long least, long step, Function<long[], EncodingPlan> planner) {
        long[] steps = new long[size];
        Arrays.setAll(steps, i -> (values[i] - least) / step);
        return IntPlan.of(
                IntEncoding.SCALED, EncodingPlan.signed(least), EncodingPlan.varint(step), planner.apply(steps));
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.SCALED;
    }

    @Override
    public long get(int index) {
        return base + step * steps.get(index);
    }

    @Override
    public void decode(int from, int count, long[] out) {
        steps.decode(from, count, out);
        scale(out, count);
    }

    @Override
    void decodeAll(long[] out, Scratch scratch) {
        steps.decodeAll(out, scratch);
        scale(out, size);
    }

    @Override
    void gather(Selection selection, long[] out) {
        steps.gather(selection, out);
        scale(out, selection.count());
    }

    @Override
    long sum(Selection selection) {
        return base * selection.count() + step * steps.sum(selection);
    }

    private void scale(long[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = base + step * out[i];
        }
    }

    @Override
    void keepBetween(long low, long high, Selection selection) {
        if (step == 1 || high < base) {
            super.keepBetween(low, high, selection);
        } else {
            steps.keepBetween(stepsToReach(low), Long.divideUnsigned(high - base, step), selection);
        }
    }

    @Override
    public int lowerBound(long value, byte[] scratch) {
        return step == 1 ? bisect(value, 0, size) : steps.lowerBound(stepsToReach(value), scratch);
    }

    private long stepsToReach(long value) {
        long whole = value <= base ? -1 : Long.divideUnsigned(value - base - 1, step);
        return whole == Long.MAX_VALUE ? whole : whole + 1;
    }

    @Override
    public String toString() {
        return "scaled " + steps;
    }
}
