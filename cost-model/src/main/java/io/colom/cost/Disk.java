package io.colom.cost;

/**
 * The disk under data that does not fit the system's page cache. Only the last level is taken to be read from it, since
 * the others were written lately, and all its pages are taken to be equally likely to be in memory.
 *
 * @param pageCacheBytes how much of the keyspace's files the page cache holds
 * @param readNanos the wait for one page; zero if nothing is read from disk
 */
public record Disk(double pageCacheBytes, double readNanos) {
    public static final Disk NONE = new Disk(0, 0);

    /** About what a solid-state disk takes. */
    public static final double USUAL_READ_NANOS = 100_000;

    /** Reading in order fetches Linux's default read-ahead in the time of one page. */
    private static final double BYTES_PER_READ_IN_ORDER = 128 << 10;

    static final double MAX_READ_NANOS = 1e12;

    public Disk {
        Figures.check("the bytes of the page cache", pageCacheBytes, 0, Workload.MAX_ENTRIES);
        Figures.check("the nanoseconds of a read from disk", readNanos, 0, MAX_READ_NANOS);
    }

    /**
     * How many pages a lookup waits for if none is in memory. An SSTable has a row in one block. VEST has its key and
     * its value, or each of its columns, in a page of their own.
     */
    static double pagesPerLookup(DataCosts costs, LevelFormat format) {
        return format == LevelFormat.SSTABLE ? 1 : Math.max(2, costs.columns());
    }

    /** The share of a keyspace's pages that are not in memory, given its size. */
    double missShare(double bytes) {
        return readNanos == 0 || bytes <= pageCacheBytes ? 0 : 1 - pageCacheBytes / bytes;
    }

    /** The waits of the last level's work, if its entries have {@code storedBytes} each, their large values apart. */
    Cost waits(Level level, Workload workload, DataCosts costs, LevelFormat format, double storedBytes) {
        double valueBytes = costs.values().storedBytes();
        double pageNanos = readNanos * missShare(level.runs() * level.runEntries() * (storedBytes + valueBytes));
        double searchNanos = pageNanos * pagesPerLookup(costs, format);
        double entryNanos = pageNanos * storedBytes / BYTES_PER_READ_IN_ORDER;
        double valueNanos = valueBytes == 0 ? 0 : pageNanos * Math.max(1, valueBytes / BYTES_PER_READ_IN_ORDER);
        double scannedShare = format == LevelFormat.VEST && costs.columns() > 0 ? workload.columnShare() : 1;
        Mix mix = workload.mix();
        return new Cost(
                mix.point() * level.probes() * (searchNanos + valueNanos),
                mix.range() * (level.runs() * searchNanos + workload.rangeEntries() * (entryNanos + valueNanos)),
                mix.update() * level.writes() * entryNanos,
                mix.scan() * workload.scanRows() * (level.entryShare() * scannedShare * entryNanos + valueNanos),
                0);
    }
}
