package io.colom.bench.calibration;

import io.colom.bench.CpuClock;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Takes the machine's changes of speed out of measurements that were made side by side, one of each in a round. */
final class Rounds {
    private Rounds() {}

    /** One of {@code all} series, with each sample scaled as if its round had run at the median speed. */
    static List<Double> levelled(List<Double> series, List<List<Double>> all) {
        double[] slowness = IntStream.range(0, series.size())
                .mapToDouble(round -> Math.exp(all.stream()
                        // A coarse clock may see no time at all.
                        .mapToDouble(each -> Math.log(Math.max(1e-3, each.get(round))))
                        .average()
                        .orElseThrow()))
                .toArray();
        double usual = CpuClock.median(DoubleStream.of(slowness));
        return IntStream.range(0, slowness.length)
                .mapToObj(round -> series.get(round) * usual / slowness[round])
                .toList();
    }

    static double median(List<Double> samples) {
        return CpuClock.median(samples.stream().mapToDouble(Double::doubleValue));
    }
}
