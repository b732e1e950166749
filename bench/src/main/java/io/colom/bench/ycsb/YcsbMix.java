package io.colom.bench.ycsb;

import io.colom.cost.Mix;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A YCSB workload in the cost model's terms. A read-modify-write is a lookup and an update.
 *
 * @param records how many the workload loads; 0 if it does not say
 * @param zipfian whether its keys are skewed, in that way or another
 */
public record YcsbMix(Mix mix, double rangeEntries, boolean zipfian, int records, double recordBytes) {
    private static final List<String> EVEN = List.of("uniform", "sequential");
    private static final List<String> SKEWED = List.of("zipfian", "latest", "hotspot", "exponential");

    /** The properties, laid over the core workload of this letter if there is one. */
    public static YcsbMix of(@Nullable String letter, Map<String, String> given) {
        if (letter == null && YcsbPlan.PROPORTIONS.stream().noneMatch(given::containsKey)) {
            throw new IllegalArgumentException(
                    "the workload file has none of " + String.join(", ", YcsbPlan.PROPORTIONS));
        }
        Map<String, String> core = letter == null ? Map.of() : YcsbPlan.coreWorkload(letter.toLowerCase(Locale.ROOT));
        Map<String, String> all =
                YcsbPlan.phase(letter == null ? "file" : letter, core, given).properties();
        double both = YcsbPlan.proportion(all, "readmodifywriteproportion");
        String distribution = all.getOrDefault("requestdistribution", "uniform");
        if (!EVEN.contains(distribution) && !SKEWED.contains(distribution)) {
            throw new IllegalArgumentException("requestdistribution=" + distribution + ": expected one of "
                    + String.join(", ", EVEN) + ", " + String.join(", ", SKEWED));
        }
        if (YcsbPlan.number(all, "minscanlength", 1, 1) > YcsbPlan.number(all, "maxscanlength", 1, 1000)) {
            throw new IllegalArgumentException("minscanlength exceeds maxscanlength");
        }
        if (!all.getOrDefault("scanlengthdistribution", "uniform").equals("uniform")) {
            throw new IllegalArgumentException("scanlengthdistribution: only uniform can be priced");
        }
        return new YcsbMix(
                new Mix(
                        YcsbPlan.proportion(all, "readproportion") + both,
                        YcsbPlan.proportion(all, "scanproportion"),
                        YcsbPlan.proportion(all, "updateproportion")
                                + YcsbPlan.proportion(all, "insertproportion")
                                + both,
                        0),
                YcsbPlan.number(all, "minscanlength", 1, 1) / 2.0
                        + YcsbPlan.number(all, "maxscanlength", 1, 1000) / 2.0,
                SKEWED.contains(distribution),
                YcsbPlan.number(all, "recordcount", 1, 0),
                YcsbPlan.recordBytes(all));
    }
}
