package io.colom.bench.simulation;

import io.colom.bench.chart.Chart;
import io.colom.cost.CostModel;
import io.colom.cost.Curve;
import io.colom.cost.DataCosts;
import io.colom.cost.Figures;
import io.colom.cost.LevelFormat;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The charts of a {@link Simulation}. */
final class SimulationCharts {
    private static final String NANOS = "ns an operation";
    /** Costs that span more than this are drawn on a logarithmic axis. */
    private static final double WIDE_SPAN = 20;
    /** Where a line without samples is drawn: the sizes of the paper's first three levels. */
    private static final List<Double> PAPER_ENTRIES = List.of(15e3, 15e4, 15e5);

    private SimulationCharts() {}

    static Chart boundaries(Prices prices) {
        int levels = prices.assignment().size();
        List<String> labels = IntStream.rangeClosed(0, levels)
                .mapToObj(boundary -> boundary == levels ? "none" : Integer.toString(boundary))
                .toList();
        return new Chart("Cost at each boundary", "first level in VEST", NANOS)
                .over(labels)
                .bars("VEST from this level down", Chart.OTHER, prices.boundaries())
                .dashes(
                        "chosen",
                        Chart.CHOSEN,
                        Collections.nCopies(labels.size(), prices.cost().chosen()));
    }

    static Chart levels(CostModel model) {
        List<Integer> levels = IntStream.range(0, model.tree().levels()).boxed().toList();
        Chart chart = new Chart("Cost of each level", "level", NANOS)
                .over(levels.stream().map(String::valueOf).toList());
        for (LevelFormat format : LevelFormat.values()) {
            chart.bars(
                    format.name(),
                    Chart.colourOf(format.name()),
                    levels.stream()
                            .map(level -> model.cost(level, format).total())
                            .toList());
        }
        return chart;
    }

    static Chart costs(Experiment experiment) {
        List<Prices.Totals> costs =
                experiment.cases().stream().map(Prices::cost).toList();
        List<Double> chosen = costs.stream().map(Prices.Totals::chosen).toList();
        List<Double> rows = costs.stream().map(Prices.Totals::sstable).toList();
        List<Double> columns = costs.stream().map(Prices.Totals::vest).toList();
        Chart chart = frame("Cost", experiment, NANOS)
                .line("all SSTABLE", Chart.SSTABLE, rows)
                .line("all VEST", Chart.VEST, columns)
                .dashes("chosen", Chart.CHOSEN, chosen);
        double least = Collections.min(chosen);
        return least > 0 && Math.max(Collections.max(rows), Collections.max(columns)) > WIDE_SPAN * least
                ? chart.logY()
                : chart;
    }

    static Chart map(Experiment experiment) {
        Map<String, List<List<Integer>>> cells = new HashMap<>();
        int levels = experiment.cases().getFirst().assignment().size();
        for (int column = 0; column < experiment.cases().size(); column++) {
            Prices prices = experiment.cases().get(column);
            for (int level = 0; level < levels; level++) {
                String name = prices.used().get(level)
                        ? prices.assignment().get(level).name()
                        : "empty";
                cells.computeIfAbsent(name, _ -> new ArrayList<>()).add(List.of(column, level));
            }
        }
        Chart chart = frame("Chosen format", experiment, "level").byLevel(levels);
        new TreeMap<>(cells)
                .forEach((name, its) ->
                        chart.cells(name, name.equals("empty") ? Chart.UNUSED : Chart.colourOf(name), its));
        return chart;
    }

    private static Chart frame(String title, Experiment experiment, String yLabel) {
        return new Chart(title, experiment.varied(), yLabel)
                .over(experiment.cases().stream().map(Prices::label).toList());
    }

    static Chart lookupFits(DataCosts kind) {
        Chart chart = new Chart("Lookups: p(x) = ε ln x + η", "entries in the run", "ns").logX();
        for (LevelFormat format : LevelFormat.values()) {
            Curve curve = kind.of(format).lookup();
            addFit(chart, format, curve, entries -> curve.slope() * Math.log(entries) + curve.intercept(), 1);
        }
        return chart;
    }

    static Chart mergeFits(DataCosts kind) {
        Chart chart = new Chart("Merges: u(x) = μx + ξ", "entries in the run", "ms");
        for (LevelFormat format : LevelFormat.values()) {
            Curve curve = kind.of(format).merge();
            addFit(chart, format, curve, entries -> curve.slope() * entries + curve.intercept(), 1e6);
        }
        return chart;
    }

    private static void addFit(
            Chart chart, LevelFormat format, Curve curve, DoubleUnaryOperator line, double unitNanos) {
        List<Curve.Sample> samples = curve.samples();
        String colour = Chart.colourOf(format.name());
        String name = format + (samples.isEmpty() ? "" : ", R² " + Figures.figure(curve.rSquared()));
        List<Double> sizes = samples.isEmpty()
                ? PAPER_ENTRIES
                : samples.stream().map(Curve.Sample::entries).toList();
        chart.dots(
                name,
                colour,
                samples.stream()
                        .map(sample -> List.of(sample.entries(), sample.nanos() / unitNanos))
                        .toList());
        chart.dashes(
                name,
                colour,
                sizes.stream()
                        .map(x -> List.of(x, line.applyAsDouble(x) / unitNanos))
                        .toList());
    }
}
