package io.colom.kafka.bench;

import io.colom.kafka.Apps;
import io.colom.kafka.Broker;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** Compares our stores with Kafka's RocksDB stores. Start it with {@code kafka-streams/run bench}. */
public final class StoresBenchmark {
    private static final Map<String, List<Trial>> PARTS = Map.of(
            "operations",
            List.of(Trial.OPERATIONS),
            "driver",
            List.of(Trial.TEST_DRIVER),
            "streams",
            List.of(Trial.AT_LEAST_ONCE, Trial.RESTORE, Trial.EXACTLY_ONCE),
            "restore",
            List.of(Trial.LONG_RESTORE),
            "partitions",
            List.of(Trial.PARTITIONS),
            "large",
            List.of(Trial.LARGE_STATE),
            "all",
            List.of(Trial.values()));
    private static final List<String> JVM_OPTIONS =
            List.of("-Xms512m", "-Xmx512m", "--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED");

    private static final int WARM_UP = -1;

    private final Map<String, Map<Engine, List<Long>>> figures = new LinkedHashMap<>();

    private StoresBenchmark() {}

    public static void main(String[] arguments) throws Exception {
        List<Trial> trials = PARTS.get(arguments.length > 0 ? arguments[0] : "all");
        String rounds = arguments.length > 1 ? arguments[1] : "1";
        if (trials == null || !rounds.matches("[1-9]\\d?") || arguments.length > 2) {
            System.err.println(
                    "usage: kafka-streams/run bench [all|operations|driver|streams|restore|partitions|large] [ROUNDS]");
            System.exit(2);
        }
        StoresBenchmark benchmark = new StoresBenchmark();
        try (Broker broker = trials.getLast().partitions > 0 ? new Broker() : null) {
            Set<String> filled = new HashSet<>();
            for (Trial trial : trials) {
                if (trial.partitions > 0 && filled.add(trial.topic())) {
                    trial.prepare(broker);
                    if (filled.size() == 1) {
                        // Otherwise the first engine would share the processors with the compiler of a cold broker.
                        new StoresBenchmark().run(trial, Engine.ROCKSDB, WARM_UP, broker.address());
                    }
                }
                for (int round = 0; round < Integer.parseInt(rounds); round++) {
                    // Each round has another engine go first.
                    for (int turn = 0; turn < Engine.values().length; turn++) {
                        Engine engine = Engine.values()[(round + turn) % Engine.values().length];
                        benchmark.run(trial, engine, round, broker == null ? "" : broker.address());
                    }
                }
            }
        }
        benchmark.print();
    }

    private void run(Trial trial, Engine engine, int round, String broker) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("colom-bench");
        Path errors = folder.resolve("errors");
        Process process = new ProcessBuilder(Apps.java(
                        System.getProperty("java.class.path"),
                        JVM_OPTIONS,
                        Trial.class,
                        trial.name(),
                        engine.name(),
                        "" + round,
                        folder.toString(),
                        broker))
                .redirectError(errors.toFile())
                .start();
        try (BufferedReader output = process.inputReader()) {
            output.lines().forEach(line -> {
                System.err.println((round == WARM_UP ? "Warm-up" : engine.title) + ": " + line);
                String[] titleAndNumber = line.split("\t");
                figures.computeIfAbsent(titleAndNumber[0], _ -> new EnumMap<>(Engine.class))
                        .computeIfAbsent(engine, _ -> new ArrayList<>())
                        .add(Long.parseLong(titleAndNumber[1]));
            });
            if (process.waitFor() != 0) {
                throw new IllegalStateException(
                        trial + " failed on " + engine.title + ":\n" + Files.readString(errors));
            }
        } finally {
            process.destroyForcibly().waitFor();
            Utils.delete(folder.toFile());
        }
    }

    private void print() {
        Map<Engine, List<Long>> answers = figures.remove(Figures.ANSWER);
        if (answers != null
                && answers.values().stream().flatMap(List::stream).distinct().count() > 1) {
            throw new IllegalStateException("the engines counted differently: " + answers);
        }
        printRow("Median of the rounds", engine -> engine.title);
        figures.forEach((title, byEngine) ->
                printRow(title, engine -> byEngine.containsKey(engine) ? median(byEngine.get(engine)) : ""));
    }

    private static String median(List<Long> rounds) {
        List<Long> sorted = rounds.stream().sorted().toList();
        return String.valueOf((sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2);
    }

    private static void printRow(String title, Function<Engine, String> cell) {
        System.out.printf("%-48s", title);
        Stream.of(Engine.values()).forEach(engine -> System.out.printf("%16s", cell.apply(engine)));
        System.out.println();
    }
}
