package io.colom.tests.support;

import java.util.stream.LongStream;

/** The seeds of the random tests: {@code -Dcolom.seed} chooses the first, and {@code -Dcolom.rounds} how many. */
public final class Seeds {
    /** For a {@code MethodSource}. */
    public static final String ALL = "io.colom.tests.support.Seeds#all";

    private Seeds() {}

    public static LongStream all() {
        return LongStream.iterate(Long.getLong("colom.seed", 1), seed -> seed + 1)
                .limit(Integer.getInteger("colom.rounds", 1));
    }

    public static AssertionError failure(long seed, String circumstances, Throwable cause) {
        return new AssertionError("replay with -Dcolom.seed=" + seed + ": " + cause + "\n" + circumstances, cause);
    }
}
