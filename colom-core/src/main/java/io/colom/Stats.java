package io.colom;

import io.colom.codecs.Kernels;
import io.colom.compaction.Tree;
import io.colom.engine.Handles;
import io.colom.engine.Store;
import java.util.List;
import java.util.stream.IntStream;

/** The state of a store at one moment, and its work since it was opened. Immutable. */
public final class Stats {
    private final List<LevelStats> levels;
    private final List<WorkloadStats> workloads;
    private final long memtableBytes;
    private final long cacheBytes;
    private final long flushedBytes;
    private final long mergedBytes;
    private final long stallNanos;
    private final int openCursors;
    private final int openSnapshots;
    private final int openResults;
    private final int openLoads;
    private final long forgotten;

    Stats(Store.Report report, Handles handles) {
        levels = IntStream.range(0, Tree.LEVELS)
                .mapToObj(level -> new LevelStats(level, report.trees()))
                .toList();
        workloads = report.outlooks().stream().map(WorkloadStats::new).toList();
        memtableBytes = report.memtableBytes();
        cacheBytes = report.cacheBytes();
        flushedBytes = report.flushedBytes();
        mergedBytes = report.mergedBytes();
        stallNanos = report.stallNanos();
        openCursors = handles.count(Handles.Kind.CURSOR);
        openSnapshots = handles.count(Handles.Kind.SNAPSHOT);
        openResults = handles.count(Handles.Kind.QUERY);
        openLoads = handles.count(Handles.Kind.LOAD);
        forgotten = handles.forgotten();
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
        return memtableBytes;
    }

    /** The memory that the cache takes, for all stores that share it. */
    public long cacheBytes() {
        return cacheBytes;
    }

    /** The bytes that flushes have written. */
    public long flushedBytes() {
        return flushedBytes;
    }

    /** The bytes that merges have written. */
    public long mergedBytes() {
        return mergedBytes;
    }

    /** How long writers, added together, have been held up by flushes and merges. */
    public long stallNanos() {
        return stallNanos;
    }

    /** The cursors that are open, on keyspaces and on tables. */
    public int openCursors() {
        return openCursors;
    }

    /** The snapshots that are open. */
    public int openSnapshots() {
        return openSnapshots;
    }

    /** The results of queries that have been neither closed nor read to their end. */
    public int openResults() {
        return openResults;
    }

    /** The bulk loads that have been neither committed nor closed. */
    public int openLoads() {
        return openLoads;
    }

    /**
     * How many cursors, snapshots, results and loads the application dropped while they were open, so that they were
     * released only by the garbage collector.
     */
    public long forgotten() {
        return forgotten;
    }

    @Override
    public String toString() {
        return levels.stream().filter(level -> level.files() > 0).toList() + ", " + memtableBytes + " bytes unflushed";
    }
}
