package io.colom.engine.write;

import io.colom.compaction.CompactionPlanner;
import io.colom.engine.base.DebugLog;
import io.colom.engine.base.Health;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Watches the deletions in the active memtable. They free nothing until they are flushed, and a store that has gone
 * idle would never flush; so this asks for a flush once they hide enough of the runs. Thread-safe.
 */
final class UnflushedDeletions {
    private static final Duration POLL = Duration.ofSeconds(1);

    private final StoreSettings settings;
    private final Versions versions;
    private final Sequences sequences;
    private final Health health;
    private final Runnable requestFlush;
    private final AtomicBoolean polling = new AtomicBoolean();

    /**
     * How many tombstones the active memtable has for each keyspace, by id. The writer counts; a poll may see an older
     * count.
     */
    private volatile int[] tombstones = {};

    UnflushedDeletions(
            StoreSettings settings, Versions versions, Sequences sequences, Health health, Runnable requestFlush) {
        this.settings = settings;
        this.versions = versions;
        this.sequences = sequences;
        this.health = health;
        this.requestFlush = requestFlush;
    }

    /** Notes the deletion of a key or a range. Only for the thread that holds the write lock. */
    void note(int keyspace, boolean ofRange) {
        int[] counts = tombstones;
        if (keyspace >= counts.length) {
            counts = Arrays.copyOf(counts, 2 * keyspace + 1);
            tombstones = counts;
        }
        counts[keyspace] += ofRange ? 0 : 1;
        if (!polling.get() && polling.compareAndSet(false, true)) {
            pollLater();
        }
    }

    /** Clears the counts, for a new memtable. Only for the thread that holds the write lock. */
    void reset() {
        tombstones = new int[0];
    }

    private void pollLater() {
        long sequence = sequences.visible();
        settings.resources().threads().runAfter(POLL, () -> poll(sequence));
    }

    private void poll(long sequenceBefore) {
        // The deletion that started the polling is published just after it, so the first poll seldom finds the store
        // idle.
        boolean idle = sequences.visible() == sequenceBefore;
        try {
            long hidden = health.isWritable() ? hiddenBytes() : 0;
            // A busy store flushes soon anyway, so only much hidden space is worth an early flush.
            if (hidden > (idle ? 0 : settings.shape().memtableBytes())) {
                requestFlush.run();
            }
        } catch (RuntimeException e) {
            DebugLog.note("cannot weigh the deletions in the memtable", e);
        }
        polling.set(false);
        boolean mayHaveMore = sequences.visible() != sequenceBefore && tombstones.length > 0;
        if (mayHaveMore && health.isWritable() && polling.compareAndSet(false, true)) {
            pollLater();
        }
    }

    /** About how many bytes of runs the deletions hide, in the keyspaces where freeing those is worth a compaction. */
    long hiddenBytes() {
        Version version = versions.visit();
        try {
            int[] counts = tombstones;
            long hidden = 0;
            for (int keyspace : version.active.keyspaces()) {
                if (keyspace < counts.length) {
                    CompactionPlanner planner = new CompactionPlanner(settings.shape(), version.tree(keyspace));
                    hidden += planner.bytesWorthFreeing(counts[keyspace], version.active.deletions(keyspace));
                }
            }
            return hidden;
        } finally {
            versions.leave(version);
        }
    }
}
