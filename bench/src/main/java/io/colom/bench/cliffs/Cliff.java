package io.colom.bench.cliffs;

import org.jspecify.annotations.Nullable;

/**
 * One hard case and its easy case, in the same unit.
 *
 * @param hard null if it did not finish in the time allowed, as is {@code easy}
 * @param limit the greatest ratio of the two that is wanted
 */
public record Cliff(
        String hardCase,
        String easyCase,
        String unit,
        @Nullable Double hard,
        @Nullable Double easy,
        int limit) {
    static final int USUAL_LIMIT = 10;

    static Cliff of(String hardCase, String easyCase, String unit, @Nullable Double hard, @Nullable Double easy) {
        return new Cliff(hardCase, easyCase, unit, hard, easy, USUAL_LIMIT);
    }

    boolean withinLimit() {
        return hard != null && easy != null && hard <= limit * easy;
    }
}
