package io.colom;

import io.colom.compaction.Tree;
import io.colom.cost.LevelFormat;
import io.colom.cost.Usage;
import io.colom.engine.merge.FormatAdvisor;
import io.colom.engine.store.StoreReport;
import java.util.List;

/**
 * How one keyspace or table has been used lately, and which formats it is written in. Immutable.
 *
 * <p>The counts are estimates from samples. They outlast reopening, and fade as more work is done.
 */
public final class WorkloadStats {
    private final FormatAdvisor.Outlook outlook;
    private final StoreReport.Space space;

    WorkloadStats(FormatAdvisor.Outlook outlook, StoreReport.Space space) {
        this.space = space;
        this.outlook = outlook;
    }

    /** The name of the keyspace or table. */
    public String name() {
        return outlook.name();
    }

    /** How many entries its runs hold, deletions and overwritten versions included. */
    public long entries() {
        return Tree.entries(outlook.tree().files());
    }

    /** Their size on disk, with their large values. */
    public long bytes() {
        return Tree.sizeBytes(outlook.tree().allFiles());
    }

    /** How many files of runs and of large values it has. */
    public int files() {
        return outlook.tree().fileCount();
    }

    /** Its share of {@link Stats#mergeBacklogBytes}. */
    public long mergeBacklogBytes() {
        return space.backlogBytes();
    }

    /** About how many of its bytes {@link Colom#compact} would free, were no snapshot open. */
    public long reclaimableBytes() {
        return space.reclaimableBytes();
    }

    /** Lookups of one key. */
    public double gets() {
        return outlook.usage().gets();
    }

    /** The share of gets that found their key; one if there were none. */
    public double hitRate() {
        return outlook.usage().hitRate();
    }

    /** How often a cursor was set down somewhere. */
    public double ranges() {
        return outlook.usage().rangeCount();
    }

    /** How many entries it then went over, on average. */
    public double entriesPerRange() {
        return outlook.usage().entriesPerRange();
    }

    /** Puts and deletions, but not bulk loads. */
    public double updates() {
        return outlook.usage().updates();
    }

    /** Queries that scanned runs of the table. */
    public double scans() {
        return outlook.usage().scanCount();
    }

    /** How many rows of runs one read, on average. */
    public double rowsPerScan() {
        return outlook.usage().rowsPerScan();
    }

    /** The share of those rows' columns that it read; one if there were none. */
    public double columnShare() {
        return outlook.usage().columnShare();
    }

    /** The format that each of the seven levels is written in now. Older runs may have another. */
    public List<Format> formats() {
        return outlook.formats().stream().map(Format::of).toList();
    }

    /** Says, for people, why the levels have those formats, by the options of the store that last reviewed them. */
    public String reason() {
        return outlook.reason().get();
    }

    /** Says, for people, the share of each kind of operation and the formats. */
    @Override
    public String toString() {
        Usage usage = outlook.usage();
        String mix = usage.operations() == 0
                ? "no operations seen"
                : usage.workload().mix().describe();
        return name() + ": " + mix + "; " + LevelFormat.describe(formats());
    }
}
