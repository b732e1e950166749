package io.colom.table;

import io.colom.table.internal.Queries;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the recodings of a lossy column keep as true as they can. It chooses among the codecs; the column's greatest
 * error holds under any target. Immutable.
 *
 * @see Table#setLossTarget
 */
public final class LossTarget {
    /** Each single value, by the mean of the squared errors. The default. */
    public static final LossTarget VALUES = new LossTarget("VALUES", null);

    /** The sums and means of some dozens to some hundreds of neighbouring rows. */
    public static final LossTarget SUMS = new LossTarget("SUMS", null);

    /** The minima and maxima of as many. */
    public static final LossTarget EXTREMES = new LossTarget("EXTREMES", null);

    private static final List<LossTarget> ALL = List.of(VALUES, SUMS, EXTREMES);

    static {
        Queries.findLossesBy(target -> target.loss);
    }

    private final String name;
    private final @Nullable ToDoubleBiFunction<double[], double[]> loss;

    private LossTarget(String name, @Nullable ToDoubleBiFunction<double[], double[]> loss) {
        this.name = name;
        this.loss = loss;
    }

    /**
     * A target of the application's own. Any of the store's threads may call the function, which must not use the
     * store. Where it throws, the column's stored target stands in.
     *
     * @param loss takes up to 4,096 finite values in key order, before and after a trial recoding, and gives what that
     *     loses: zero for nothing, and more for worse
     */
    public static LossTarget of(ToDoubleBiFunction<double[], double[]> loss) {
        return new LossTarget("CUSTOM", Objects.requireNonNull(loss, "the function is null"));
    }

    /** A target of the application's own: that a model gives each value the same label as before. */
    public static LossTarget sameLabels(DoubleFunction<?> model) {
        Objects.requireNonNull(model, "the model is null");
        return of((before, after) -> (double) IntStream.range(0, before.length)
                .filter(i -> !Objects.equals(model.apply(before[i]), model.apply(after[i])))
                .count());
    }

    /**
     * The built-in target of this name, in any case.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static LossTarget parse(String name) {
        Objects.requireNonNull(name, "the name is null");
        return ALL.stream()
                .filter(target -> target.name.equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no target '" + name + "' among " + ALL));
    }

    /** The name of its constant, or {@code CUSTOM}. */
    public String name() {
        return name;
    }

    @Override
    public String toString() {
        return name;
    }
}
