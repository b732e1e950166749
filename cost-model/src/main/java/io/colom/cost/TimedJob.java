package io.colom.cost;

/**
 * One keyspace's flush or compaction, as a store measured it.
 *
 * @param output the run that it wrote
 * @param sstables what it read from SSTables, and {@code vest} what it read from VEST; nothing for a flush
 * @param nanos the processor time of all its threads, or zero if that does not count
 */
public record TimedJob(LevelFormat format, Amount output, Amount sstables, Amount vest, double nanos) {
    /** Some entries, and their size in run files. */
    public record Amount(double entries, double bytes) {
        public static final Amount NONE = new Amount(0, 0);
    }

    boolean isFlush() {
        return sstables.entries + vest.entries == 0;
    }

    Amount input(LevelFormat of) {
        return of == LevelFormat.VEST ? vest : sstables;
    }
}
