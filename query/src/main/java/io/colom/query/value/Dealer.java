package io.colom.query.value;

import io.colom.codecs.kernel.Selection;
import java.util.Arrays;

/** Deals the rows of a batch into hands by the hash of their first columns, so that equal keys meet. For one thread. */
public final class Dealer {
    /** The rows of the last batch, hand after hand, and in their own order within each. */
    public final int[] rows = new int[Selection.MAX_ROWS];

    private final int keys;
    private final long seed;
    private final long[] hashes = new long[Selection.MAX_ROWS];
    private final int[] ends;

    /** Makes a dealer of {@code hands} hands. Rows that are dealt again need another seed. */
    public Dealer(int keys, int hands, long seed) {
        this.keys = keys;
        this.seed = seed;
        ends = new int[hands + 1];
    }

    /** Deals the first {@code count} rows of a batch. */
    public void deal(Vector[] columns, int count) {
        Hashes.ofRows(columns, keys, 0, count, seed, hashes);
        Arrays.fill(ends, 0);
        for (int row = 0; row < count; row++) {
            hashes[row] = ((hashes[row] >>> 32) * (ends.length - 1)) >>> 32;
            ends[(int) hashes[row] + 1]++;
        }
        for (int i = 1; i < ends.length; i++) {
            ends[i] += ends[i - 1];
        }
        for (int row = 0; row < count; row++) {
            rows[ends[(int) hashes[row]]++] = row;
        }
    }

    /** Where a hand begins in {@link #rows}. */
    public int start(int hand) {
        return hand == 0 ? 0 : ends[hand - 1];
    }

    public int count(int hand) {
        return ends[hand] - start(hand);
    }
}
