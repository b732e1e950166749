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
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Predicted beside measured costs.
 *
 * @param counting says what the counting of operations costs
 */
public record ValidationReport(String setup, List<Outcome> results, String counting) implements ChartedReport {
    static final String ADAPTIVE = "adaptive";

    private static final double MAX_REGRET = 0.05;
    private static final double MAX_RATIO_ERROR = 0.2;

    /** One assignment on one workload, with a measurement for each round. */
    public record Assignment(String name, List<LevelFormat> formats, List<Double> measuredNanos) {}

    /**
     * An adaptive store that has learned a workload.
     *
     * @param profile the one that it started from
     * @param choice the place of the fixed assignment that it chose
     * @param predictedNanos what it predicts for each fixed assignment
     * @param uncorrectedNanos what its profile alone predicts
     * @param story what it chose and learned, for people
     */
    public record Start(
            String profile, int choice, List<Double> predictedNanos, List<Double> uncorrectedNanos, String story) {}

    /**
     * One workload.
     *
     * @param assignments the fixed ones, of which the last is all SSTables; and then the first start's store itself,
     *     which goes on timing and trying
     */
    public record Outcome(String workload, String setup, List<Assignment> assignments, List<Start> starts) {
        List<Assignment> fixed() {
            return assignments.subList(0, assignments.size() - 1);
        }

        Assignment best() {
            return Collections.min(fixed(), Comparator.comparingDouble(this::measured));
        }

        List<Double> levelled(Assignment assignment) {
            return Rounds.levelled(
                    assignment.measuredNanos,
                    assignments.stream().map(Assignment::measuredNanos).toList());
        }

        double measured(Assignment assignment) {
            return Rounds.median(levelled(assignment));
        }

        /** How much dearer an assignment was than the best fixed one. */
        double regret(Assignment assignment) {
            return measured(assignment) / measured(best()) - 1;
        }

        /** The greatest error of a predicted ratio between any two fixed assignments, against the measured one. */
        double worstRatioError(List<Double> predicted) {
            DoubleSummaryStatistics factors = IntStream.range(0, predicted.size())
                    .mapToDouble(i -> predicted.get(i) / measured(assignments.get(i)))
                    .summaryStatistics();
            return factors.getMax() / factors.getMin() - 1;
        }
    }

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        TextTable summary = new TextTable(
                4,
                List.of("workload", "best", "profile", "chose", "to the best", "worst ratio error", "uncorrected", ""));
        for (Outcome outcome : results) {
            lines.add(outcome.workload + ": " + outcome.setup);
            lines.addAll(table(outcome).lines());
            for (Start start : outcome.starts) {
                lines.add("From the profile " + start.profile + " it " + start.story + ".");
                summary.add(summary(outcome, start));
            }
            lines.add("");
            double regret = outcome.regret(outcome.assignments.getLast());
            summary.add(List.of("", "", "", ADAPTIVE, signed(regret), "", "", regret > MAX_REGRET ? "missed" : ""));
        }
        lines.addAll(summary.lines());
        lines.add("");
        lines.add("The targets are " + Figures.percent(MAX_REGRET) + " to the best, and a ratio error of "
                + Figures.percent(MAX_RATIO_ERROR) + ".");
        lines.addAll(List.of(setup, counting));
        return lines;
    }

    private static List<String> summary(Outcome outcome, Start start) {
        boolean first = start.equals(outcome.starts.getFirst());
        Assignment choice = outcome.assignments.get(start.choice);
        double error = outcome.worstRatioError(start.predictedNanos);
        return List.of(
                first ? outcome.workload : "",
                first ? outcome.best().name : "",
                start.profile,
                choice.name,
                signed(outcome.regret(choice)),
                Units.tenths(100 * error) + "%",
                Units.tenths(100 * outcome.worstRatioError(start.uncorrectedNanos)) + "%",
                outcome.regret(choice) > MAX_REGRET || error > MAX_RATIO_ERROR ? "missed" : "");
    }

    private static String signed(double share) {
        return String.format(Locale.ROOT, "%+.1f%%", 100 * share);
    }

    /** The measurements and their ratios to all SSTables, beside the ratios that each start predicts. */
    private static TextTable table(Outcome outcome) {
        List<String> header = new ArrayList<>(List.of("", "measured", "least", "most", "ratio"));
        outcome.starts.forEach(start -> header.add(start.profile));
        TextTable table = new TextTable(1, header);
        for (int i = 0; i < outcome.assignments.size(); i++) {
            Assignment each = outcome.assignments.get(i);
            List<String> row = new ArrayList<>(List.of(
                    each.name,
                    Units.whole(outcome.measured(each)),
                    Units.whole(Collections.min(outcome.levelled(each))),
                    Units.whole(Collections.max(outcome.levelled(each))),
                    Units.ratio(
                            outcome.measured(each),
                            outcome.measured(outcome.fixed().getLast()))));
            for (Start start : outcome.starts) {
                List<Double> predicted = start.predictedNanos;
                row.add(i < predicted.size() ? Units.ratio(predicted.get(i), predicted.getLast()) : "");
            }
            table.add(row);
        }
        return table;
    }

    @Override
    public List<List<String>> csv() {
        List<List<String>> rows = new ArrayList<>(
                List.of(List.of("workload", "assignment", "formats", "predicted", "measured", "profile")));
        for (Outcome outcome : results) {
            for (Start start : outcome.starts) {
                for (int i = 0; i < outcome.fixed().size(); i++) {
                    rows.add(csvRow(outcome, outcome.assignments.get(i), start.predictedNanos.get(i), start));
                }
            }
            Start first = outcome.starts.getFirst();
            rows.add(csvRow(outcome, outcome.assignments.getLast(), first.predictedNanos.get(first.choice), first));
        }
        return rows;
    }

    private static List<String> csvRow(Outcome outcome, Assignment assignment, double predicted, Start start) {
        return List.of(
                outcome.workload,
                assignment.name,
                LevelFormat.describe(assignment.formats),
                Figures.plain(predicted),
                Figures.plain(outcome.measured(assignment)),
                start.profile);
    }

    @Override
    public Page page() {
        List<Chart> charts = results.stream()
                .map(outcome -> new Chart(outcome.workload, "assignment", "ns an operation")
                        .over(outcome.fixed().stream().map(Assignment::name).toList())
                        .bars("predicted", Chart.OTHER, outcome.starts.getFirst().predictedNanos)
                        .bars(
                                "measured",
                                Chart.CHOSEN,
                                outcome.fixed().stream().map(outcome::measured).toList()))
                .toList();
        return new Page("CoLoM: the cost model against running stores")
                .section("Costs", setup, charts)
                .lines(lines());
    }
}
