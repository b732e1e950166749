package io.colom.cost;

import java.util.ArrayList;
import java.util.List;

/**
 * The tree that CoLoM's merges keep, on average, while updates fall all over a keyspace of a steady size. Unlike the
 * paper's, it skips the levels that a store of its size does not need, shrinks runs by what they overwrite, and merges
 * early for the sake of reads. The constants are those of the merge planner and of the read path.
 *
 * @param entries how many are live
 * @param entryBytes the size of one
 * @param memtableEntries how many updates one flush writes
 * @param cacheBytes how much of the budget is left for the cache
 */
public record StoreTree(
        double entries,
        double entryBytes,
        double memtableEntries,
        double cacheBytes,
        int tieredLevels,
        double falsePositives)
        implements Geometry {
    public static final int LEVELS = 7;
    public static final double FALSE_POSITIVES = 0.01;

    /** What a lookup loses to a run that it passes. */
    static final double FILTER_NANOS = 100;

    private static final int LAST_LEVEL = LEVELS - 1;
    private static final int RUNS_PER_TIER = 4;
    private static final int LEVEL_RATIO = 10;
    private static final int WORTH_RESTING = 5;
    private static final double SEEK_NANOS = 1000;
    private static final double MERGE_NANOS_PER_ENTRY = 100;
    private static final double MEMTABLE_OVERHEAD_BYTES = 40;
    private static final double BLOCK_BYTES = 4096;
    /**
     * A scan of an SSTable caches its blocks, the columns at about this share of their size, and a little for each row.
     */
    private static final double COLUMNS_TO_ROWS = 0.65;

    private static final double SCANNED_ROW_BYTES = 8;

    public StoreTree {
        Figures.check("the number of entries", entries, 1, Workload.MAX_ENTRIES);
        Figures.check("the entries of a run at level 0", memtableEntries, 1, Workload.MAX_ENTRIES);
        Figures.check("the number of tiered levels", tieredLevels, 0, LEVELS);
        Figures.check("the false positive rate", falsePositives, 0, 1);
    }

    /** The tree of a store with these options. On average, what one memtable takes is lost to the cache. */
    public static StoreTree of(
            double entries, double entryBytes, long memtableBytes, long budgetBytes, int tieredLevels) {
        double cacheBytes = Math.max(0.0, (double) budgetBytes - memtableBytes);
        return new StoreTree(
                entries, entryBytes, entriesIn(memtableBytes, entryBytes), cacheBytes, tieredLevels, FALSE_POSITIVES);
    }

    public StoreTree withFalsePositives(double rate) {
        return new StoreTree(entries, entryBytes, memtableEntries, cacheBytes, tieredLevels, rate);
    }

    StoreTree withEntries(double live) {
        return new StoreTree(live, entryBytes, memtableEntries, cacheBytes, tieredLevels, falsePositives);
    }

    /** How many entries of this size fill a memtable. */
    public static double entriesIn(long memtableBytes, double entryBytes) {
        return Math.max(1, memtableBytes / (entryBytes + MEMTABLE_OVERHEAD_BYTES));
    }

    @Override
    public int levels() {
        return LEVELS;
    }

    @Override
    public StoreTree withTieredLevels(int boundary) {
        return new StoreTree(entries, entryBytes, memtableEntries, cacheBytes, boundary, falsePositives);
    }

    @Override
    public Traffic traffic(Workload workload) {
        return new Descent(workload).toLastLevel();
    }

    /** The reads that come to some of the entries that the tree holds now, which make up so many runs. */
    public Level standing(Workload workload, double runs, double itsEntries) {
        double share = itsEntries / entries;
        return level(workload, 1, runs, itsEntries / runs, share * workload.hitRate(), share, 0);
    }

    /** A read misses the cache if there is no room for what it needs, or if it is the first since that was written. */
    private Level level(
            Workload workload, double spread, double runs, double size, double probes, double share, double writes) {
        Mix mix = workload.mix();
        double written = mix.update() * writes;
        double blockEntries = Math.max(1, BLOCK_BYTES / entryBytes);
        double searched = blockEntries * (mix.point() * probes + mix.range() * runs)
                + mix.range() * share * workload.rangeEntries();
        double scanned = mix.scan() * share * workload.scanRows();
        Level.Locality locality = new Level.Locality(
                spread,
                misses(spread * entryBytes, searched, written),
                misses(
                        entryBytes * (1 + COLUMNS_TO_ROWS * workload.columnShare()) + SCANNED_ROW_BYTES,
                        scanned,
                        written));
        return new Level(runs, size, probes, share, share, writes, locality);
    }

    /** Given the room that each entry needs, and how many are brought in by reads and replaced by merges meanwhile. */
    private double misses(double cachedBytes, double read, double written) {
        double fitting = Math.min(1, cacheBytes / (entries * cachedBytes));
        double readsOfEach = read / written;
        double firstReads = readsOfEach > 0 ? -Math.expm1(-readsOfEach) / readsOfEach : 1;
        return 1 - fitting * (1 - firstReads);
    }

    /** Follows updates down the tree. Time is counted in updates. */
    private final class Descent {
        private final Workload workload;
        private final Popularity keys;
        private final List<Level> levels = new ArrayList<>();
        /** For how long reads put up with one extra run before they have paid for merging it into the last level. */
        private final double patience;
        /** How many updates come to the next level at a time. */
        private double batch = memtableEntries;
        /** How many updates the memtable and the levels so far hold. */
        private double held;

        private double filterProbes;
        private boolean hurried;

        Descent(Workload workload) {
            this.workload = workload;
            Mix mix = workload.mix();
            keys = new Popularity(entries, workload.zipfian());
            double loss = mix.point() * FILTER_NANOS + mix.range() * SEEK_NANOS;
            patience = entries * (MERGE_NANOS_PER_ENTRY + entryBytes) * mix.update() / loss;
            held = mix.update() > 0 ? memtableEntries / 2 : 0;
        }

        Traffic toLastLevel() {
            double memtableHits = found();
            double memtableShare = keys.distinct(held) / entries;
            for (int level = 0; level < LAST_LEVEL; level++) {
                boolean rests = level == 0 || (!hurried && entries >= WORTH_RESTING * keys.distinct(batch));
                if (workload.mix().update() == 0 || !rests) {
                    levels.add(Level.UNUSED);
                } else if (level == 0 || level < tieredLevels) {
                    levels.add(tiered(level < tieredLevels ? RUNS_PER_TIER : 1));
                } else {
                    levels.add(leveled(entries / Math.pow(LEVEL_RATIO, LAST_LEVEL - level)));
                }
            }
            levels.add(last());
            return new Traffic(levels, memtableHits, memtableShare, filterProbes);
        }

        /** A level that gathers batches as runs, until it has its limit or reads lose patience. */
        private Level tiered(int limit) {
            int gathered = 1;
            double runTime = 0;
            while (gathered < limit && runTime + gathered * batch < patience) {
                runTime += gathered++ * batch;
            }
            hurried = gathered < limit;
            double runs = (hurried ? patience : runTime) / (gathered * batch);
            double size = keys.distinct(batch);
            Level level = upper(runs, size, runs * batch, size / batch);
            batch *= gathered;
            return level;
        }

        /** Each batch rewrites the level. Its fullest file goes down, so a key range leaves at twice the average. */
        private Level leveled(double target) {
            double arriving = keys.distinct(batch);
            if (target < arriving) {
                return Level.UNUSED;
            }
            double sweep = Math.min(2 * target * batch / arriving, Math.max(batch, patience));
            double size = Math.min(target, keys.distinct(sweep / 2));
            Level level = upper(1, size, sweep / 2, (size + arriving) / batch);
            batch = sweep;
            return level;
        }

        private Level upper(double runs, double size, double updates, double writes) {
            double foundAbove = found();
            held += updates;
            double passes = runs * (1 - found());
            filterProbes += passes;
            return level(runs, size, found() - foundAbove + passes * falsePositives, runs * size / entries, writes);
        }

        private Level last() {
            double hits = workload.hitRate() - found();
            double misses = (1 - workload.hitRate()) * falsePositives;
            if (tieredLevels < LEVELS || workload.mix().update() == 0 || hurried) {
                return level(1, entries, hits + misses, 1, entries / batch);
            }
            // It gathers three batches beside its large run, and so has one of them on average.
            double size = keys.distinct(batch);
            double passes = 1 - found();
            filterProbes += passes;
            double writes = (size + entries / (RUNS_PER_TIER - 1)) / batch;
            return level(2, entries, hits + misses + passes * falsePositives, 1 + size / entries, writes);
        }

        private Level level(double runs, double size, double probes, double entryShare, double writes) {
            return StoreTree.this.level(workload, keys.spread(), runs, size, probes, entryShare, writes);
        }

        /** The share of lookups that end above the next level. */
        private double found() {
            return workload.hitRate() * keys.recent(held);
        }
    }
}
