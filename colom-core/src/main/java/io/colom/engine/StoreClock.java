package io.colom.engine;

import java.time.Instant;
import java.time.InstantSource;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;

/** One store's clock, and the times that its open transactions read at. Thread-safe. */
public final class StoreClock implements InstantSource {
    private final InstantSource source;
    private final ReentrantLock lock = new ReentrantLock();

    /** The times that open transactions read at, and how many do at each. */
    private final TreeMap<Long, Integer> held = new TreeMap<>();

    public StoreClock(InstantSource source) {
        this.source = source;
    }

    @Override
    public Instant instant() {
        return source.instant();
    }

    @Override
    public long millis() {
        return source.millis();
    }

    /**
     * Reads the clock, and keeps what is live at that time from being removed until it is {@link #release released}.
     */
    public long hold() {
        lock.lock();
        try {
            long nowMillis = millis();
            held.merge(nowMillis, 1, Integer::sum);
            return nowMillis;
        } finally {
            lock.unlock();
        }
    }

    public void release(long heldMillis) {
        lock.lock();
        try {
            held.computeIfPresent(heldMillis, (_, count) -> count == 1 ? null : count - 1);
        } finally {
            lock.unlock();
        }
    }

    /** The time up to which expired entries may be removed. */
    long removalMillis() {
        lock.lock();
        try {
            return held.isEmpty() ? millis() : Math.min(millis(), held.firstKey());
        } finally {
            lock.unlock();
        }
    }
}
