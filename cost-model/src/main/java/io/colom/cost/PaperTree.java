package io.colom.cost;

import java.util.ArrayList;
import java.util.List;

/**
 * The tree of the paper's equations 6.1 to 6.3, in which every level is full and every operation meets its worst case.
 * A lookup that finds its key finds it at the last level; the paper itself leaves that probe out.
 *
 * @param levels its L
 * @param ratio its T: how many runs a tiered level has, and how much larger each level's runs are
 * @param firstEntries its B at level 0
 * @param falsePositives its f
 */
public record PaperTree(int levels, double ratio, int tieredLevels, double firstEntries, double falsePositives)
        implements Geometry {
    /** The tree of the paper's table 6.2. */
    public static final PaperTree AS_PRINTED = new PaperTree(7, 10, 8, 15_000, 0.01);

    private static final int MAX_LEVELS = 32;

    public PaperTree {
        Figures.check("the number of levels", levels, 1, MAX_LEVELS);
        Figures.check("the ratio between levels", ratio, 1, 1000);
        Figures.check("the number of tiered levels", tieredLevels, 0, MAX_LEVELS + 1);
        Figures.check("the entries of a run at level 0", firstEntries, 1, Workload.MAX_ENTRIES);
        Figures.check("the false positive rate", falsePositives, 0, 1);
    }

    @Override
    public PaperTree withTieredLevels(int boundary) {
        return new PaperTree(levels, ratio, boundary, firstEntries, falsePositives);
    }

    @Override
    public Traffic traffic(Workload workload) {
        int last = levels - 1;
        List<Level> all = new ArrayList<>();
        for (int level = 0; level < levels; level++) {
            double runs = runs(level);
            double entries = runEntries(level);
            double probes = runs * falsePositives + (level == last ? workload.hitRate() : 0);
            double entryShare = runs * entries / (runs(last) * runEntries(last));
            double writes = level < tieredLevels ? 1 : ratio;
            all.add(new Level(runs, entries, probes, runs, entryShare, 0, writes, Level.Locality.IGNORED));
        }
        return new Traffic(all, 0, 0, 0);
    }

    private double runs(int level) {
        return level < tieredLevels ? ratio : 1;
    }

    private double runEntries(int level) {
        return firstEntries * Math.pow(ratio, level);
    }
}
