package io.colom.bench.keys;

import io.colom.bench.Contender;
import io.colom.bench.Units;
import io.colom.bench.Workspace;
import io.colom.ycsb.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Compares puts, gets and seeks. The engines take turns, so that a slow spell of the machine falls on them all. */
public final class KeysBenchmark {
    /** How much to do: entries in a store, timed gets and seeks, and JVMs for each engine and shape of key. */
    public record Sizes(int keys, int gets, int seeks, int rounds) {}

    private final Map<String, Contender> contenders = new LinkedHashMap<>();
    private final List<KeyShape> shapes;
    private final Sizes sizes;

    /**
     * Checks the request, and throws {@link IllegalArgumentException} if any part of it is wrong.
     *
     * @param engines "rocksdb", or CoLoM under the name of a format policy
     */
    public KeysBenchmark(List<String> engines, List<KeyShape> shapes, Sizes sizes, Map<String, String> properties) {
        if (engines.isEmpty() || shapes.isEmpty()) {
            throw new IllegalArgumentException("name at least one engine and one shape of key");
        }
        if (properties.containsKey(Settings.FORMATS)) {
            throw new IllegalArgumentException("choose the formats with --engine, not " + Settings.FORMATS);
        }
        this.shapes = shapes.stream().distinct().toList();
        this.sizes = sizes;
        engines.forEach(engine -> contenders.put(engine, contender(engine, properties)));
    }

    private Contender contender(String engine, Map<String, String> properties) {
        long dataBytes = (long) sizes.keys() * (Entries.KEY_BYTES + Entries.VALUE_BYTES);
        return switch (engine) {
            case Contender.ROCKSDB -> Contender.of(engine, properties, dataBytes);
            case "adaptive", "hybrid", "sstable", "vest" -> {
                Map<String, String> withFormats = new HashMap<>(properties);
                withFormats.put(Settings.FORMATS, engine);
                yield Contender.of(Contender.COLOM, withFormats, dataBytes);
            }
            default ->
                throw new IllegalArgumentException(
                        "unknown engine '" + engine + "': expected adaptive, hybrid, sstable, vest or rocksdb");
        };
    }

    public KeysReport run(Workspace workspace) throws IOException, InterruptedException {
        List<KeysReport.Result> results = new ArrayList<>();
        for (int round = 1; round <= sizes.rounds(); round++) {
            for (KeyShape shape : shapes) {
                for (Map.Entry<String, Contender> entry : contenders.entrySet()) {
                    Contender contender = entry.getValue();
                    Sample sample = workspace.run(
                            "round " + round + " of " + sizes.rounds() + ", " + shape + " keys, " + entry.getKey(),
                            new KeysTrial(contender, shape, sizes.keys(), sizes.gets(), sizes.seeks()),
                            Sample.class,
                            contender.heapOptions());
                    results.add(new KeysReport.Result(entry.getKey(), shape.toString(), round, sample));
                }
            }
        }
        String setup = Units.whole(sizes.keys()) + " keys, median of " + sizes.rounds() + ", "
                + contenders.values().iterator().next().describeSettings();
        return new KeysReport(setup, results);
    }
}
