package io.colom.codecs.kernel;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Makes selections, and shows them as plain arrays. */
public final class Selections {
    private Selections() {}

    public static Selection of(int size, IntPredicate selected) {
        Selection selection = new Selection();
        selection.selectNone(size);
        IntStream.range(0, size).filter(selected).forEach(selection::add);
        return selection;
    }

    /** All rows, most, half or a few, since each takes another path. */
    public static Selection random(int size, Random random) {
        double share = new double[] {1, 0.98, 0.5, 0.02, 0.002}[random.nextInt(5)];
        return of(size, row -> random.nextDouble() < share);
    }

    public static int[] rowsOf(Selection selection) {
        return Arrays.copyOf(selection.rows(), selection.count());
    }

    public static int[] rowsOf(Selection selection, IntPredicate kept) {
        return Arrays.stream(rowsOf(selection)).filter(kept).toArray();
    }
}
