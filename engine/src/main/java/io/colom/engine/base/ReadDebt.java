package io.colom.engine.base;

import io.colom.run.DeletedRanges;
import io.colom.run.Entry;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The time that reads have lost to extra runs, large memtables, deleted entries and range deletions. Once it would have
 * paid for a merge, that merge is made; so merging for reads never costs more than reads had already lost. Thread-safe.
 *
 * <p>Readers report one loss in many, scaled up, so that they almost never write to shared memory.
 */
public final class ReadDebt {
    public static final int PROBE_NANOS = 100;
    public static final int SEEK_NANOS = 1000;
    public static final int OPERAND_NANOS = 30;

    private static final int SKIP_NANOS = 30;
    /** A few range deletions stay in the processor's cache. Each doubling beyond them costs a search two misses. */
    private static final int FEW_DELETED_RANGES = 64;

    private static final int DOUBLING_NANOS = 200;
    /** The same for a memtable's keys. It is put low, since an early flush also makes for more merging. */
    private static final int FEW_KEYS = 1 << 14;

    private static final int LIST_DOUBLING_NANOS = 150;

    private static final int SAMPLE_NANOS = 1 << 17;
    private static final long LEAST_WORTH_ACTING_NANOS = 5_000_000;

    private final AtomicLong owedNanos = new AtomicLong();
    private final Runnable creditor;
    private volatile long remindAtNanos = LEAST_WORTH_ACTING_NANOS;
    private volatile @Nullable Place place;

    /** Where a loss was last reported. Busy places are the likeliest. */
    @SuppressWarnings("ArrayRecordComponent")
    public // Places are never compared.
    record Place(int keyspace, byte[] key) {}

    /** The {@code creditor} is called on a reader's thread, and must not block. */
    public ReadDebt(Runnable creditor) {
        this.creditor = creditor;
    }

    public void add(long nanos, int keyspace, byte[] key) {
        if (isSampled(nanos)) {
            report(nanos, new Place(keyspace, key.clone()));
        }
    }

    /** A cursor stepped over a deleted entry. */
    public void addSkip(int keyspace, Entry entry) {
        if (isSampled(SKIP_NANOS)) {
            report(SKIP_NANOS, new Place(keyspace, entry.copyKey()));
        }
    }

    /** What one search of so many range deletions loses. */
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

    /** Null until enough is owed to be worth a look. */
    public @Nullable Place place() {
        return owedNanos.get() < LEAST_WORTH_ACTING_NANOS ? null : place;
    }

    /** Pays for a remedy if enough is owed; if not, asks to be reminded when more is. */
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
