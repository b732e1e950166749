package io.colom.engine.base;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Times the write stalls of a store, by their cause. Thread-safe. */
public final class Stalls {
    private final Health health;
    private final Map<Cause, Long> nanos = new ConcurrentHashMap<>();

    /** What a stalled writer waits for. The names, in lower case, are those that Flight Recorder shows. */
    public enum Cause {
        /**
         * Both memtables are full, or the write-ahead log is being trimmed or checked, or a load is flushing the
         * memtables to commit.
         */
        FLUSH,
        /** Compactions lag: level 0 has too many runs, the store too many files, or the disk too little room. */
        MERGES,
        /** The memtables of stores that share a budget fill their half of it. */
        MEMORY
    }

    public Stalls(Health health) {
        this.health = health;
    }

    /** Runs an action that holds up a writer, and counts its time. */
    public void during(Cause cause, Runnable waiting) {
        JfrSpan span = JfrSpan.stall(health.folder, cause.name());
        long start = System.nanoTime();
        try {
            waiting.run();
        } finally {
            add(cause, System.nanoTime() - start);
            span.end(0);
        }
    }

    /** Counts a wait that was known to be a stall only once it had ended. */
    public void add(Cause cause, long waitedNanos) {
        nanos.merge(cause, waitedNanos, Long::sum);
        health.events.stalled(cause, waitedNanos);
    }

    public long nanos(Cause cause) {
        return nanos.getOrDefault(cause, 0L);
    }
}
