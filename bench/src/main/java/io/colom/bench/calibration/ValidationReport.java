package io.colom.bench.calibration;

import io.colom.bench.CpuClock;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import io.colom.bench.chart.Chart;
import io.colom.bench.chart.ChartedReport;
import io.colom.bench.chart.Page;
import io.colom.cost.Figures;
import io.colom.cost.LevelFormat;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Predicted beside measured costs. */
public record ValidationReport(String setup, List<Outcome> results) implements ChartedReport {
    static final String ADAPTIVE = "adaptive";

    /** One assignment on one workload, with a measurement for each round. */
    public record Assignment(
            String name, List<LevelFormat> formats, double predictedNanos, List<Double> measuredNanos) {
        double median() {
            return CpuClock.median(measuredNanos.stream().mapToDouble(Double::doubleValue));
        }
    }

    /**
     * One workload.
     *
     * @param assignments the fixed ones, with the most VEST first, and last the adaptive one
     * @param convergence what happened after a change of workload, if there was one
     */
    public record Outcome(String workload, String setup, List<Assignment> assignments, String convergence) {
        List<Assignment> fixed() {
            return assignments.subList(0, assignments.size() - 1);
        }

        Assignment best(ToDoubleFunction<Assignment> cost) {
            return Collections.min(fixed(), Comparator.comparingDouble(cost));
        }

        /** How much dearer the adaptive store was than the best fixed assignment. */
        double regret() {
            return assignments.getLast().median() / best(Assignment::median).median() - 1;
        }

        /** The greatest error of a predicted ratio between any two fixed assignments, against the measured one. */
        double worstRatioError() {
            List<Double> factors = fixed().stream()
                    .map(each -> each.predictedNanos / each.median())
                    .toList();
            return Collections.max(factors) / Collections.min(factors) - 1;
        }
    }

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        TextTable summary = new TextTable(
                3, List.of("workload", "best, predicted", "best, measured", "adaptive to best", "worst ratio error"));
        for (Outcome outcome : results) {
            lines.add(outcome.workload + ": " + outcome.setup);
            lines.addAll(table(outcome).lines());
            lines.add("The adaptive store chose " + LevelFormat.describe(outcome.assignments.getLast().formats) + ".");
            lines.addAll(outcome.convergence.isEmpty() ? List.of("") : List.of(outcome.convergence, ""));
            summary.add(List.of(
                    outcome.workload,
                    outcome.best(Assignment::predictedNanos).name,
                    outcome.best(Assignment::median).name,
                    String.format(Locale.ROOT, "%+.1f%%", 100 * outcome.regret()),
                    Units.tenths(100 * outcome.worstRatioError()) + "%"));
        }
        lines.addAll(summary.lines());
        lines.addAll(List.of("", setup));
        return lines;
    }

    private static TextTable table(Outcome outcome) {
        Assignment rows = outcome.fixed().getLast();
        TextTable table = new TextTable(
                1, List.of("", "predicted", "measured", "least", "most", "predicted ratio", "measured ratio"));
        for (Assignment each : outcome.assignments) {
            table.add(List.of(
                    each.name,
                    Units.whole(each.predictedNanos),
                    Units.whole(each.median()),
                    Units.whole(Collections.min(each.measuredNanos)),
                    Units.whole(Collections.max(each.measuredNanos)),
                    Units.ratio(each.predictedNanos, rows.predictedNanos),
                    Units.ratio(each.median(), rows.median())));
        }
        return table;
    }

    @Override
    public List<List<String>> csv() {
        List<List<String>> rows =
                new ArrayList<>(List.of(List.of("workload", "assignment", "formats", "predicted", "measured")));
        for (Outcome outcome : results) {
            for (Assignment each : outcome.assignments) {
                rows.add(List.of(
                        outcome.workload,
                        each.name,
                        LevelFormat.describe(each.formats),
                        Figures.plain(each.predictedNanos),
                        Figures.plain(each.median())));
            }
        }
        return rows;
    }

    @Override
    public Page page() {
        List<Chart> charts = results.stream()
                .map(outcome -> new Chart(outcome.workload, "assignment", "ns an operation")
                        .over(outcome.assignments.stream().map(Assignment::name).toList())
                        .bars(
                                "predicted",
                                Chart.OTHER,
                                outcome.assignments.stream()
                                        .map(Assignment::predictedNanos)
                                        .toList())
                        .bars(
                                "measured",
                                Chart.CHOSEN,
                                outcome.assignments.stream()
                                        .map(Assignment::median)
                                        .toList()))
                .toList();
        return new Page("CoLoM: the cost model against running stores")
                .section("Costs", setup, charts)
                .lines(lines());
    }
}
