package io.colom.cost;

import java.util.ArrayList;
import java.util.List;

/**
 * The tree that CoLoM's compactions keep, on average, while updates fall all over a keyspace of a steady size. Unlike
 * the paper's, it skips the levels that a store of its size does not need, shrinks runs by what they overwrite, and
 * compacts early for the sake of reads. The constants are those of {@code CompactionPlanner} and of the read path.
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

    /** This tree with runs whose entries have another size than they had in the memtable. */
    public StoreTree withEntryBytes(double bytes) {
        return new StoreTree(entries, bytes, memtableEntries, cacheBytes, tieredLevels, falsePositives);
    }

    StoreTree withCacheBytes(double bytes) {
        return new StoreTree(entries, entryBytes, memtableEntries, bytes, tieredLevels, falsePositives);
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

    /**
     * Models a level as it stands now, with {@code itsEntries} in {@code runs} runs: the reads that come to it, and no
     * writes.
     */
    public Level standing(Workload workload, double runs, double itsEntries) {
        double share = itsEntries / entries;
        double probes = share * workload.hitRate();
        Level.Locality locality = locality(workload, new Popularity(entries, false), runs, probes, share, 0);
        return new Level(runs, itsEntries / runs, probes, share, share, 0, 0, locality);
    }

    /**
     * Estimates a level's cache misses. A read misses if the cache has no room for what it needs, or if it is the first
     * since that was written.
     */
    private Level.Locality locality(
            Workload workload, Popularity keys, double runs, double probes, double share, double writes) {
        Mix mix = workload.mix();
        double blockEntries = Math.max(1, BLOCK_BYTES / entryBytes);
        double searched = blockEntries * (mix.point() * probes + mix.range() * runs)
                + mix.range() * share * workload.rangeEntries();
        double rangeShare = mix.range() > 0 ? mix.range() / (mix.point() + mix.range()) : 0;
        double searchHits =
                keys.hits(cacheBytes / (entries * entryBytes), blockEntries + rangeShare * workload.rangeEntries());
        double scannedBytes = entryBytes * (1 + COLUMNS_TO_ROWS * workload.columnShare()) + SCANNED_ROW_BYTES;
        double scanHits = Math.min(1, cacheBytes / (entries * scannedBytes));
        return new Level.Locality(
                keys.spread(),
                1 - searchHits * (1 - firstReads(searched, mix.update() * writes)),
                1 - scanHits * (1 - firstScans(workload, share, writes)));
    }

    private static double firstScans(Workload workload, double share, double writes) {
        Mix mix = workload.mix();
        return firstReads(mix.scan() * share * workload.scanRows(), mix.update() * writes);
    }

    /**
     * The share of reads that are the first of their entry, if {@code read} entries are read while compactions replace
     * {@code written}.
     */
    private static double firstReads(double read, double written) {
        double readsOfEach = read / written;
        return readsOfEach > 0 ? -Math.expm1(-readsOfEach) / readsOfEach : 1;
    }

    /** Follows updates down the tree. Time is counted in updates. */
    private final class Descent {
        private final Workload workload;
        private final Popularity keys;
        private final List<Level> levels = new ArrayList<>();
        /**
         * The number of updates after which reads have lost enough to one extra run to pay for compacting it into the
         * last level.
         */
        private final double patience;
        /** How many updates come to the next level at a time. */
        private double batch = memtableEntries;
        /** How many updates the memtable and the levels so far hold. */
        private double held;

        /**
         * The entries of the memtable and the levels so far, for each live one. The next field counts only those that
         * no scan has met yet.
         */
        private double newerShare;

        private double unscannedShare;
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
            newerShare = memtableShare;
            unscannedShare = memtableShare;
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

        /**
         * Models a leveled level, which each batch rewrites. Its fullest file goes down, so a key range leaves when it
         * holds twice the average.
         */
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

        /**
         * Models the work of one level. A scan looks for each entry in each older run, unless an earlier scan has met
         * both and left its mask.
         */
        private Level level(double runs, double size, double probes, double share, double writes) {
            double first = firstScans(workload, share, writes);
            double fromAbove = runs * (unscannedShare + first * (newerShare - unscannedShare));
            // Tiered runs come one by one, so on average an entry has this many older ones beside its own.
            double olderRuns = share < 1 && runs > 1 ? (2 * runs - 1) / 3 : 0;
            double masks = fromAbove + first * (olderRuns * share + Math.max(0, share - 1));
            newerShare += share;
            unscannedShare += first * share;
            Level.Locality locality = locality(workload, keys, runs, probes, share, writes);
            return new Level(runs, size, probes, share, share, masks, writes, locality);
        }

        /** The share of lookups that end above the next level. */
        private double found() {
            return workload.hitRate() * keys.recent(held);
        }
    }
}
