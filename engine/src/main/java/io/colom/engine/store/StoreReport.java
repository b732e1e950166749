package io.colom.engine.store;

import io.colom.compaction.Tree;
import io.colom.engine.base.Latencies;
import io.colom.engine.base.Stalls;
import io.colom.engine.manifest.FeedState;
import io.colom.engine.merge.FormatAdvisor;
import io.colom.engine.read.FilterCounts;
import io.colom.engine.state.Handles;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.Version;
import io.colom.memtable.Memtable;
import io.colom.run.memory.Cache;
import io.colom.run.memory.MemoryBudget;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a store holds now, and what it has done since it was opened.
 *
 * @param writer in a read-only store, the figures that its writer has shown
 * @param retiredBytes of run files that only open cursors and results keep
 */
public record StoreReport(
        List<Tree> trees,
        List<FormatAdvisor.Outlook> outlooks,
        Memory memory,
        Written written,
        Stalled stalled,
        Filtered filtered,
        Open open,
        Traffic traffic,
        StatsFile.@Nullable Figures writer,
        Map<String, Space> spaces,
        long retiredBytes,
        FeedState feed,
        long callbackFailures,
        boolean takesWrites) {
    /** The operations that the store has served, how long samples of them took, and the last background error. */
    public record Traffic(
            long gets,
            long cursors,
            long writes,
            long commits,
            Latencies.Summary getLatency,
            Latencies.Summary commitLatency,
            @Nullable String lastError) {}

    /** The bytes of a keyspace that are due to be compacted, and those that a full compaction would free. */
    public record Space(long backlogBytes, long reclaimableBytes) {
        public static final Space NONE = new Space(0, 0);
    }

    /**
     * The memory in use, in bytes, and the cache's hits and misses. All but {@code memtables} count every store that
     * shares the budget.
     */
    public record Memory(long memtables, long cache, long used, long budget, long cacheHits, long cacheMisses) {
        static Memory of(Version version, MemoryBudget budget) {
            Cache cache = budget.cache();
            return new Memory(
                    version.memtables().stream().mapToLong(Memtable::sizeBytes).sum(),
                    cache.sizeBytes(),
                    budget.reservedBytes() + cache.sizeBytes(),
                    budget.limitBytes(),
                    cache.hits(),
                    cache.misses());
        }
    }

    /** The bytes written: as batches, to the write-ahead log, by flushes, and by compactions ({@code compacted}). */
    public record Written(long batches, long logged, long flushed, long compacted) {}

    /** The nanoseconds for which writers have stalled, by cause. */
    public record Stalled(long flush, long compactions, long memory) {
        static Stalled of(Stalls stalls) {
            return new Stalled(
                    stalls.nanos(Stalls.Cause.FLUSH),
                    stalls.nanos(Stalls.Cause.MERGES),
                    stalls.nanos(Stalls.Cause.MEMORY));
        }
    }

    /** The probes of runs' Bloom filters, by outcome. */
    public record Filtered(long skips, long hits, long falseAlarms) {
        static Filtered of(FilterCounts counts) {
            return new Filtered(counts.skips.sum(), counts.hits.sum(), counts.falseAlarms.sum());
        }
    }

    /**
     * The handles that are open, by kind; how many were dropped without being closed; and the oldest snapshot's age.
     */
    public record Open(int cursors, int snapshots, int queries, int loads, long forgotten, long oldestSnapshotNanos) {
        static Open of(Handles handles, Sequences sequences) {
            return new Open(
                    handles.count(Handles.Kind.CURSOR),
                    handles.count(Handles.Kind.SNAPSHOT),
                    handles.count(Handles.Kind.QUERY),
                    handles.count(Handles.Kind.LOAD),
                    handles.forgotten(),
                    sequences.oldestSnapshotNanos());
        }
    }
}
