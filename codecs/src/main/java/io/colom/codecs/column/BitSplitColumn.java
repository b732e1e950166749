package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.kernel.Scratch;

/**
 * Words cut into high and low bits, because the sign, exponent and first bits of measured doubles take few values, and
 * the rest is noise.
 *
 * <pre>
 * u8      shift  0 to 63
 * column  highs  value &gt;&gt; shift, in any encoding
 * column  lows   the other bits
 * </pre>
 */
public final class BitSplitColumn extends IntColumn {
    private final int shift;
    private final IntColumn highs;
    private final PackedColumn lows;

    BitSplitColumn(ByteScanner in, int size) {
        super(size);
        shift = in.getCount(Long.SIZE - 1);
        highs = IntColumn.read(in, size);
        lows = PackedColumn.readPart(in, size);
    }

    public static IntPlan plan(long[] values, int size, int shift, PartChooser parts) {
        long[] highs = new long[size];
        long[] lows = new long[size];
        for (int i = 0; i < size; i++) {
            highs[i] = values[i] >> shift;
            lows[i] = values[i] & ~(-1L << shift);
        }
        return IntPlan.of(
                IntEncoding.BIT_SPLIT,
                EncodingPlan.varint(shift),
                parts.integers(highs, size),
                PackedColumn.planPart(lows, size));
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.BIT_SPLIT;
    }

    @Override
    public long get(int index) {
        return highs.get(index) << shift | lows.get(index);
    }

    @Override
    public void decode(int from, int count, long[] out) {
        highs.decode(from, count, out);
        for (int i = 0; i < count; i++) {
            out[i] = out[i] << shift | lows.get(from + i);
        }
    }

    @Override
    void decodeAll(long[] out, Scratch scratch) {
        long[] rest = scratch.entries();
        highs.decodeAll(out, scratch.inner());
        lows.decodeAll(rest, scratch.inner());
        for (int i = 0; i < size; i++) {
            out[i] = out[i] << shift | rest[i];
        }
    }
}
