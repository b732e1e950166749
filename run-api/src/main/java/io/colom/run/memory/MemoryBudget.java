package io.colom.run.memory;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The memory of one store, or of several that share it. Thread-safe.
 *
 * <p>Memtables and compactions reserve what they take, and the cache shrinks to fit the rest. A reservation never
 * fails: it is for those who reserve to stay within their share.
 */
public final class MemoryBudget {
    private final long limitBytes;
    private final AtomicLong reservedBytes = new AtomicLong();
    private final Cache cache;
    private final PageCacheWatch pageCache = new PageCacheWatch();

    public MemoryBudget(long limitBytes) {
        this.limitBytes = limitBytes;
        cache = new Cache(() -> limitBytes - reservedBytes.get());
    }

    public long limitBytes() {
        return limitBytes;
    }

    public long reservedBytes() {
        return reservedBytes.get();
    }

    public Cache cache() {
        return cache;
    }

    /** The state of the system's page cache, which lies outside the budget. */
    public PageCacheWatch pageCache() {
        return pageCache;
    }

    public void reserve(long bytes) {
        reservedBytes.addAndGet(bytes);
        cache.shrinkToFit();
    }

    public void release(long bytes) {
        reservedBytes.addAndGet(-bytes);
    }
}
