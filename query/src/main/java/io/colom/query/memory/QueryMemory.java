package io.colom.query.memory;

import java.util.concurrent.atomic.AtomicLong;

/** The memory that one query has reserved. Thread-safe. Closing it gives back whatever its accounts still hold. */
public final class QueryMemory implements AutoCloseable {
    private final MemoryQuota quota;
    private final AtomicLong heldBytes = new AtomicLong();

    /** Thrown when a query needs more memory than it may have. */
    public static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1;

        private Exhausted(String message) {
            super(message);
        }
    }

    public QueryMemory(MemoryQuota quota) {
        this.quota = quota;
    }

    /** What all queries on this budget may hold together. */
    public long limitBytes() {
        return quota.limitBytes();
    }

    /** Opens an account. {@code purpose}, such as "its groups", goes into the message when memory runs out. */
    public Account newAccount(String purpose) {
        return new Account(this, purpose);
    }

    void reserve(long bytes, String purpose) {
        if (!quota.tryReserve(bytes)) {
            throw new Exhausted("the query has too little memory for " + purpose + ": queries may hold "
                    + (limitBytes() >> 20) + " MiB together, which is half of the memory budget and at most a quarter"
                    + " of the heap. Raise Options.Builder.memoryBudget and the heap (-Xmx), or ask for less with"
                    + " WHERE, fewer groups or columns, or a LIMIT on the sort. Results that are left open count too");
        }
        heldBytes.addAndGet(bytes);
    }

    Exhausted tooLarge(String purpose) {
        return new Exhausted("the query has too much data in " + purpose + " for Java's arrays: narrow it with WHERE");
    }

    void release(long bytes) {
        heldBytes.addAndGet(-bytes);
        quota.release(bytes);
    }

    @Override
    public void close() {
        quota.release(heldBytes.getAndSet(0));
    }
}
