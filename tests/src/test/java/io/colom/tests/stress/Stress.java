package io.colom.tests.stress;

import io.colom.testkit.ChildJvm;
import io.colom.testkit.Tally;
import io.colom.testkit.Task;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * Runs the seeded tests in two JVMs at once, one with the vector kernels and one with the portable ones, and adds up
 * what they did. {@code ./stress} starts it, with a number of minutes or "long", and the first seed.
 */
public final class Stress {
    /** The two halves take their seeds from ranges this far apart. */
    private static final long SEEDS_PER_HALF = 1_000_000;

    private static final List<String> KERNELS = List.of("vector", "portable");

    private Stress() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        long start = System.nanoTime();
        long seed = Long.parseLong(arguments[1]);
        List<Process> halves = new ArrayList<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> halves.forEach(Process::destroy)));
        for (String kernels : KERNELS) {
            List<String> options = List.of(
                    "-ea",
                    "-Xmx2g",
                    "-XX:+UseSerialGC",
                    "--add-modules=jdk.incubator.vector",
                    "--enable-native-access=ALL-UNNAMED",
                    "-Dcolom.kernels=" + kernels,
                    "-Dcolom.operations=" + Integer.getInteger("colom.operations", 60_000));
            halves.add(ChildJvm.start(
                    options, Rounds.class, arguments[0], Long.toString(seed + halves.size() * SEEDS_PER_HALF)));
        }
        Task.startEach(halves.size(), half -> relay(halves.get(half), halves)).forEach(Task::join);
        for (Process half : halves) {
            if (half.waitFor() != 0) {
                System.out.println("FAILED");
                System.exit(1);
            }
        }
        System.out.printf(
                Locale.ROOT,
                "Passed in %d s, from seed %d: %,d model operations, %,d simulated crashes, %,d kills, "
                        + "%,d fuzzed inputs%n",
                TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start),
                seed,
                Tally.MODEL_OPERATIONS.count(),
                Tally.CRASHES.count(),
                Tally.KILLS.count(),
                Tally.FUZZED_INPUTS.count());
    }

    /** Adds up a half's totals and passes on the rest. If it fails, the other is stopped. */
    private static void relay(Process half, List<Process> all) {
        half.inputReader().lines().forEach(line -> {
            String[] words = line.split(" ");
            if (line.startsWith(Rounds.TOTAL + " ")) {
                Tally.valueOf(words[1]).add(Long.parseLong(words[2]));
            } else if (!line.contains("incubator")) {
                System.out.println(line);
            }
        });
        if (half.onExit().join().exitValue() != 0) {
            all.forEach(other -> other.toHandle().destroy());
        }
    }
}
