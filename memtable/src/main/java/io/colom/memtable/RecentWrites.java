package io.colom.memtable;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The nodes that the latest writes went to, by sequence number. One thread notes them; any may read. */
final class RecentWrites {
    private static final int CAPACITY = 2048;

    private final AtomicIntegerArray nodes = new AtomicIntegerArray(CAPACITY);

    /**
     * The sequence number of the latest write. It is stored before its node, so that a reader can tell that a slot has
     * been reused.
     */
    private final AtomicLong latest = new AtomicLong();

    void note(long sequence, int node) {
        latest.setRelease(sequence);
        nodes.setRelease(slot(sequence), node);
    }

    /**
     * The nodes of all published writes after one sequence number and up to another, once each, and perhaps some
     * others; or null if they are no longer known.
     */
    int @Nullable [] between(long after, long upTo) {
        if (latest.get() - after > CAPACITY) {
            return null;
        }
        int[] found = LongStream.rangeClosed(after + 1, upTo)
                .mapToInt(sequence -> nodes.get(slot(sequence)))
                .filter(node -> node != 0)
                .distinct()
                .toArray();
        return latest.get() - after > CAPACITY ? null : found;
    }

    private static int slot(long sequence) {
        return (int) sequence & (CAPACITY - 1);
    }
}
