package io.colom.memtable;

import io.colom.run.Aging;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Remembers stretches of keys that cursors have found to be all deleted or expired, so that later cursors can jump over
 * their tombstones. Typically they are the heads and tails of queues. The memtable reports every write here. Changes
 * need the write lock; any thread may read.
 *
 * <ol>
 *   <li>Each put cuts its key out of the stretch that holds it, before the put is published. So a stretch that was dead
 *       at one sequence number is dead at all later ones.
 *   <li>If writes have come since a reader's snapshot, what it found may no longer hold. Its stretch is then only
 *       watched, and the next reader to find it dead proves it.
 *   <li>A sequence number that it was not told of, such as a bulk load's, may have put keys anywhere. It serves no
 *       reader who sees that number, and forgets everything at its next change.
 * </ol>
 */
public final class DeadKeys {
    /**
     * The most writes by which a reader may be behind and still count as current. A reader further behind also gets
     * stretches that hold for its snapshot alone.
     */
    static final int LAG = 256;

    private final AtomicLong toldUpTo = new AtomicLong();
    private volatile Stretches present;
    private volatile @Nullable Past past;

    /**
     * A cursor's view of a keyspace, which decides what is dead to it. Entries up to the {@code cutoff} have expired.
     */
    public record Reader(int keyspace, long snapshot, Aging aging, long cutoff) {}

    private record Past(long snapshot, Stretches stretches) {}

    /**
     * Makes an empty set that keeps within {@code maxBytes} of heap, by forgetting the stretches that save the fewest
     * steps.
     */
    public DeadKeys(long maxBytes) {
        present = Stretches.none(maxBytes / 2);
    }

    /**
     * Returns a bound past the dead keys that a seek would meet first, forwards from {@code bound} or backwards from
     * before it. Returns null if none are known there.
     */
    public byte @Nullable [] skip(Reader reader, byte[] bound, boolean forwards) {
        Past old = past;
        byte[] skipped =
                old != null && old.snapshot == reader.snapshot ? old.stretches.skip(reader, bound, forwards) : null;
        byte[] further = reader.snapshot <= toldUpTo.get()
                ? present.skip(reader, skipped == null ? bound : skipped, forwards)
                : null;
        return further == null ? skipped : further;
    }

    /**
     * Remembers that a reader found no live key in a range, in so many steps. No write may be under way, and {@code
     * now} is the last sequence number. The bounds are kept, not copied.
     */
    public void remember(Reader reader, byte[] start, byte[] end, long steps, long now) {
        if (toldUpTo.get() != now) {
            present = present.cleared();
            toldUpTo.set(now);
        }
        present = present.with(reader, start, end, steps, now);
        if (now - reader.snapshot > LAG) {
            Past old = past;
            Stretches known = old != null && old.snapshot == reader.snapshot ? old.stretches : present.cleared();
            past = new Past(reader.snapshot, known.with(reader, start, end, steps, reader.snapshot));
        }
    }

    /** Notes a write's sequence number. Call it for every write, before that is published. */
    public void noteWrite(long sequence) {
        if (sequence != toldUpTo.getPlain() + 1) {
            present = present.cleared();
        }
        toldUpTo.setRelease(sequence);
    }

    /**
     * Cuts the key {@code data[from, to)} out of its stretch. Call it for every put and operand, before that is
     * published.
     */
    public void notePut(int keyspace, byte[] data, int from, int to) {
        Stretches cut = present.without(keyspace, data, from, to);
        if (cut != null) {
            present = cut;
        }
    }

    long heapBytes() {
        Past old = past;
        return present.heapBytes + (old == null ? 0 : old.stretches.heapBytes);
    }
}
