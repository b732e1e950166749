package io.colom.engine.base;

import io.colom.cost.LevelFormat;
import io.colom.cost.Part;
import io.colom.cost.TimedOperation;
import io.colom.run.RunFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * The times of the latest sampled writes, and reads of oldest runs, until the cost model takes them. Thread-safe. A
 * caller takes no lock and allocates nothing: its sample is one word in a ring, which it may write over an older one.
 *
 * <pre>
 * bits 63-42  the keyspace, which is not sampled if its id needs more
 *      41-39  the {@link Part}
 *         38  whether the format is VEST
 *         37  whether the rows were cached
 *      36-20  the entries
 *      19-0   the nanoseconds, as the upper bits of a float without its sign; never zero
 * </pre>
 */
@SuppressWarnings("EnumOrdinal") // The ring is never stored.
public final class OperationTimes {
    /** What {@link #start} gives for an operation that is not timed. */
    public static final long UNTIMED = 0;

    private static final int SEEKS_PER_SAMPLE = 32;
    private static final int KEPT = 2048;

    private static final int KEYSPACE_SHIFT = 42;
    private static final int PART_SHIFT = 39;
    private static final long VEST = 1L << 38;
    private static final long CACHED = 1L << 37;
    private static final int ENTRIES_SHIFT = 20;
    private static final int MAX_ENTRIES = (1 << 17) - 1;
    private static final int DROPPED_FLOAT_BITS = Float.SIZE - 1 - ENTRIES_SHIFT;

    private final @Nullable Stopwatch stopwatch;
    private final AtomicLongArray ring;
    private final AtomicInteger added = new AtomicInteger();

    /** The value of {@link #added} at the last {@link #takeAll}. */
    private int taken;

    /** Without a stopwatch, nothing is timed. */
    public OperationTimes(@Nullable Stopwatch stopwatch) {
        this.stopwatch = stopwatch;
        ring = new AtomicLongArray(stopwatch == null ? 0 : KEPT);
    }

    /** Begins to time an operation that the caller has sampled. */
    public long start() {
        return stopwatch == null ? UNTIMED : System.nanoTime();
    }

    /** Begins to time a cursor from its seek on, if it is sampled. */
    public long startSomeRanges() {
        return ThreadLocalRandom.current().nextInt(SEEKS_PER_SAMPLE) == 0 ? start() : UNTIMED;
    }

    /** Ends a read of so many entries in a file of this format, given what {@link #start} gave. */
    public void end(long start, int keyspace, Part part, RunFormat format, long entries, boolean cached) {
        end(start, keyspace, part, entries, (format.splitsRows() ? VEST : 0) | (cached ? CACHED : 0));
    }

    /** Ends a write of so many entries. */
    void endWrite(long start, int keyspace, long entries) {
        end(start, keyspace, Part.WRITES, entries, 0);
    }

    private void end(long start, int keyspace, Part part, long entries, long flags) {
        if (stopwatch == null
                || start == UNTIMED
                || entries > MAX_ENTRIES
                || keyspace >>> (Long.SIZE - KEYSPACE_SHIFT) != 0) {
            return;
        }
        float nanos = Math.max(1f, (float) stopwatch.nanosSince(start));
        ring.setOpaque(
                added.getAndIncrement() & (KEPT - 1),
                ((long) keyspace << KEYSPACE_SHIFT)
                        | ((long) part.ordinal() << PART_SHIFT)
                        | flags
                        | (entries << ENTRIES_SHIFT)
                        | (Float.floatToRawIntBits(nanos) >>> DROPPED_FLOAT_BITS));
    }

    /** Takes the samples of each keyspace, by id, but for those of cold code. For one thread at a time. */
    public Map<Integer, List<TimedOperation>> takeAll() {
        Map<Integer, List<TimedOperation>> samples = new TreeMap<>();
        int end = added.get();
        for (int left = Integer.compareUnsigned(end - taken, KEPT) < 0 ? end - taken : KEPT; left > 0; left--) {
            long word = ring.getAndSet((end - left) & (KEPT - 1), 0);
            TimedOperation sample = decode(word);
            if (word != 0 && stopwatch != null && stopwatch.isWarm(sample.part(), sample.format(), 1)) {
                samples.computeIfAbsent((int) (word >>> KEYSPACE_SHIFT), _ -> new ArrayList<>())
                        .add(sample);
            }
        }
        taken = end;
        return samples;
    }

    private static TimedOperation decode(long word) {
        return new TimedOperation(
                Part.values()[(int) (word >>> PART_SHIFT) & 7],
                (word & VEST) == 0 ? LevelFormat.SSTABLE : LevelFormat.VEST,
                (int) (word >>> ENTRIES_SHIFT) & MAX_ENTRIES,
                (word & CACHED) != 0,
                Float.intBitsToFloat(((int) word & ((1 << ENTRIES_SHIFT) - 1)) << DROPPED_FLOAT_BITS));
    }
}
