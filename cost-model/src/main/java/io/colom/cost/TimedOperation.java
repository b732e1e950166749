package io.colom.cost;

/**
 * A sampled write to the log and the memtable, or a sampled read of a keyspace's oldest run.
 *
 * @param part {@link Part#WRITES}, {@link Part#LOOKUPS}, {@link Part#RANGES} or {@link Part#SCANS}
 * @param format of the file that it read; a write counts as SSTABLE
 * @param entries how many it wrote or went over
 * @param cached whether a scan found its rows in the cache
 * @param nanos by the wall clock; for a scan, without the time of its masks
 */
public record TimedOperation(Part part, LevelFormat format, int entries, boolean cached, double nanos) {
    TimedOperation inOtherFormat() {
        return new TimedOperation(part, format.other(), entries, cached, nanos);
    }
}
