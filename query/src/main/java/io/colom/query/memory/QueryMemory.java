package io.colom.query.memory;

import io.colom.codecs.bytes.ByteSink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The memory and the spill file of a query, or of one part of it. Thread-safe. Closing it gives back all that it and
 * its parts still hold.
 *
 * <p>Memory is of two kinds. Rows that could as well lie on disk are <em>kept</em> only while a quarter of the quota
 * stays free. <em>Working</em> memory, such as a hash table, is sized by {@link #workingBytes} and may overdraw the
 * quota, so that a query goes on however little is left.
 */
public final class QueryMemory implements AutoCloseable {
    private static final long MIN_WORKING_BYTES = 256 << 10;

    /** Keeps every structure far below the greatest size of an array. */
    public static final long MAX_WORKING_BYTES = 1 << 30;

    private static final long MIN_OVERDRAFT_BYTES = 32 << 20;

    private final MemoryQuota quota;
    private final @Nullable QueryMemory whole;
    private final Set<QueryMemory> parts = ConcurrentHashMap.newKeySet();
    private final AtomicLong heldBytes = new AtomicLong();
    private @Nullable SpillFile file;
    private volatile long spilledBytes;

    /** Thrown when what a query cannot spill outgrows even the overdraft. */
    public static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1;

        private Exhausted(String message) {
            super(message);
        }
    }

    public QueryMemory(MemoryQuota quota) {
        this(quota, null);
    }

    private QueryMemory(MemoryQuota quota, @Nullable QueryMemory whole) {
        this.quota = quota;
        this.whole = whole;
    }

    /** Opens a part, which can be closed before the whole. */
    public QueryMemory newPart() {
        QueryMemory part = new QueryMemory(quota, this);
        parts.add(part);
        return part;
    }

    /** What all queries on this budget may hold together. */
    public long limitBytes() {
        return quota.limitBytes();
    }

    /** The working memory that each of an operator's {@code threads} threads should take now. */
    public long workingBytes(int threads) {
        return Math.clamp((limitBytes() - quota.heldBytes()) / (3L * threads), MIN_WORKING_BYTES, MAX_WORKING_BYTES);
    }

    /**
     * Like {@link #workingBytes}, for a table or a run that is slow if small: it gets its share of an eighth at least.
     */
    public long tableBytes(int threads) {
        return Math.max(workingBytes(threads), Math.min(limitBytes() / (8L * threads), MAX_WORKING_BYTES));
    }

    /** Opens an account. {@code purpose}, such as "its groups", goes into the message when memory runs out. */
    public Account newAccount(String purpose) {
        return new Account(this, purpose);
    }

    /** Reserves memory for rows that could be spilled instead, or gives false. */
    public boolean tryKeep(long bytes) {
        boolean reserved = quota.tryReserve(bytes, limitBytes() / 4 * 3);
        heldBytes.addAndGet(reserved ? bytes : 0);
        return reserved;
    }

    void reserve(long bytes, String purpose) {
        if (!quota.tryReserve(bytes, limitBytes() + Math.max(limitBytes(), MIN_OVERDRAFT_BYTES))) {
            throw new Exhausted("the query has too little memory for " + purpose + ": queries share "
                    + (limitBytes() >> 20) + " MiB, which is half of the memory budget and at most a quarter"
                    + " of the heap. Raise Options.Builder.memoryBudget and the heap (-Xmx), or close other results");
        }
        heldBytes.addAndGet(bytes);
    }

    Exhausted tooLarge(String purpose) {
        return new Exhausted("the query has too much data in " + purpose + " for Java's arrays: narrow it with WHERE");
    }

    public void release(long bytes) {
        heldBytes.addAndGet(-bytes);
        quota.release(bytes);
    }

    public long spilledBytes() {
        return spilledBytes;
    }

    /** Appends to the spill file, and returns the offset. */
    synchronized long spill(ByteSink bytes) {
        try {
            file = file == null ? quota.newSpillFile() : file;
            file.append(bytes.array(), 0, bytes.size());
        } catch (IOException e) {
            throw new UncheckedIOException("the query cannot spill to disk: " + e.getMessage(), e);
        }
        long offset = spilledBytes;
        spilledBytes = offset + bytes.size();
        return offset;
    }

    synchronized void readBack(long offset, byte[] target) {
        try {
            Objects.requireNonNull(file).read(offset, target, 0, target.length);
        } catch (IOException e) {
            throw new UncheckedIOException("the query cannot read what it spilled: " + e.getMessage(), e);
        }
    }

    @Override
    public synchronized void close() {
        parts.forEach(QueryMemory::close);
        quota.release(heldBytes.getAndSet(0));
        if (whole != null) {
            whole.parts.remove(this);
        }
        if (file != null) {
            file.close();
            file = null;
        }
    }
}
