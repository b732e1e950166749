package io.colom.codecs.column;

import io.colom.codecs.kernel.Selection;
import io.colom.codecs.kernel.WarmKernels;

/**
 * Filters a column by a range, where its encoding gives bounds for each stretch of rows, as a zone map would. A stretch
 * that lies wholly inside or outside the range is decided without being decoded.
 */
final class BoundsFilter {
    /** The greatest distance from an origin that is trusted, since doubles hold it to within one. */
    private static final double MAX_DISTANCE = 0x1p50;

    /** The greatest magnitude of an origin that is trusted. Beyond it, values may have wrapped around. */
    private static final double MAX_ORIGIN = 0x1p63 - 0x1p52;

    private final IntColumn column;
    private final long low;
    private final long high;
    private final Selection selection;

    /** The first row of the next stretch, and the first of the undecided rows before it. */
    private int position;

    private int undecided;

    BoundsFilter(IntColumn column, long low, long high, Selection selection) {
        this.column = column;
        this.low = low;
        this.high = high;
        this.selection = selection;
    }

    /** Adds the stretch of rows up to {@code end}, whose distances from {@code origin} lie between two bounds. */
    void add(int end, long origin, double leastDistance, double greatestDistance) {
        if (leastDistance > -MAX_DISTANCE
                && greatestDistance < MAX_DISTANCE
                && Math.abs((double) origin) < MAX_ORIGIN) {
            long least = origin + (long) leastDistance - 2;
            long greatest = origin + (long) greatestDistance + 2;
            boolean outside = greatest < low || least > high;
            if (outside || (least >= low && greatest <= high)) {
                finish();
                undecided = end;
                if (outside) {
                    selection.removeRange(position, end);
                }
            }
        }
        position = end;
    }

    /** Decodes and tests the rows that are still undecided. */
    void finish() {
        long[] values = selection.scratch().values();
        if (undecided == 0 && position == column.size && low <= high) {
            column.decodeAll(values, selection.scratch());
            WarmKernels.FOR_BATCHES.get().keepWords(values, column.size, low, high - low, selection.edit());
            return;
        }
        if (undecided < position) {
            column.decode(undecided, position - undecided, values);
        }
        long[] bits = selection.edit();
        for (int row = undecided; row < position; row++) {
            long value = values[row - undecided];
            bits[row >>> 6] &= ~((value < low || value > high ? 1L : 0L) << row);
        }
    }
}
