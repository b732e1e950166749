package io.colom.flink.bench;

import io.colom.flink.Engine;
import io.colom.flink.auction.Query;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Compares the backend with Flink's own on RocksDB. Each trial has a JVM of its own, and the engines take turns. */
public final class BackendBenchmark {
    private static final List<Engine> ENGINES = List.of(Engine.COLOM, Engine.TUNED_ROCKSDB);
    private static final List<String> PARTS = List.of("all", "operations", "checkpoints", "jobs");

    /** The figures of each row, by engine and round. */
    private final Map<String, Map<Engine, List<Double>>> rows = new LinkedHashMap<>();

    /** What the first run of each trial computed, which all others must equal. */
    private final Map<String, String> answers = new HashMap<>();

    private BackendBenchmark() {}

    public static void main(String[] args) throws Exception {
        String part = args.length > 0 ? args[0] : "all";
        String numbers = args.length > 1 ? String.join(" ", Arrays.copyOfRange(args, 1, args.length)) : "1";
        if (!PARTS.contains(part) || !numbers.matches("[1-9][0-9]{0,2}( [1-9][0-9]{3,8})?")) {
            System.err.println("usage: flink/run bench [" + String.join("|", PARTS) + "] [ROUNDS [ENTRIES]]");
            System.exit(2);
        }
        int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 1;
        String entries = args.length > 2 ? args[2] : "2000000";
        BackendBenchmark benchmark = new BackendBenchmark();
        for (int round = 0; round < rounds; round++) {
            for (String trial : trialsOf(part)) {
                for (Engine engine : round % 2 == 0 ? ENGINES : ENGINES.reversed()) {
                    benchmark.fork(trial, engine, entries);
                }
            }
        }
        benchmark.print();
    }

    private static List<String> trialsOf(String part) {
        return switch (part) {
            case "all" ->
                Stream.of("operations", "checkpoints", "jobs")
                        .flatMap(each -> trialsOf(each).stream())
                        .toList();
            case "jobs" -> Stream.of(Query.values()).map(Query::name).toList();
            default -> List.of(part);
        };
    }

    private void fork(String trial, Engine engine, String entries) throws Exception {
        System.err.println(trial.toLowerCase(Locale.ROOT) + " on " + engine.title);
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx1g",
                        "--add-modules=jdk.incubator.vector",
                        "--enable-native-access=ALL-UNNAMED",
                        "--sun-misc-unsafe-memory-access=allow",
                        "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir"),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Trial.class.getName(),
                        trial,
                        engine.name(),
                        entries)
                .redirectErrorStream(true)
                .start();
        List<String> lines = process.inputReader().lines().toList();
        if (process.waitFor() != 0) {
            throw new IllegalStateException("the trial failed:\n" + String.join("\n", lines));
        }
        for (String line : lines.subList(lines.indexOf(Trial.WARM), lines.size())) {
            String[] fields = line.split("\t");
            if (fields[0].equals(Trial.FIGURE)) {
                rows.computeIfAbsent(fields[1], _ -> new EnumMap<>(Engine.class))
                        .computeIfAbsent(engine, _ -> new ArrayList<>())
                        .add(Double.parseDouble(fields[2]));
            } else if (fields[0].equals(Trial.ANSWER)
                    && !answers.computeIfAbsent(trial, _ -> line).equals(line)) {
                throw new IllegalStateException(engine.title + " gave " + line + ", not " + answers.get(trial));
            }
        }
    }

    private void print() {
        System.out.println("| Median of the rounds | CoLoM | RocksDB, tuned | CoLoM against it |");
        System.out.println("|---|--:|--:|--:|");
        Map<String, List<Double>> ratiosByUnit = new LinkedHashMap<>();
        rows.forEach((row, figures) -> {
            double[] medians = ENGINES.stream()
                    .mapToDouble(engine -> median(figures.get(engine)))
                    .toArray();
            boolean isRate = row.endsWith("a second");
            double ratio = isRate ? medians[0] / medians[1] : medians[1] / medians[0];
            System.out.printf(Locale.ROOT, "| %s | %,.0f | %,.0f | %.1f× |%n", row, medians[0], medians[1], ratio);
            if (isRate) {
                ratiosByUnit
                        .computeIfAbsent(row.substring(row.lastIndexOf(", ") + 2), _ -> new ArrayList<>())
                        .add(ratio);
            }
        });
        ratiosByUnit.forEach((unit, ratios) -> System.out.printf(
                Locale.ROOT,
                "| Geometric mean, %s | | | %.1f× |%n",
                unit,
                Math.exp(ratios.stream().mapToDouble(Math::log).average().orElseThrow())));
    }

    private static double median(List<Double> figures) {
        List<Double> sorted = figures.stream().sorted().toList();
        return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
    }
}
