package io.colom.bench.simulation;

import io.colom.cost.CostModel;
import io.colom.cost.LevelFormat;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The assignments' costs in one case of an experiment, in nanoseconds an operation.
 *
 * @param assignment the cheapest
 * @param used whether each level holds any data
 * @param boundaries the cost with VEST from each level down, and last that with no VEST
 */
public record Prices(
        String label, List<LevelFormat> assignment, List<Boolean> used, Totals cost, List<Double> boundaries) {
    /** With the cheapest assignment, and with one format everywhere. */
    public record Totals(double chosen, double sstable, double vest) {}

    static Prices of(String label, CostModel model) {
        int levels = model.tree().levels();
        List<Double> boundaries = IntStream.rangeClosed(0, levels)
                .mapToObj(model::nanosColumnarFrom)
                .toList();
        return new Prices(
                label,
                model.cheapest(),
                IntStream.range(0, levels)
                        .mapToObj(level -> model.level(level).isUsed())
                        .toList(),
                new Totals(model.nanos(model.cheapest()), boundaries.getLast(), boundaries.getFirst()),
                boundaries);
    }

    String nameOfBoundary(int boundary) {
        if (boundary == 0) {
            return "all VEST";
        }
        return boundary == assignment.size() ? "all SSTABLE" : "VEST from " + boundary;
    }
}
