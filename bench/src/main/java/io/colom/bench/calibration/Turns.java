package io.colom.bench.calibration;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Measurements that are repeated in rounds, each round in a new order. Those that will be compared form a group, and
 * are made one after the other, so that a slow spell of the machine falls on all of them and can be taken out.
 */
final class Turns {
    private final Map<String, List<Timing>> groups = new LinkedHashMap<>();
    private final SplittableRandom order = new SplittableRandom(1);

    interface Measurement {
        double nanos() throws IOException;
    }

    /** The samples of one measurement. */
    static final class Timing {
        private final Measurement measurement;
        private final List<Timing> group;
        private final List<Double> samples = new ArrayList<>();

        private Timing(Measurement measurement, List<Timing> group) {
            this.measurement = measurement;
            this.group = group;
        }

        double median() {
            return Rounds.median(Rounds.levelled(
                    samples, group.stream().map(each -> each.samples).toList()));
        }
    }

    Timing add(String group, Measurement measurement) {
        List<Timing> members = groups.computeIfAbsent(group, _ -> new ArrayList<>());
        members.add(new Timing(measurement, members));
        return members.getLast();
    }

    /** The first {@code warmUps} rounds are for the compiler and the caches, and do not count. */
    void run(int warmUps, int rounds) throws IOException {
        List<List<Timing>> all = new ArrayList<>(groups.values());
        for (int round = -warmUps; round < rounds; round++) {
            Collections.shuffle(all, order);
            all.forEach(group -> Collections.shuffle(group, order));
            for (Timing timing : all.stream().flatMap(List::stream).toList()) {
                double nanos = timing.measurement.nanos();
                if (round >= 0) {
                    timing.samples.add(nanos);
                }
            }
        }
    }
}
