package io.colom.memtable;

import io.colom.run.Aging;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Stretches of keys that cursors have found to be all deleted, so that later cursors can jump over them: the heads and
 * tails of queues, typically. It is told of every write, and changes only under the writer's lock; any thread may read.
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
    /** A reader who is further behind than so many writes also gets stretches that hold for its snapshot alone. */
    static final int LAG = 256;

    private final AtomicLong toldUpTo = new AtomicLong();
    private volatile Stretches present;
    private volatile @Nullable Past past;

    /** What decides which keys a cursor sees. Entries up to the {@code cutoff} have expired. */
    public record Reader(int keyspace, long snapshot, Aging aging, long cutoff) {}

    private record Past(long snapshot, Stretches stretches) {}

    /** It keeps within {@code maxBytes} of heap, by forgetting the stretches that spare the least. */
    public DeadKeys(long maxBytes) {
        present = Stretches.none(maxBytes / 2);
    }

    /**
     * Where a seek can begin instead: forwards from a bound, or backwards from before it. Null if it must begin there.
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

    /** Takes each write's sequence number, before it is published. */
    public void noteWrite(long sequence) {
        if (sequence != toldUpTo.getPlain() + 1) {
            present = present.cleared();
        }
        toldUpTo.setRelease(sequence);
    }

    /** Takes the key {@code data[from, to)} of each put or operand, before it is published. */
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
