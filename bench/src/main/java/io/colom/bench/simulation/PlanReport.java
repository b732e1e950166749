package io.colom.bench.simulation;

import io.colom.bench.TextTable;
import io.colom.bench.Units;
import io.colom.cost.CostModel;
import io.colom.cost.Figures;
import io.colom.cost.Level;
import io.colom.cost.LevelFormat;
import java.util.ArrayList;
import java.util.List;

/** The assignment table: each level's cost in each format, the cheaper one, and why. */
public final class PlanReport {
    private PlanReport() {}

    public static List<String> lines(Scenario scenario) {
        CostModel model = scenario.model();
        List<LevelFormat> chosen = model.cheapest();
        TextTable table =
                new TextTable(2, List.of("level", "format", "runs", "entries a run", "SSTABLE, ns", "VEST, ns"));
        List<String> reasons = new ArrayList<>(List.of("why"));
        for (int level = 0; level < chosen.size(); level++) {
            Level work = model.level(level);
            table.add(List.of(
                    Integer.toString(level),
                    chosen.get(level).name(),
                    work.isUsed() ? Figures.figure(work.runs()) : "-",
                    work.isUsed() ? Units.whole(work.runEntries()) : "-",
                    work.isUsed()
                            ? Figures.figure(
                                    model.cost(level, LevelFormat.SSTABLE).total())
                            : "-",
                    work.isUsed()
                            ? Figures.figure(model.cost(level, LevelFormat.VEST).total())
                            : "-"));
            reasons.add("It " + model.reason(level, chosen.get(level)) + ".");
        }
        List<String> lines = new ArrayList<>(table.lines());
        for (int row = 0; row < lines.size(); row++) {
            lines.set(row, lines.get(row) + "   " + reasons.get(row));
        }
        lines.add("");
        lines.add(LevelFormat.describe(chosen) + ": " + Figures.figure(model.nanos(chosen))
                + " ns an operation, of which " + Figures.figure(model.sharedNanos())
                + " go to the log, the memtable" + (model.costs().values().storedBytes() > 0 ? ", the value files" : "")
                + " and the filters.");
        if (model.spaceWeight() > 0) {
            lines.add("Of that cost, " + Figures.figure(model.timeNanos(chosen))
                    + " ns are time, and the rest is the weight on space.");
        }
        lines.add(tieringAdvice(model));
        lines.add("");
        lines.addAll(scenario.footnotes());
        return lines;
    }

    static String tieringAdvice(CostModel model) {
        int boundary = model.cheapestTiering();
        if (boundary == model.tree().tieredLevels()) {
            return "No other number of tiered levels than " + boundary + " would cost less.";
        }
        CostModel advised = model.withTieredLevels(boundary);
        return "The best number of tiered levels is " + boundary + ": "
                + Figures.figure(advised.nanos(advised.cheapest())) + " ns, with "
                + LevelFormat.describe(advised.cheapest()) + ".";
    }
}
