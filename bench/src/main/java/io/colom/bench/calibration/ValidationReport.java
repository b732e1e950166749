package io.colom.bench.calibration;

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

/**
 * Predicted beside measured costs.
 *
 * @param counting says what the counting of operations costs
 */
public record ValidationReport(String setup, List<Outcome> results, String counting) implements ChartedReport {
    static final String ADAPTIVE = "adaptive";

    /**
     * One assignment on one workload, with a measurement for each round.
     *
     * @param builtInNanos what the built-in profile predicts, where another was given
     */
    public record Assignment(
            String name,
            List<LevelFormat> formats,
            double predictedNanos,
            double builtInNanos,
            List<Double> measuredNanos) {}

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

        List<Double> levelled(Assignment assignment) {
            return Rounds.levelled(
                    assignment.measuredNanos,
                    assignments.stream().map(Assignment::measuredNanos).toList());
        }

        double measured(Assignment assignment) {
            return Rounds.median(levelled(assignment));
        }

        /** How much dearer the adaptive store was than the best fixed assignment. */
        double regret() {
            return measured(assignments.getLast()) / measured(best(this::measured)) - 1;
        }

        /** The greatest error of a predicted ratio between any two fixed assignments, against the measured one. */
        double worstRatioError(ToDoubleFunction<Assignment> predicted) {
            List<Double> factors = fixed().stream()
                    .map(each -> predicted.applyAsDouble(each) / measured(each))
                    .toList();
            return Collections.max(factors) / Collections.min(factors) - 1;
        }
    }

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        TextTable summary = new TextTable(
                3,
                List.of(
                        "workload",
                        "best, predicted",
                        "best, measured",
                        "adaptive to best",
                        "worst ratio error",
                        "by the built-in profile"));
        for (Outcome outcome : results) {
            lines.add(outcome.workload + ": " + outcome.setup);
            lines.addAll(table(outcome).lines());
            lines.add("The adaptive store chose " + LevelFormat.describe(outcome.assignments.getLast().formats) + ".");
            lines.addAll(outcome.convergence.isEmpty() ? List.of("") : List.of(outcome.convergence, ""));
            summary.add(List.of(
                    outcome.workload,
                    outcome.best(Assignment::predictedNanos).name,
                    outcome.best(outcome::measured).name,
                    String.format(Locale.ROOT, "%+.1f%%", 100 * outcome.regret()),
                    Units.tenths(100 * outcome.worstRatioError(Assignment::predictedNanos)) + "%",
                    Units.tenths(100 * outcome.worstRatioError(Assignment::builtInNanos)) + "%"));
        }
        lines.addAll(summary.lines());
        lines.addAll(List.of("", setup, counting));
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
                    Units.whole(outcome.measured(each)),
                    Units.whole(Collections.min(outcome.levelled(each))),
                    Units.whole(Collections.max(outcome.levelled(each))),
                    Units.ratio(each.predictedNanos, rows.predictedNanos),
                    Units.ratio(outcome.measured(each), outcome.measured(rows))));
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
                        Figures.plain(outcome.measured(each))));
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
                                        .map(outcome::measured)
                                        .toList()))
                .toList();
        return new Page("CoLoM: the cost model against running stores")
                .section("Costs", setup, charts)
                .lines(lines());
    }
}
