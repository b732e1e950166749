package io.colom.bench.simulation;

import io.colom.bench.Units;
import io.colom.cost.CostModel;
import io.colom.cost.DataCosts;
import io.colom.cost.Figures;
import io.colom.cost.FormatCosts;
import io.colom.cost.Geometry;
import io.colom.cost.Level;
import io.colom.cost.LevelFormat;
import io.colom.cost.Mix;
import io.colom.cost.PaperTree;
import io.colom.cost.StoreTree;
import io.colom.cost.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A model, and what a reader must know to judge its answers.
 *
 * @param source where its costs come from
 * @param measured the kinds of data whose costs went into it
 */
public record Scenario(CostModel model, String source, List<DataCosts> measured) {
    /** What is being priced, a line for each part. */
    List<String> setup() {
        Workload workload = model.workload();
        Mix mix = workload.mix();
        List<String> lines = new ArrayList<>();
        lines.add("mix: " + mix.describe() + (workload.zipfian() ? ", on Zipfian keys" : ""));
        lines.add("operations: " + Figures.percent(workload.hitRate()) + " of lookups hit; a range reads "
                + Figures.figure(workload.rangeEntries()) + " entries; a scan reads "
                + Figures.figure(workload.scanRows())
                + " rows"
                + (model.costs().columns() > 0
                        ? " and " + Figures.percent(workload.columnShare()) + " of the columns"
                        : ""));
        lines.add("data: " + model.costs().describe()
                + (model.spaceWeight() > 0
                        ? "; a byte of each is worth " + Figures.figure(model.spaceWeight()) + " ns"
                        : ""));
        lines.add("tree: " + describe(model.tree()));
        lines.add("costs: " + source);
        if (!model.corrections().describe().isEmpty()) {
            lines.add("corrected by the store: "
                    + String.join("; ", model.corrections().describe()));
        }
        if (readsFromDisk()) {
            lines.add("disk: " + Figures.figure(model.disk().readNanos()) + " ns for a page, behind a page cache of "
                    + Units.bytes((long) model.disk().pageCacheBytes()));
        }
        return lines;
    }

    private boolean readsFromDisk() {
        return model.disk().readNanos() > 0;
    }

    private static String describe(Geometry geometry) {
        return switch (geometry) {
            case PaperTree tree ->
                "the paper's, with L=" + tree.levels() + ", T=" + Figures.figure(tree.ratio()) + ", M="
                        + tree.tieredLevels() + ", B0=" + Figures.figure(tree.firstEntries()) + ", f="
                        + Figures.percent(tree.falsePositives());
            case StoreTree tree ->
                "CoLoM's, with " + Figures.figure(tree.entries()) + " entries, "
                        + Figures.figure(tree.memtableEntries())
                        + " to a flush, a cache of " + Units.bytes((long) tree.cacheBytes()) + ", "
                        + tree.tieredLevels() + " tiered levels, "
                        + Figures.percent(tree.falsePositives()) + " false positives";
        };
    }

    /** What the paper leaves open, or the model simplifies. */
    List<String> assumptions() {
        List<String> assumed = new ArrayList<>();
        if (model.tree() instanceof PaperTree) {
            assumed.add("the levels are 0 to L-1, and a run at level i has B0 * T^i entries");
            assumed.add("r is the entries of a range times the time of one, and is paid in every run");
            assumed.add(
                    "equation 6.1 counts only false positives; a lookup that hits adds one search of the last level");
            assumed.add("the paper has no long scans; here one reads each level in proportion to its size");
        } else {
            assumed.add((readsFromDisk() ? "only the last level is read from disk" : "the data is in the page cache")
                    + ", and the time of background threads counts like any other");
            assumed.add("updates fall all over a keyspace of a steady size; appends in key order cost less");
        }
        if (measured.equals(List.of(DataCosts.PAPER))) {
            assumed.add(
                    "Table 6.3 is in nanoseconds, and an entry takes 11.5 ns to read in VEST and 14.5 in an SSTable");
        }
        return assumed;
    }

    /** The costs that come out below zero, as the paper's lines do for small runs. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (int level = 0; level < model.tree().levels(); level++) {
            Level work = model.level(level);
            for (LevelFormat format : work.isUsed() ? LevelFormat.values() : new LevelFormat[0]) {
                FormatCosts costs = model.costs().of(format);
                String place = "negative cost: at level " + level + " in " + format + ", ";
                double lookup = work.searchNanos(costs);
                double merge = costs.merge().mergeNanosPerEntry(work.runEntries());
                if (lookup < 0) {
                    warnings.add(place + "a lookup takes " + Figures.figure(lookup) + " ns");
                }
                if (merge < 0) {
                    warnings.add(place + "a merge takes " + Figures.figure(merge) + " ns an entry");
                }
            }
        }
        return warnings;
    }

    /** The lines that end every report. */
    List<String> footnotes() {
        return Stream.of(setup().stream(), assumptions().stream().map(text -> "assumed: " + text), warnings().stream())
                .flatMap(lines -> lines)
                .toList();
    }
}
