package io.colom.cost;

/**
 * What large values cost, for each entry of their keyspace. They lie in value files, which are the same under both
 * formats, and the runs hold only references to them.
 *
 * @param writeNanos for writing one to a value file
 */
public record ValueCosts(double readNanos, double writeNanos, double storedBytes) {
    static final ValueCosts NONE = new ValueCosts(0, 0, 0);

    /**
     * How often a value is copied for each time that it is overwritten. A value file is collected once a seventh of it
     * is garbage on average, when the oldest files have about twice that.
     */
    private static final double COPIES = 2.5;

    /** The share of a value's first write, which compresses it, that a copy of its stored bytes takes. */
    private static final double COPY_SHARE = 0.3;

    /** The costs of values that make up this share of entries which would cost so much if they stayed whole. */
    static ValueCosts shareOf(FormatCosts whole, double share) {
        return new ValueCosts(
                share * whole.uncached().stepNanos(),
                share * whole.merge().mergeNanosPerEntry(Workload.MAX_ENTRIES),
                share * whole.storedBytes());
    }

    /** What an update costs: its value is written, and others are copied when the old one is collected. */
    double updateNanos() {
        return writeNanos * (1 + COPIES * COPY_SHARE);
    }
}
