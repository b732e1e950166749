package io.colom.run.memory;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decoded blocks on the heap, evicted by the clock algorithm. Thread-safe.
 *
 * <p>Readers never wait: a hit is an array read, and an offer that finds the lock taken is dropped. Since the collector
 * frees what is evicted, a reader may go on using it.
 */
public final class Cache {
    /**
     * The limit on the caches of all stores together, which must leave the application most of its heap whatever their
     * budgets.
     */
    public static final long HEAP_BYTES = Runtime.getRuntime().maxMemory() / 4;

    private static final AtomicLong HEAP_LEFT = new AtomicLong(HEAP_BYTES);

    private static final int ADMIT_ONE_IN = 8;
    private static final int BYTES_PER_SLOT = 4;

    private final LongSupplier capacityBytes;
    private final ReentrantLock lock = new ReentrantLock();
    private final Cached ring = new Cached(0) {};
    private final LongAdder hits = new LongAdder();
    private final LongAdder misses = new LongAdder();
    private volatile long sizeBytes;

    Cache(LongSupplier capacityBytes) {
        this.capacityBytes = capacityBytes;
    }

    public long sizeBytes() {
        return sizeBytes;
    }

    public long hits() {
        return hits.sum();
    }

    public long misses() {
        return misses.sum();
    }

    /** Makes a cache slot for each of a file's {@code count} blocks. */
    public Slots newSlots(int count) {
        return new Slots(count);
    }

    void shrinkToFit() {
        if (sizeBytes > 0 && !hasRoomFor(0)) {
            lock.lock();
            try {
                makeRoomFor(0);
            } finally {
                lock.unlock();
            }
        }
    }

    private boolean hasRoomFor(long bytes) {
        return sizeBytes + bytes <= capacityBytes.getAsLong() && bytes <= HEAP_LEFT.get();
    }

    private boolean makeRoomFor(long bytes) {
        while (!hasRoomFor(bytes)) {
            Cached oldest = ring.newer;
            Slots owner = oldest.owner;
            if (owner == null) {
                return false;
            }
            if (oldest.usedLately) {
                oldest.usedLately = false;
                unlink(oldest);
                linkAsNewest(oldest);
            } else {
                owner.evict(oldest);
            }
        }
        return true;
    }

    private void linkAsNewest(Cached entry) {
        entry.older = ring.older;
        entry.newer = ring;
        ring.older.newer = entry;
        ring.older = entry;
    }

    private static void unlink(Cached entry) {
        entry.older.newer = entry.newer;
        entry.newer.older = entry.older;
        entry.older = entry;
        entry.newer = entry;
    }

    private void charge(long bytes) {
        long charged = sizeBytes + bytes;
        sizeBytes = charged;
        HEAP_LEFT.addAndGet(-bytes);
    }

    /** One file's part of the cache. Its array exists, and is paid for, only while it holds something. */
    public final class Slots {
        private final int count;
        private volatile @Nullable AtomicReferenceArray<@Nullable Cached> entries;
        private int held;
        private boolean closed;

        private Slots(int count) {
            this.count = count;
        }

        public @Nullable Cached get(int slot) {
            AtomicReferenceArray<@Nullable Cached> array = entries;
            Cached entry = array == null ? null : array.get(slot);
            if (entry != null && !entry.usedLately) {
                entry.usedLately = true; // A lost update only makes an eviction less apt.
            }
            return entry;
        }

        /** Returns the entry in a slot, as {@link #get} does, and counts a hit or a miss. */
        public @Nullable Cached lookUp(int slot) {
            Cached entry = get(slot);
            (entry == null ? misses : hits).increment();
            return entry;
        }

        /** Whether to allocate a block for the cache. A full cache takes few, so that misses make little garbage. */
        public boolean wants(int bytes) {
            return bytes <= capacityBytes.getAsLong() / 8
                    && (hasRoomFor(bytes) || ThreadLocalRandom.current().nextInt(ADMIT_ONE_IN) == 0);
        }

        /**
         * Caches an entry in place of any in its slot. Does nothing if the lock is taken, and caches nothing if no room
         * can be made.
         */
        public void offer(int slot, Cached entry) {
            if (!lock.tryLock()) {
                return;
            }
            held++; // Replacing the only entry must not drop the array and allocate it again.
            try {
                Cached old = get(slot);
                if (old != null) {
                    evict(old);
                }
                if (!closed && makeRoomFor(entry.sizeBytes + arrayBytes())) {
                    admit(slot, entry);
                }
            } finally {
                release();
                lock.unlock();
            }
        }

        /** Evicts all of the file's entries, and takes no more. */
        public void close() {
            lock.lock();
            try {
                closed = true;
                for (int slot = 0; held > 0; slot++) {
                    Cached entry = get(slot);
                    if (entry != null) {
                        evict(entry);
                    }
                }
            } finally {
                lock.unlock();
            }
        }

        private void admit(int slot, Cached entry) {
            AtomicReferenceArray<@Nullable Cached> array = entries;
            if (array == null) {
                array = new AtomicReferenceArray<>(count);
                entries = array;
                charge(arrayBytes());
            }
            entry.owner = this;
            entry.slot = slot;
            linkAsNewest(entry);
            charge(entry.sizeBytes);
            held++;
            array.set(slot, entry);
        }

        private void evict(Cached entry) {
            AtomicReferenceArray<@Nullable Cached> array = entries;
            if (array != null) {
                array.set(entry.slot, null);
            }
            unlink(entry);
            charge(-entry.sizeBytes);
            release();
        }

        private void release() {
            if (--held == 0 && entries != null) {
                entries = null;
                charge(-arrayBytes());
            }
        }

        private long arrayBytes() {
            return (long) count * BYTES_PER_SLOT;
        }
    }
}
