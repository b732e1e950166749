package io.colom.tests.oracle;

import java.util.List;
import java.util.Random;

/** Seeded choices. */
final class Dice extends Random {
    private static final long serialVersionUID = 1;

    Dice(long seed) {
        // Neighbouring seeds would start with nearly the same number.
        super(seed * 0x9E3779B97F4A7C15L >>> 16);
    }

    boolean chance(int percent) {
        return nextInt(100) < percent;
    }

    <T> T pick(List<T> choices) {
        return choices.get(nextInt(choices.size()));
    }

    /** One of some choices with bars between them. */
    String word(String choices) {
        return pick(List.of(choices.split("\\|", -1)));
    }
}
