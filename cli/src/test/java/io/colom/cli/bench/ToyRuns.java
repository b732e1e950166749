package io.colom.cli.bench;

import io.colom.testkit.command.Outcome;
import java.util.stream.Stream;

/** Runs the commands that measure, at sizes that show only that they work. */
public final class ToyRuns {
    /** So short a life does not repay the optimizing compiler, a concurrent collector or a heap touched ahead. */
    private static final String[] QUICK_START = {
        "--jvm-option=-XX:TieredStopAtLevel=1", "--jvm-option=-XX:+UseSerialGC", "--jvm-option=-XX:-AlwaysPreTouch"
    };

    private ToyRuns() {}

    /** The command is split at its spaces; further arguments are taken whole. */
    public static Outcome measure(String command, Object... more) {
        return Outcome.colom(Stream.of(command.split(" "), more, QUICK_START)
                .flatMap(Stream::of)
                .toArray());
    }
}
