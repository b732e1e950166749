package io.colom.cost;

/**
 * The work that comes to one level, on average over time.
 *
 * @param runs how many it has; a short range searches each
 * @param runEntries the size of each, which is the paper's B
 * @param searchedEntries the size that a run seems to have to a search
 * @param probes how many of its runs one lookup searches: the one that has the key, and false positives
 * @param steps how many of its entries a short range steps over for each that it returns
 * @param entryShare how many entries it holds for each live one of the keyspace
 * @param writes how many entries are written to it for each update
 */
public record Level(
        double runs,
        double runEntries,
        double searchedEntries,
        double probes,
        double steps,
        double entryShare,
        double writes) {
    public static final Level UNUSED = new Level(0, 0, 0, 0, 0, 0, 0);

    public boolean isUsed() {
        return runEntries > 0;
    }

    /** What that work costs, as its part of the average operation. */
    public Cost cost(Workload workload, FormatCosts costs, double spaceWeight) {
        Mix mix = workload.mix();
        double lookup = costs.lookup().lookupNanos(searchedEntries);
        double row = costs.scanNanos() + costs.columnsNanos() * workload.columnShare();
        return new Cost(
                mix.point() * probes * lookup,
                mix.range() * (runs * lookup + steps * workload.rangeEntries() * costs.stepNanos()),
                mix.update() * writes * costs.merge().mergeNanosPerEntry(runEntries),
                mix.scan() * entryShare * workload.scanRows() * row,
                spaceWeight * entryShare * costs.storedBytes());
    }
}
