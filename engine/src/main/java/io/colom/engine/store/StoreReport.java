package io.colom.engine.store;

import io.colom.compaction.Tree;
import io.colom.engine.base.Stalls;
import io.colom.engine.merge.FormatAdvisor;
import io.colom.engine.read.FilterCounts;
import io.colom.engine.state.Handles;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.Version;
import io.colom.memtable.Memtable;
import io.colom.run.memory.Cache;
import io.colom.run.memory.MemoryBudget;
import java.util.List;

/** What a store holds now, and what it has done since it was opened. */
public record StoreReport(
        List<Tree> trees,
        List<FormatAdvisor.Outlook> outlooks,
        Memory memory,
        Written written,
        Stalled stalled,
        Filtered filtered,
        Open open,
        long callbackFailures,
        boolean takesWrites) {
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
