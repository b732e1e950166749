package io.colom.testkit;

import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The seeds of the random tests: {@code -Dcolom.seed} chooses the first, and {@code -Dcolom.rounds} how many. */
public final class Seeds {
    /** For a {@code MethodSource}. */
    public static final String ALL = "io.colom.testkit.Seeds#all";

    private Seeds() {}

    public static LongStream all() {
        return LongStream.iterate(Long.getLong("colom.seed", 1), seed -> seed + 1)
                .limit(Integer.getInteger("colom.rounds", 1));
    }

    public static AssertionError failure(long seed, String circumstances, Throwable cause) {
        String replay = Stream.of("colom.operations", "colom.kernels")
                .filter(name -> System.getProperty(name) != null)
                .map(name -> " -D" + name + "=" + System.getProperty(name))
                .collect(Collectors.joining("", "replay with ./stress replay " + runningTest() + " " + seed, "\n"));
        return new AssertionError(replay + cause + "\n" + circumstances, cause);
    }

    private static String runningTest() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(
                                frame -> String.valueOf(frame.getFileName()).replace(".java", ""))
                        .filter(name -> name.endsWith("Test"))
                        .findFirst())
                .orElse("'*'");
    }
}
