package io.colom.engine.base;

import io.colom.run.DeletedRanges;
import io.colom.run.Entry;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The time that reads have lost to extra runs, large memtables, deleted entries and range deletions. Once that time
 * would have paid for the compaction or flush that ends the loss, it is run, much as in LevelDB's seek compaction. So
 * compacting for reads never costs more than reads had already lost. Thread-safe.
 *
 * <p>Readers report one loss in many, scaled up, so that they almost never write to shared memory.
 */
public final class ReadDebt {
    public static final int PROBE_NANOS = 100;
    public static final int SEEK_NANOS = 1000;
    public static final int OPERAND_NANOS = 30;

    private static final int SKIP_NANOS = 30;
    /**
     * The number of range deletions that stay in the processor's cache. Each doubling beyond costs a search two misses.
     */
    private static final int FEW_DELETED_RANGES = 64;

    private static final int DOUBLING_NANOS = 200;
    /**
     * The number of memtable keys that cost a seek nothing extra; each doubling beyond costs {@link
     * #LIST_DOUBLING_NANOS}. The estimate is low on purpose, since an early flush also causes more compaction.
     */
    private static final int FEW_KEYS = 1 << 14;

    private static final int LIST_DOUBLING_NANOS = 150;

    private static final int SAMPLE_NANOS = 1 << 17;
    private static final long LEAST_WORTH_ACTING_NANOS = 5_000_000;

    private final AtomicLong owedNanos = new AtomicLong();
    private final Runnable creditor;
    private volatile long remindAtNanos = LEAST_WORTH_ACTING_NANOS;
    private volatile @Nullable Place place;

    /** The key at which a read last reported a loss. Reports are sampled, so it is most likely a busy key. */
    @SuppressWarnings("ArrayRecordComponent") // Places are never compared.
    public record Place(int keyspace, byte[] key) {}

    /**
     * Makes an empty debt. The {@code creditor} is called when enough may be owed to act on; it runs on a reader's
     * thread, and must not block.
     */
    public ReadDebt(Runnable creditor) {
        this.creditor = creditor;
    }

    public void add(long nanos, int keyspace, byte[] key) {
        if (isSampled(nanos)) {
            report(nanos, new Place(keyspace, key.clone()));
        }
    }

    /** Counts the time that a cursor lost in stepping over a deleted entry. */
    public void addSkip(int keyspace, Entry entry) {
        if (isSampled(SKIP_NANOS)) {
            report(SKIP_NANOS, new Place(keyspace, entry.copyKey()));
        }
    }

    /** The time that one search loses to the number of these range deletions. */
    public static long searchNanos(DeletedRanges ranges) {
        return (long) DOUBLING_NANOS * doublings(ranges.count(), FEW_DELETED_RANGES);
    }

    /** What a seek loses to a memtable of so many keys, beyond what it would lose to a run of them. */
    public static long seekNanos(int memtableKeys) {
        return (long) LIST_DOUBLING_NANOS * doublings(memtableKeys, FEW_KEYS);
    }

    private static int doublings(int count, int few) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(count / few);
    }

    private static boolean isSampled(long nanos) {
        return nanos > 0 && ThreadLocalRandom.current().nextInt(SAMPLE_NANOS) < nanos;
    }

    private void report(long nanos, Place where) {
        place = where;
        if (owedNanos.addAndGet(Math.max(nanos, SAMPLE_NANOS)) >= remindAtNanos) {
            remindAtNanos = Long.MAX_VALUE;
            creditor.run();
        }
    }

    /** Where a loss was last reported, or null while too little is owed to act on. */
    public @Nullable Place place() {
        return owedNanos.get() < LEAST_WORTH_ACTING_NANOS ? null : place;
    }

    /**
     * Takes the cost of a compaction or flush off the debt, if that much is owed. Otherwise gives false, and has the
     * creditor called again when more is.
     */
    public boolean tryToSpend(long costNanos) {
        long price = Math.max(costNanos, LEAST_WORTH_ACTING_NANOS);
        long owed = owedNanos.get();
        if (owed < price) {
            remindAtNanos = Math.min(price, 2 * owed);
            return false;
        }
        owedNanos.addAndGet(-price);
        remindAtNanos = LEAST_WORTH_ACTING_NANOS;
        return true;
    }

    public void forgive() {
        owedNanos.set(0);
        remindAtNanos = LEAST_WORTH_ACTING_NANOS;
    }
}
