package io.colom.cost;

/**
 * The work that comes to one level, on average over time.
 *
 * @param runs how many it has; a short range searches each
 * @param runEntries the size of each, which is the paper's B
 * @param probes how many of its runs one lookup searches: the one that has the key, and false positives
 * @param steps how many of its entries a short range steps over for each that it returns
 * @param entryShare how many entries it holds for each live one of the keyspace
 * @param masks how many newer entries a long scan looks for in its runs, for each live row that it reads
 * @param writes how many entries are written to it for each update
 */
public record Level(
        double runs,
        double runEntries,
        double probes,
        double steps,
        double entryShare,
        double masks,
        double writes,
        Locality locality) {
    static final Level UNUSED = new Level(0, 0, 0, 0, 0, 0, 0, Locality.IGNORED);

    /**
     * How much caches help the level's reads.
     *
     * @param spread the share of its size that a run seems to have to a search
     * @param searchMisses the share of lookups and short ranges that the store's cache does not help
     * @param scanMisses the same share of the rows of long scans
     */
    public record Locality(double spread, double searchMisses, double scanMisses) {
        static final Locality IGNORED = new Locality(1, 0, 0);
    }

    public boolean isUsed() {
        return runEntries > 0;
    }

    /** The time of searching one of this level's runs. */
    public double searchNanos(FormatCosts costs) {
        return costs.lookup().lookupNanos(runEntries * locality.spread) + locality.searchMisses * costs.missNanos();
    }

    /** The cost of this level's work, as its part of the average operation. */
    public Cost cost(Workload workload, FormatCosts costs, double spaceWeight) {
        Mix mix = workload.mix();
        double row = scannedRowNanos(costs, workload.columnShare(), locality.scanMisses);
        return new Cost(
                mix.point() * probes * searchNanos(costs),
                mix.range() * rangeNanos(costs, workload.rangeEntries()),
                mix.update() * writes * costs.merge().mergeNanosPerEntry(runEntries),
                mix.scan() * workload.scanRows() * (entryShare * row + masks * costs.maskNanos()),
                spaceWeight * entryShare * costs.storedBytes());
    }

    /** This level's part in the time of a short range of so many entries. */
    double rangeNanos(FormatCosts costs, double entries) {
        double step = between(costs.cached().stepNanos(), costs.uncached().stepNanos(), locality.searchMisses);
        return runs * searchNanos(costs) + steps * entries * step;
    }

    /** The time of one row of a long scan, its masks apart, if the cache misses this share of the rows. */
    static double scannedRowNanos(FormatCosts costs, double columnShare, double misses) {
        return between(costs.cached().scanNanos(columnShare), costs.uncached().scanNanos(columnShare), misses);
    }

    private static double between(double cached, double uncached, double misses) {
        return cached + misses * (uncached - cached);
    }
}
