package io.colom.bench.simulation;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import io.colom.bench.chart.ChartedReport;
import io.colom.bench.chart.Page;
import io.colom.cost.CostModel;
import io.colom.cost.DataCosts;
import io.colom.cost.Figures;
import io.colom.cost.LevelFormat;
import io.colom.cost.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Format against workload: one mix priced under every assignment, and the experiments around it.
 *
 * @param assignment the cheapest for the mix
 * @param cost of that and of either format alone, in nanoseconds an operation
 * @param boundaries the cost with VEST from each level down, and last that with no VEST
 * @param tieredLevels the recommended number
 */
public record Simulation(
        List<LevelFormat> assignment,
        Prices.Totals cost,
        List<Double> boundaries,
        int tieredLevels,
        Workload workload,
        List<String> setup,
        List<String> assumptions,
        List<String> warnings,
        List<Experiment> experiments,
        @JsonIgnore Scenario scenario,
        @JsonIgnore List<Experiment> printed)
        implements ChartedReport {

    /** Every experiment goes into the files. The terminal gets those asked for or, if none is, the mix. */
    public static Simulation of(Scenario scenario, boolean printsSweep, boolean printsSlowDowns) {
        CostModel model = scenario.model();
        Prices prices = Prices.of("", model);
        List<Experiment> all = new ArrayList<>(List.of(Experiment.sweep(model)));
        all.addAll(Experiment.slowDowns(model));
        return new Simulation(
                prices.assignment(),
                prices.cost(),
                prices.boundaries(),
                model.cheapestTiering(),
                model.workload(),
                scenario.setup(),
                scenario.assumptions(),
                scenario.warnings(),
                all,
                scenario,
                all.subList(printsSweep ? 0 : 1, printsSlowDowns ? all.size() : 1));
    }

    private Prices ofTheMix() {
        return Prices.of(workload.mix().describe(), scenario.model());
    }

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        if (printed.isEmpty()) {
            Prices prices = ofTheMix();
            TextTable table = new TextTable(1, List.of("assignment", "ns an operation", "to the chosen"));
            table.add(row("chosen", cost.chosen()));
            for (int boundary = 0; boundary < boundaries.size(); boundary++) {
                table.add(row(prices.nameOfBoundary(boundary), boundaries.get(boundary)));
            }
            lines.addAll(table.lines());
            lines.addAll(List.of(
                    "",
                    "Chosen: " + LevelFormat.describe(assignment) + ".",
                    PlanReport.tieringAdvice(scenario.model()),
                    ""));
        }
        for (Experiment experiment : printed) {
            lines.addAll(experiment.lines());
            lines.add("");
        }
        lines.addAll(scenario.footnotes());
        return lines;
    }

    private List<String> row(String name, double nanos) {
        return List.of(name, Figures.figure(nanos), cost.chosen() > 0 ? Units.ratio(nanos, cost.chosen()) : "");
    }

    @Override
    public List<List<String>> csv() {
        Prices ofTheMix = ofTheMix();
        List<String> header = new ArrayList<>(List.of("experiment", "case", "assignment", "chosen"));
        IntStream.range(0, boundaries.size()).forEach(boundary -> header.add(ofTheMix.nameOfBoundary(boundary)));
        List<List<String>> rows = new ArrayList<>(List.of(header, csvRow("mix", ofTheMix)));
        for (Experiment experiment : experiments) {
            experiment.cases().forEach(each -> rows.add(csvRow(experiment.name(), each)));
        }
        return rows;
    }

    private static List<String> csvRow(String experiment, Prices prices) {
        List<String> row =
                new ArrayList<>(List.of(experiment, prices.label(), LevelFormat.describe(prices.assignment())));
        row.add(Figures.plain(prices.cost().chosen()));
        prices.boundaries().forEach(nanos -> row.add(Figures.plain(nanos)));
        return row;
    }

    @Override
    public Page page() {
        Page page = new Page("CoLoM: format against workload")
                .section(
                        "The mix: " + workload.mix().describe(),
                        "The model chooses " + LevelFormat.describe(assignment) + ".",
                        List.of(SimulationCharts.boundaries(ofTheMix()), SimulationCharts.levels(scenario.model())))
                .lines(PlanReport.lines(scenario));
        for (Experiment experiment : experiments) {
            page.section(
                    experiment.title(),
                    experiment.equals(experiments.getFirst())
                            ? "Every operation that is not a long scan is an update."
                            : "The mix is as above. VEST takes the SSTable's time for this operation, times a factor.",
                    List.of(SimulationCharts.costs(experiment), SimulationCharts.map(experiment)));
        }
        for (DataCosts kind : scenario.measured()) {
            page.section(
                    "The regression for " + kind.describe(),
                    kind.vest().lookup().samples().isEmpty()
                            ? "The lines are given without their measurements."
                            : "The dots were measured, and the lines fitted to them.",
                    List.of(SimulationCharts.lookupFits(kind), SimulationCharts.mergeFits(kind)));
        }
        return page;
    }
}
