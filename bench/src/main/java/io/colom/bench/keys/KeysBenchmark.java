package io.colom.bench.keys;

import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.Workspace;
import io.colom.bench.score.Findings;
import io.colom.ycsb.internal.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Compares puts, gets and seeks. The engines take turns, so that a slow spell of the machine falls on them all. */
public final class KeysBenchmark {
    /**
     * How much to do: entries in a store, threads where there are many, JVMs for each engine and shape of key, and the
     * length of a large value.
     */
    public record Sizes(int keys, int threads, int rounds, int valueBytes) {}

    private static final int LEAST_KEYS = 1000;
    private static final int MOST_KEYS = 100_000_000;
    private static final int MAX_THREADS = 256;
    private static final int MAX_VALUE_BYTES = 4_000_000;

    private final List<Entrant> entrants;
    private final List<KeyShape> shapes;
    private final Set<Part> parts;
    private final Sizes sizes;

    /** Checks the request, and throws {@link IllegalArgumentException} if any part of it is wrong. */
    public KeysBenchmark(
            List<String> engines,
            List<KeyShape> shapes,
            List<Part> parts,
            Sizes sizes,
            Map<String, String> properties) {
        if (sizes.keys() < LEAST_KEYS || sizes.keys() > MOST_KEYS || sizes.threads() > MAX_THREADS) {
            throw new IllegalArgumentException("it takes from " + LEAST_KEYS + " to " + MOST_KEYS
                    + " keys, and at most " + MAX_THREADS + " threads");
        }
        if (sizes.valueBytes() > MAX_VALUE_BYTES) {
            throw new IllegalArgumentException("a large value may have at most " + MAX_VALUE_BYTES + " bytes");
        }
        if (properties.containsKey(Settings.FORMATS)) {
            throw new IllegalArgumentException("choose the formats with --engine, not " + Settings.FORMATS);
        }
        long dataBytes = (long) sizes.keys() * Entries.BYTES;
        this.entrants = engines.stream()
                .distinct()
                .map(name -> Entrant.of(name, properties, dataBytes))
                .toList();
        this.shapes = shapes.stream().distinct().toList();
        this.parts = Set.copyOf(parts);
        this.sizes = sizes;
        if (shapes.isEmpty()
                || entrants.stream().noneMatch(entrant -> parts.stream().anyMatch(entrant::takesPartIn))) {
            throw new IllegalArgumentException("none of these engines takes part in what --only and --shape name");
        }
    }

    public Findings run(Workspace workspace) throws IOException, InterruptedException {
        Findings findings = new Findings()
                .note(Units.whole(sizes.keys()) + " keys, "
                        + entrants.getFirst().contender().describeSettings());
        for (int round = 1; round <= sizes.rounds(); round++) {
            String label = "round " + round + " of " + sizes.rounds() + ", ";
            for (Entrant entrant : entrants) {
                for (Trial<Findings> trial : trials(entrant)) {
                    findings.run(workspace, label + entrant.name(), trial, entrant.jvmOptions());
                }
            }
        }
        if (parts.contains(Part.SCARCE)) {
            List<Entrant> taking = entrants.stream()
                    .filter(entrant -> entrant.takesPartIn(Part.SCARCE))
                    .toList();
            ScarceMemory.measure(taking, shapes, sizes, workspace, findings);
        }
        return findings;
    }

    private List<Trial<Findings>> trials(Entrant entrant) {
        Set<Part> its = parts.stream().filter(entrant::takesPartIn).collect(Collectors.toSet());
        List<Trial<Findings>> trials = new ArrayList<>();
        for (KeyShape shape : shapes) {
            if (!Collections.disjoint(its, KeysTrial.PARTS)) {
                trials.add(new KeysTrial(entrant, shape, its, sizes));
            }
            if (its.contains(Part.GROWTH)) {
                trials.add(new GrowthTrial(entrant.contender(), shape, sizes.keys()));
            }
        }
        if (its.contains(Part.WRITERS)) {
            for (int valueBytes : new int[] {Entries.VALUE_BYTES, 1024}) {
                trials.add(new WritersTrial(entrant.contender(), sizes.keys(), valueBytes, false));
                trials.add(new WritersTrial(entrant.contender(), sizes.keys(), valueBytes, true));
            }
        }
        if (its.contains(Part.VALUES)) {
            trials.add(new LargeValuesTrial(entrant, sizes.keys(), sizes.valueBytes()));
        }
        if (its.contains(Part.SENSORS)) {
            trials.add(new SensorsTrial(entrant, false, sizes.keys()));
            trials.add(new SensorsTrial(entrant, true, sizes.keys()));
        }
        return trials;
    }
}
