package io.colom.engine.base;

import io.colom.cost.Usage;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Counts each keyspace's operations until they are taken. Thread-safe, and takes no lock.
 *
 * <p>Gets and updates are too quick to write to shared memory each time, so one in {@link #SAMPLE} counts for all. That
 * is a prime, so that a program which visits its keyspaces in turn does not have the same one sampled every time.
 */
public final class UsageMeter {
    public static final int SAMPLE = 61;

    // Indexes into a keyspace's counts, in the order of Usage's fields.
    private static final int GETS = 0;
    private static final int HITS = 1;
    private static final int RANGES = 2;
    private static final int STEPS = 3;
    private static final int UPDATES = 4;
    private static final int SCANS = 5;
    private static final int SCANNED_ROWS = 6;
    private static final int SCANNED_COLUMNS = 7;

    /**
     * The reviewer is called after about so many reads, where {@link #ROWS_PER_READ} rows count as one. Writes need no
     * such trigger, since the counts are also reviewed after every flush.
     */
    private static final int READS_PER_REVIEW = 1 << 15;

    private static final int ROWS_PER_READ = 16;

    /** The times of some of the operations that are counted here. */
    public final OperationTimes times;

    private final Map<Integer, AtomicLongArray> counts = new ConcurrentHashMap<>();
    private final AtomicLong reads = new AtomicLong();
    private final Runnable reviewer;
    /** The updates left until the next one is sampled. Guarded by the store's {@code WriteLock}. */
    private int untilUpdateSample = SAMPLE;

    /** The keyspace of the latest update. Guarded by the store's {@code WriteLock}. */
    private int updatedKeyspace;

    /** Makes a meter that calls {@code reviewer} after every so many reads, on a reader's thread. It must not block. */
    public UsageMeter(OperationTimes times, Runnable reviewer) {
        this.times = times;
        this.reviewer = reviewer;
    }

    /** Counts one write to a keyspace. The caller must hold the store's {@code WriteLock}. */
    public void update(int keyspace) {
        updatedKeyspace = keyspace;
        if (--untilUpdateSample == 0) {
            untilUpdateSample = SAMPLE;
            of(keyspace).addAndGet(UPDATES, SAMPLE);
        }
    }

    /** Begins to time a commit, if it is sampled. The caller must hold the {@code WriteLock} until it has ended. */
    public long startCommit() {
        return untilUpdateSample == SAMPLE ? times.start() : OperationTimes.UNTIMED;
    }

    /** Ends a commit of so many updates, whose time goes to the keyspace of the last. */
    public void endCommit(long start, int updates) {
        if (start != OperationTimes.UNTIMED) {
            times.endWrite(start, updatedKeyspace, updates);
        }
    }

    public void gets(int keyspace, long gets, long hits) {
        add(keyspace, GETS, gets, HITS, hits, gets);
    }

    public void ranges(int keyspace, long ranges, long steps) {
        add(keyspace, RANGES, ranges, STEPS, steps, ranges + steps / ROWS_PER_READ);
    }

    public void scan(int keyspace) {
        of(keyspace).incrementAndGet(SCANS);
    }

    public void scanned(int keyspace, long rows, double columnShare) {
        add(keyspace, SCANNED_ROWS, rows, SCANNED_COLUMNS, Math.round(rows * columnShare), 1 + rows / ROWS_PER_READ);
    }

    private void add(int keyspace, int first, long toFirst, int second, long toSecond, long asReads) {
        AtomicLongArray counters = of(keyspace);
        counters.addAndGet(first, toFirst);
        counters.addAndGet(second, toSecond);
        long before = reads.getAndAdd(asReads);
        if (before / READS_PER_REVIEW != (before + asReads) / READS_PER_REVIEW) {
            reviewer.run();
        }
    }

    private AtomicLongArray of(int keyspace) {
        AtomicLongArray known = counts.get(keyspace);
        return known == null ? counts.computeIfAbsent(keyspace, _ -> new AtomicLongArray(Usage.COUNTS)) : known;
    }

    /** A keyspace's counts since they were last {@linkplain #takeAll taken}. */
    public Usage peek(int keyspace) {
        AtomicLongArray counters = counts.get(keyspace);
        return counters == null ? Usage.NONE : usage(counters::get);
    }

    /** Takes the counts of each keyspace that has any, by id. A count that races with this may be lost. */
    public SortedMap<Integer, Usage> takeAll() {
        SortedMap<Integer, Usage> taken = new TreeMap<>();
        for (int keyspace : List.copyOf(counts.keySet())) {
            AtomicLongArray counters = counts.remove(keyspace);
            if (counters != null) {
                taken.put(keyspace, usage(counters::get));
            }
        }
        return taken;
    }

    private static Usage usage(IntToLongFunction count) {
        return Usage.of(IntStream.range(0, Usage.COUNTS)
                .mapToLong(count)
                .asDoubleStream()
                .toArray());
    }
}
