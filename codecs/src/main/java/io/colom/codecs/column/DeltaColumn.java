package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.kernel.Scratch;
import io.colom.codecs.kernel.Selection;

/**
 * Differences between neighbours, with every 32nd value kept whole so that a read sums at most 31 of them.
 *
 * <pre>
 * column  anchors  values 0, 32, 64, ...
 * column  deltas   value[i + 1] - value[i], wrapping around; one fewer than there are values
 * </pre>
 */
public final class DeltaColumn extends IntColumn {
    private static final int STRIDE = 32;

    private final PackedColumn anchors;
    private final PackedColumn deltas;

    DeltaColumn(ByteScanner in, int size) {
        super(size);
        anchors = PackedColumn.readPart(in, Math.ceilDiv(size, STRIDE));
        deltas = PackedColumn.readPart(in, Math.max(0, size - 1));
    }

    public static IntPlan plan(long[] values, int size) {
        long[] anchors = new long[Math.ceilDiv(size, STRIDE)];
        for (int i = 0; i < anchors.length; i++) {
            anchors[i] = values[i * STRIDE];
        }
        long[] deltas = new long[Math.max(0, size - 1)];
        for (int i = 0; i < deltas.length; i++) {
            deltas[i] = values[i + 1] - values[i];
        }
        IntPlan anchorPlan = PackedColumn.planPart(anchors, anchors.length);
        IntPlan deltaPlan = PackedColumn.planPart(deltas, deltas.length);
        return new IntPlan(IntEncoding.DELTA, anchorPlan.sizeBytes() + deltaPlan.sizeBytes(), out -> {
            anchorPlan.writeTo(out);
            deltaPlan.writeTo(out);
        });
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.DELTA;
    }

    @Override
    public long get(int index) {
        long value = anchors.get(index / STRIDE);
        for (int i = index - index % STRIDE; i < index; i++) {
            value += deltas.get(i);
        }
        return value;
    }

    @Override
    public void decode(int from, int count, long[] out) {
        if (count == 0) {
            return;
        }
        deltas.decode(from, count - 1, out);
        accumulate(get(from), count, out);
    }

    @Override
    void decodeAll(long[] out, Scratch scratch) {
        if (size > 0) {
            deltas.decodeSums(anchors.get(0), out, scratch);
        }
    }

    static void accumulate(long first, int count, long[] out) {
        long value = first;
        for (int i = 0; i < count; i++) {
            long delta = out[i];
            out[i] = value;
            value += delta;
        }
    }

    /** Filters stretch by stretch: an anchor and the width of the deltas bound the values up to the next anchor. */
    @Override
    void keepBetween(long low, long high, Selection selection) {
        double least = STRIDE * Math.min(0, (double) deltas.floor());
        double greatest = STRIDE * Math.max(0, (double) deltas.floor() + Math.scalb(1.0, deltas.width()));
        BoundsFilter filter = new BoundsFilter(this, low, high, selection);
        for (int anchor = 0; anchor < anchors.size; anchor++) {
            filter.add(Math.min(size, (anchor + 1) * STRIDE), anchors.get(anchor), least, greatest);
        }
        filter.finish();
    }

    @Override
    public int lowerBound(long value, byte[] scratch) {
        int anchor = anchors.lowerBound(value, scratch) - 1;
        if (anchor < 0) {
            return 0;
        }
        int index = anchor * STRIDE;
        long current = anchors.get(anchor);
        while (current < value && ++index < size) {
            current += deltas.get(index - 1);
        }
        return index;
    }
}
