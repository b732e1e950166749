package io.colom.engine.state;

import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/** The last sequence number that readers may see, and the earlier ones that snapshots hold. Thread-safe. */
public final class Sequences {
    private final AtomicLong visible;
    private final ReentrantLock lock = new ReentrantLock();
    private final TreeMap<Long, Holders> snapshots = new TreeMap<>();

    /** The snapshots of one sequence number, which has been held without a break since the first. */
    private static final class Holders {
        final long sinceNanos = System.nanoTime();
        int count;
    }

    public Sequences(long last) {
        visible = new AtomicLong(last);
    }

    public long visible() {
        return visible.get();
    }

    /** Shows readers a whole batch at once. This release store pairs with the read in {@link #visible}. */
    public void publish(long last) {
        visible.setRelease(last);
    }

    /**
     * Opens a snapshot, and gives its sequence number. The number is read under the lock, so that a compaction either
     * sees the snapshot in {@link #snapshots()} or has no input that is newer.
     */
    public long openSnapshot() {
        lock.lock();
        try {
            long sequence = visible();
            snapshots.computeIfAbsent(sequence, _ -> new Holders()).count++;
            return sequence;
        } finally {
            lock.unlock();
        }
    }

    /** Closes a snapshot. If it was the last of its sequence number, runs an action before another can open. */
    public void closeSnapshot(long sequence, Runnable ifLast) {
        lock.lock();
        try {
            if (snapshots.computeIfPresent(sequence, (_, holders) -> --holders.count == 0 ? null : holders) == null) {
                ifLast.run();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Shows an action the open snapshots, and lets none open or close until it ends. */
    void freeze(Consumer<long[]> action) {
        lock.lock();
        try {
            action.accept(snapshots());
        } finally {
            lock.unlock();
        }
    }

    /** The sequence numbers of the open snapshots, ascending and distinct. */
    public long[] snapshots() {
        lock.lock();
        try {
            return snapshots.keySet().stream().mapToLong(Long::longValue).toArray();
        } finally {
            lock.unlock();
        }
    }

    /** The sequence number of the oldest open snapshot, or {@link Long#MAX_VALUE} if there is none. */
    public long oldestSnapshot() {
        long[] open = snapshots();
        return open.length == 0 ? Long.MAX_VALUE : open[0];
    }

    /** How long the oldest snapshot's sequence number has been held, or zero if no snapshot is open. */
    public long oldestSnapshotNanos() {
        lock.lock();
        try {
            return snapshots.isEmpty()
                    ? 0
                    : System.nanoTime() - snapshots.firstEntry().getValue().sinceNanos;
        } finally {
            lock.unlock();
        }
    }
}
