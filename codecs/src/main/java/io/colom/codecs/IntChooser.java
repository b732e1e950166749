package io.colom.codecs;

import org.jspecify.annotations.Nullable;

/**
 * Chooses the encoding of a table's column. One pass over the values prices most encodings, and only those that may win
 * are planned. They are tried from the quickest to read, and a slower one must save an eighth.
 */
final class IntChooser {
    /** Under this, a column is too small for a slower encoding to be worth its header. */
    private static final int LEAST_SAVING_BYTES = 16;

    private final long[] values;
    private final int size;
    private final long least;
    private final int width;
    private final int deltaWidth;
    private final int runs;
    private IntPlan best;

    private IntChooser(long[] values, int size) {
        this.values = values;
        this.size = size;
        long low = values[0];
        long high = values[0];
        long leastDelta = Long.MAX_VALUE;
        long greatestDelta = Long.MIN_VALUE;
        long changes = 0;
        for (int i = 1; i < size; i++) {
            long delta = values[i] - values[i - 1];
            low = Math.min(low, values[i]);
            high = Math.max(high, values[i]);
            leastDelta = Math.min(leastDelta, delta);
            greatestDelta = Math.max(greatestDelta, delta);
            changes += (delta | -delta) >>> 63;
        }
        least = low;
        width = BitPacking.width(high - low);
        deltaWidth = BitPacking.width(greatestDelta - leastDelta);
        runs = (int) changes + 1;
        best = PackedColumn.plan(
                low == 0 ? IntEncoding.BIT_PACKED : IntEncoding.FRAME_OF_REFERENCE, values, size, low, width);
    }

    static IntPlan forIntegers(long[] values, int size) {
        if (LinearColumn.fits(values, size)) {
            return LinearColumn.planFitting(values, size);
        }
        IntChooser chooser = new IntChooser(values, size);
        long step = ScaledColumn.stepOf(values, size, chooser.least);
        if (step > 1) {
            return ScaledColumn.plan(values, size, chooser.least, step, steps -> forIntegers(steps, size));
        }
        return chooser.choose();
    }

    static IntPlan forDoubles(long[] words, int size) {
        if (LinearColumn.fits(words, size)) {
            return LinearColumn.planFitting(words, size);
        }
        IntChooser chooser = new IntChooser(words, size);
        chooser.consider(BuffPlanner.plan(words, size));
        return chooser.choose();
    }

    private IntPlan choose() {
        // A dictionary wins only if its codes are narrower than what it competes with.
        int bestWidth = (int) (best.sizeBytes() * Byte.SIZE / size);
        int maxEntries = Math.min(size / 4, 1 << Math.clamp(bestWidth * 7L / 8, 0, 12));
        if (bestWidth > Byte.SIZE / 2) {
            consider(DictionaryColumn.tryPlan(values, size, maxEntries));
        }
        if (mayWin((long) runs * (width + BitPacking.width(size)))) {
            consider(RunLengthColumn.plan(values, size));
        }
        // Errors from a line are seldom more than a bit narrower than the steps between values.
        if (mayWin((long) size * Math.min(deltaWidth - 1, width)) || isSorted()) {
            consider(LecoPlanner.planFixed(values, size));
        }
        if (mayWin((long) size * deltaWidth)) {
            consider(DeltaColumn.plan(values, size));
        }
        return best;
    }

    private boolean isSorted() {
        return WordColumn.isSorted(values, size);
    }

    private boolean mayWin(long bits) {
        return bits / Byte.SIZE + Math.max(LEAST_SAVING_BYTES, best.sizeBytes() / 8) <= best.sizeBytes();
    }

    private void consider(@Nullable IntPlan plan) {
        if (plan != null && mayWin(plan.sizeBytes() * Byte.SIZE)) {
            best = plan;
        }
    }
}
