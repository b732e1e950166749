package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.kernel.Selection;

/**
 * Value {@code i} is {@code first + i * step}, wrapping around.
 *
 * <pre>
 * signed varint  first
 * signed varint  step
 * </pre>
 */
public final class LinearColumn extends IntColumn {
    private static final int STRETCH = 512;

    final long first;
    final long step;

    LinearColumn(ByteScanner in, int size) {
        this(size, in.getSignedVarint(), in.getSignedVarint());
    }

    LinearColumn(int size, long first, long step) {
        super(size);
        this.first = first;
        this.step = step;
    }

    public static boolean fits(long[] values, int size) {
        long step = size > 1 ? values[1] - values[0] : 0;
        for (int from = 2; from < size; from += STRETCH) {
            // No branch in the inner loop, so that the compiler can use vectors.
            long deviation = 0;
            for (int i = from; i < Math.min(size, from + STRETCH); i++) {
                deviation |= values[i] - values[i - 1] - step;
            }
            if (deviation != 0) {
                return false;
            }
        }
        return true;
    }

    static IntPlan plan(long[] values, int size) {
        if (!fits(values, size)) {
            throw new IllegalArgumentException("the values are not a fixed step apart");
        }
        return planFitting(values, size);
    }

    public static IntPlan planFitting(long[] values, int size) {
        long first = size > 0 ? values[0] : 0;
        return plan(first, size > 1 ? values[1] - first : 0);
    }

    public static IntPlan planConstant(long value) {
        return plan(value, 0);
    }

    private static IntPlan plan(long first, long step) {
        return IntPlan.of(IntEncoding.LINEAR, EncodingPlan.signed(first), EncodingPlan.signed(step));
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.LINEAR;
    }

    @Override
    public long get(int index) {
        return first + index * step;
    }

    @Override
    public void decode(int from, int count, long[] out) {
        long value = get(from);
        for (int i = 0; i < count; i++, value += step) {
            out[i] = value;
        }
    }

    @Override
    void keepBetween(long low, long high, Selection selection) {
        if (step != 0) {
            super.keepBetween(low, high, selection);
        } else if (first < low || first > high) {
            selection.selectNone(size);
        }
    }

    @Override
    public String toString() {
        return step == 0 ? "constant" : "linear";
    }

    @Override
    public int lowerBound(long value, byte[] scratch) {
        if (size == 0 || value <= first) {
            return 0;
        }
        if (value > get(size - 1)) {
            return size;
        }
        return (int) Long.divideUnsigned(value - first - 1, step) + 1;
    }
}
