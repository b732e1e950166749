package io.colom;

import io.colom.codecs.kernel.Kernels;
import io.colom.compaction.Tree;
import io.colom.engine.manifest.FeedState;
import io.colom.engine.store.StatsFile;
import io.colom.engine.store.StoreReport;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
        workloads = report.outlooks().stream()
                .map(outlook -> new WorkloadStats(
                        outlook, report.spaces().getOrDefault(outlook.name(), StoreReport.Space.NONE)))
                .toList();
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

    /** How many keys have been looked up, by any kind of get. */
    public long gets() {
        return report.traffic().gets();
    }

    /** How many cursors have been opened. */
    public long cursors() {
        return report.traffic().cursors();
    }

    /** How many puts, deletions and operands have been written. Bulk loads do not count. */
    public long writes() {
        return report.traffic().writes();
    }

    /** In how many commits: single writes, batches and transactions. */
    public long commits() {
        return report.traffic().commits();
    }

    /** How long gets of one key have lately taken. */
    public Latency getLatency() {
        return new Latency(report.traffic().getLatency());
    }

    /** How long commits have lately taken, stalls and syncs included. */
    public Latency commitLatency() {
        return new Latency(report.traffic().commitLatency());
    }

    /** The bytes of runs that are due to be merged into deeper levels. If it keeps growing, writers will be slowed. */
    public long mergeBacklogBytes() {
        return workloads.stream().mapToLong(WorkloadStats::mergeBacklogBytes).sum();
    }

    /**
     * About how much disk space holds overwritten, deleted or expired entries of runs, or files that only open cursors
     * and results keep.
     */
    public long reclaimableBytes() {
        return workloads.stream().mapToLong(WorkloadStats::reclaimableBytes).sum() + report.retiredBytes();
    }

    /**
     * The last failure that stopped writes, or that a merge operator or filter threw in the background; null if there
     * has been none. It stays after {@link Colom#resume}. A read-only store gives its writer's.
     */
    public @Nullable String lastBackgroundError() {
        StatsFile.Figures writer = report.writer();
        return (writer == null ? report.traffic() : writer.traffic()).lastError();
    }

    /** The {@linkplain Colom#retainChanges retention} of the change feed, or null if the feed is off. */
    public @Nullable Duration feedRetention() {
        return report.feed().isOn() ? Duration.ofMillis(report.feed().retentionMillis()) : null;
    }

    /** The disk space of the feed's own files. Its latest commits are still in the log, and do not count. */
    public long feedBytes() {
        return report.feed().sizeBytes();
    }

    /** The oldest position that {@link Colom#changes} takes, or nothing if the feed is off. */
    public OptionalLong oldestPosition() {
        FeedState feed = report.feed();
        return feed.isOn() ? OptionalLong.of(feed.positionOf(feed.start())) : OptionalLong.empty();
    }

    /** Whether the store has {@linkplain Colom#apply applied} a commit, and has not been promoted since. */
    public boolean isReplica() {
        return report.feed().replica();
    }

    /**
     * In a read-only store, the writer's counts and latencies, named as in {@link #metrics}, and as "shownMillis" the
     * time that they are of. It is empty unless a writer has the store open, or has crashed, and has done some hundred
     * operations.
     */
    public Map<String, Number> writerMetrics() {
        return Metrics.ofWriter(report.writer());
    }

    StoreReport.Traffic traffic() {
        return report.traffic();
    }

    /** The memory that unflushed writes take. */
    public long memtableBytes() {
        return report.memory().memtables();
    }

    /**
     * The size of the files that hold large values apart from their keys. No {@linkplain #levels level} counts them.
     */
    public long valueFileBytes() {
        return report.trees().stream()
                .mapToLong(tree -> Tree.sizeBytes(tree.values().files()))
                .sum();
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
