package io.colom.bench.simulation;

import io.colom.bench.TextTable;
import io.colom.cost.CostModel;
import io.colom.cost.Figures;
import io.colom.cost.FormatCosts;
import io.colom.cost.LevelFormat;
import io.colom.cost.Mix;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The assignments' costs as one thing varies.
 *
 * @param name identifies it in CSV and JSON
 * @param varied what the cases' labels are
 */
public record Experiment(String name, String title, String varied, List<Prices> cases) {
    private static final double[] SCAN_SHARES = {0, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 0.6, 1};
    private static final double[] SLOW_DOWNS = {0.25, 0.5, 0.75, 0.9, 1.1, 1.25, 1.5, 2, 3, 5, 10};

    /** From write-only to scan-only. One scan outweighs many updates, so the steps are finest where scans are few. */
    static Experiment sweep(CostModel model) {
        List<Prices> cases = DoubleStream.of(SCAN_SHARES)
                .mapToObj(share -> Prices.of(
                        Figures.percent(share), model.with(model.workload().with(new Mix(0, 0, 1 - share, share)))))
                .toList();
        return new Experiment("sweep", "From write-only to scan-only", "share of scans", cases);
    }

    /** The paper's Figure 6.10: one of VEST's curves becomes the SSTable's times a factor, and the other stays. */
    static List<Experiment> slowDowns(CostModel model) {
        FormatCosts rows = model.costs().sstable();
        FormatCosts columns = model.costs().vest();
        return List.of(
                slowDown(
                        "merge", model, factor -> columns.withMerge(rows.merge().times(factor))),
                slowDown(
                        "lookup",
                        model,
                        factor -> columns.withLookup(rows.lookup().times(factor), rows.missNanos() * factor)));
    }

    private static Experiment slowDown(String operation, CostModel model, DoubleFunction<FormatCosts> slowed) {
        List<Prices> cases = DoubleStream.of(SLOW_DOWNS)
                .mapToObj(factor -> Prices.of(
                        Figures.figure(factor) + "x", model.with(model.costs().withVest(slowed.apply(factor)))))
                .toList();
        return new Experiment(
                operation + "-slow-down",
                "Slowing down VEST's " + operation + "s",
                "time of a " + operation + ", VEST / SSTABLE",
                cases);
    }

    List<String> lines() {
        TextTable table = new TextTable(2, List.of(varied, "chosen", "its ns", "all SSTABLE", "all VEST"));
        for (Prices each : cases) {
            table.add(List.of(
                    each.label(),
                    LevelFormat.describe(each.assignment()),
                    Figures.figure(each.cost().chosen()),
                    Figures.figure(each.cost().sstable()),
                    Figures.figure(each.cost().vest())));
        }
        return table.lines();
    }
}
