package io.colom.cost;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The shares of the four kinds of operation, which are the paper's alpha, beta and gamma, and a delta for long scans.
 * Any weights are scaled to add up to one.
 */
public record Mix(double point, double range, double update, double scan) {
    private static final List<String> NAMES = List.of("point", "range", "update", "scan");

    public Mix {
        double[] weights = {point, range, update, scan};
        for (int i = 0; i < weights.length; i++) {
            Figures.check("the weight of " + NAMES.get(i), weights[i], 0, 1e18);
        }
        double sum = point + range + update + scan;
        if (sum == 0) {
            throw new IllegalArgumentException("the mix has no operations: point, range, update and scan are all 0");
        }
        point /= sum;
        range /= sum;
        update /= sum;
        scan /= sum;
    }

    /** Reads the likes of {@code point=0.5,update=0.5}. */
    public static Mix parse(String text) {
        Map<String, Double> weights = new HashMap<>();
        for (String part : text.split(",", -1)) {
            String[] halves = part.split("=", 2);
            String name = halves[0].strip().toLowerCase(Locale.ROOT);
            if (!NAMES.contains(name)) {
                throw new IllegalArgumentException(
                        "the mix has an unknown operation '" + name + "': expected point, range, update or scan");
            }
            String weight = halves.length == 2 ? halves[1].strip() : "";
            if (Double.isNaN(Figures.parse(weight))) {
                throw new IllegalArgumentException("the weight of " + name + " must be a number, not '" + weight + "'");
            }
            if (weights.put(name, Figures.parse(weight)) != null) {
                throw new IllegalArgumentException("the mix names " + name + " twice");
            }
        }
        double[] all = NAMES.stream()
                .mapToDouble(name -> weights.getOrDefault(name, 0.0))
                .toArray();
        return new Mix(all[0], all[1], all[2], all[3]);
    }

    /** Describes the mix, as in "50% point, 50% update". */
    public String describe() {
        double[] shares = {point, range, update, scan};
        return IntStream.range(0, shares.length)
                .filter(i -> shares[i] > 0)
                .mapToObj(i -> Figures.percent(shares[i]) + " " + NAMES.get(i))
                .collect(Collectors.joining(", "));
    }
}
