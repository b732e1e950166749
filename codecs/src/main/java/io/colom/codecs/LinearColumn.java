package io.colom.codecs;

/**
 * Value {@code i} is {@code first + i * step}, wrapping around.
 *
 * <pre>
 * signed varint  first
 * signed varint  step
 * </pre>
 */
final class LinearColumn extends IntColumn {
    final long first;
    final long step;

    LinearColumn(ByteScanner in, int size) {
        super(size);
        first = in.getSignedVarint();
        step = in.getSignedVarint();
    }

    static boolean fits(long[] values, int size) {
        for (int i = 2; i < size; i++) {
            if (values[i] - values[i - 1] != values[1] - values[0]) {
                return false;
            }
        }
        return true;
    }

    static IntPlan plan(long[] values, int size) {
        if (!fits(values, size)) {
            throw new IllegalArgumentException("the values are not a fixed step apart");
        }
        long first = size > 0 ? values[0] : 0;
        long step = size > 1 ? values[1] - first : 0;
        return new IntPlan(
                IntEncoding.LINEAR, 20, out -> out.putSignedVarint(first).putSignedVarint(step));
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
