package io.colom;

import io.colom.codecs.kernel.Kernels;
import io.colom.compaction.Tree;
import io.colom.engine.store.StoreReport;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The state of a store at one moment, and its work since it was opened. Immutable. */
public final class Stats {
    private final List<LevelStats> levels;
    private final List<WorkloadStats> workloads;
    private final StoreReport report;

    Stats(StoreReport report) {
        this.report = report;
        levels = IntStream.range(0, Tree.LEVELS)
                .mapToObj(level -> new LevelStats(level, report.trees()))
                .toList();
        workloads = report.outlooks().stream().map(WorkloadStats::new).toList();
    }

    /** All seven levels, from level 0, each over all keyspaces. */
    public List<LevelStats> levels() {
        return levels;
    }

    /** For each keyspace and table, by name: how it has been used, and which formats it is written in. */
    public List<WorkloadStats> workloads() {
        return workloads;
    }

    /** Says, for people, whether searches use the Vector API or their portable form. */
    public String kernels() {
        return Kernels.ACTIVE.description();
    }

    /** The memory that unflushed writes take. */
    public long memtableBytes() {
        return report.memory().memtables();
    }

    /** The memory that the cache takes, for all stores that share it. */
    public long cacheBytes() {
        return report.memory().cache();
    }

    /** The memory that memtables, cache, merges and queries take, for all stores that share the budget. */
    public long usedBytes() {
        return report.memory().used();
    }

    /** The budget for that. */
    public long budgetBytes() {
        return report.memory().budget();
    }

    /** How often a read found its block in the cache, for all stores that share it. */
    public long cacheHits() {
        return report.memory().cacheHits();
    }

    /** How often it went to the file, as it always does for a block that needs no decoding. */
    public long cacheMisses() {
        return report.memory().cacheMisses();
    }

    /** How often a filter spared a get the search of a run. This and the next two lag by a few dozen gets. */
    public long filterSkips() {
        return report.filtered().skips();
    }

    /** How often a get searched a run and found its key. */
    public long filterHits() {
        return report.filtered().hits();
    }

    /** How often it searched in vain. */
    public long filterFalseAlarms() {
        return report.filtered().falseAlarms();
    }

    /** The bytes of the writes that the store has taken, with a few for each. Bulk loads do not count. */
    public long writtenBytes() {
        return report.written().batches();
    }

    /** The bytes that have been appended to the log. */
    public long loggedBytes() {
        return report.written().logged();
    }

    /** The bytes that flushes have written. */
    public long flushedBytes() {
        return report.written().flushed();
    }

    /** The bytes that merges have written. */
    public long mergedBytes() {
        return report.written().compacted();
    }

    /** The bytes logged, flushed and merged for each one written; zero before the first write. */
    public double writeAmplification() {
        return writtenBytes() == 0 ? 0 : (double) (loggedBytes() + flushedBytes() + mergedBytes()) / writtenBytes();
    }

    /** How long writers, added together, have been held up, by any of the next three causes. */
    public long stallNanos() {
        return flushStallNanos() + mergeStallNanos() + memoryStallNanos();
    }

    /** How long they have waited for a flush, because both memtables were full. */
    public long flushStallNanos() {
        return report.stalled().flush();
    }

    /** How long they have been slowed or stopped because merges had fallen behind. */
    public long mergeStallNanos() {
        return report.stalled().compactions();
    }

    /** How long they have waited because the memtables of stores that share a budget had filled it. */
    public long memoryStallNanos() {
        return report.stalled().memory();
    }

    /** False if the store is read-only, or refuses writes until it is {@linkplain Colom#resume resumed}. */
    public boolean takesWrites() {
        return report.takesWrites();
    }

    /** How often a merge operator or a merge filter has thrown in a flush or a merge. */
    public long callbackFailures() {
        return report.callbackFailures();
    }

    /** For how long the oldest snapshot or transaction has kept old versions on disk; zero if none is open. */
    public long oldestSnapshotNanos() {
        return report.open().oldestSnapshotNanos();
    }

    /** The cursors that are open, on keyspaces and on tables. */
    public int openCursors() {
        return report.open().cursors();
    }

    /** The snapshots and transactions that are open. */
    public int openSnapshots() {
        return report.open().snapshots();
    }

    /** The results of queries that have been neither closed nor read to their end. */
    public int openResults() {
        return report.open().queries();
    }

    /** The bulk loads that have been neither committed nor closed. */
    public int openLoads() {
        return report.open().loads();
    }

    /**
     * How many cursors, snapshots, results and loads the application dropped while they were open, so that they were
     * released only by the garbage collector.
     */
    public long forgotten() {
        return report.open().forgotten();
    }

    /**
     * The figures by the names of their methods, for monitoring, and for each level those such as "level0Runs". The
     * names are the same at every call; later releases may add more. True is 1.
     */
    public Map<String, Number> metrics() {
        return Metrics.of(this);
    }

    @Override
    public String toString() {
        return levels.stream().filter(level -> level.files() > 0).toList() + ", " + memtableBytes()
                + " bytes unflushed";
    }
}
