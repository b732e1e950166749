package io.colom.engine.base;

import io.colom.run.fs.FileSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;

/**
 * One store's clock. Reads and writes go by the time that it shows. Removing expired entries cannot be undone, and so
 * goes by {@link #removalMillis}, which follows a forward jump only once the jump has lasted. Thread-safe.
 *
 * <p>A jump is a change in the clock's lead over a monotonic timer. The timer's time is cut into periods of
 * {@link #PROBATION_MILLIS}, called probations, and the trusted lead is the least that was seen in this probation and
 * the one before.
 */
public final class StoreClock implements InstantSource {
    /** Stands for the time of a read that has no fixed one: whatever this clock shows when the read first needs it. */
    public static final long NOW = Long.MAX_VALUE;

    static final long PROBATION_MILLIS = Duration.ofMinutes(10).toMillis();

    /**
     * The time for which a clock must show the same millisecond to count as set by hand, as in a test. Such a clock is
     * trusted.
     */
    static final long STANDSTILL_MILLIS = Duration.ofSeconds(5).toMillis();

    /** A lead that has grown by less than this is put down to drift, and not to a jump. */
    private static final long DRIFT_MILLIS = 1000;

    /** A time that is longer than the tick of any system's clock. */
    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(40);

    private final InstantSource source;
    private final LongSupplier timerMillis;
    private final ReentrantLock lock = new ReentrantLock();

    /** The times that open transactions read at, and how many do at each. */
    private final TreeMap<Long, Integer> held = new TreeMap<>();

    /** The clock's lead when the store was opened. */
    private final long firstLead;

    private volatile long rowLimitMillis = Long.MAX_VALUE;
    private long trustedLead;
    private long leadOnProbation;
    private long probationBegan;
    private long lastShown;
    private long lastMoved;

    public StoreClock(InstantSource source) {
        this(source, () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
    }

    StoreClock(InstantSource source, LongSupplier timerMillis) {
        this.source = source;
        this.timerMillis = timerMillis;
        probationBegan = timerMillis.getAsLong();
        lastMoved = probationBegan;
        lastShown = source.millis();
        leadOnProbation = lastShown - probationBegan;
        trustedLead = leadOnProbation;
        firstLead = leadOnProbation;
    }

    /**
     * Guards against opening a store during a jump of the clock, by starting the trusted time from its files'
     * modification times: the latest that is at least a probation old or, if none is, the earliest. So a store that is
     * only ever open for a moment still removes what had expired by an earlier opening.
     */
    public void startFrom(FileSystem fs, Path folder) throws IOException {
        long nowMillis = millis();
        long first = nowMillis;
        long lastProven = Long.MIN_VALUE;
        for (String name : fs.list(folder)) {
            long changed = fs.lastModifiedMillis(folder.resolve(name)).orElse(nowMillis);
            first = Math.min(first, changed);
            lastProven = changed <= nowMillis - PROBATION_MILLIS ? Math.max(lastProven, changed) : lastProven;
        }
        lock.lock();
        try {
            trustedLead = Math.min(trustedLead, Math.max(first, lastProven) - timerMillis.getAsLong());
        } finally {
            lock.unlock();
        }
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

    /**
     * The time up to which expired entries may be removed: the later of the trusted time and {@code vouchedMillis},
     * which the application has vouched for, but never after the clock or a time that is {@linkplain #hold held}.
     */
    public long removalMillis(long vouchedMillis) {
        lock.lock();
        try {
            long trusted = observe();
            long removal = Math.min(lastShown, Math.max(trusted, vouchedMillis));
            return held.isEmpty() ? removal : Math.min(removal, held.firstKey());
        } finally {
            lock.unlock();
        }
    }

    /** The latest time by which rows may be removed under a retention. A replica has it from its primary. */
    public long rowLimitMillis() {
        return rowLimitMillis;
    }

    public void limitRows(long millis) {
        rowLimitMillis = millis;
    }

    /**
     * Compares the clock with the timer, and gives the time that is trusted. This is done each second while anything
     * can expire, so that two short jumps are not taken for one that has lasted.
     */
    long observe() {
        lock.lock();
        try {
            long shown = millis();
            long timer = timerMillis.getAsLong();
            long lead = shown - timer;
            if (shown != lastShown) {
                lastShown = shown;
                lastMoved = timer;
            }
            leadOnProbation = timer - lastMoved >= STANDSTILL_MILLIS ? lead : Math.min(leadOnProbation, lead);
            if (timer - lastMoved >= STANDSTILL_MILLIS || timer - probationBegan >= PROBATION_MILLIS) {
                trustedLead = leadOnProbation;
                leadOnProbation = lead;
                probationBegan = timer;
            }
            trustedLead = Math.min(trustedLead, lead);
            return timer + trustedLead;
        } finally {
            lock.unlock();
        }
    }

    /**
     * The time by which a call that the application makes may remove expired entries in passing. It is the clock's,
     * less any jump that came while the store was open and is not trusted yet. A clock that stands still is set by
     * hand, as in a test, and is taken at its word; finding that out takes a moment.
     */
    public long millisWithoutJump() {
        long shown;
        long withoutJump;
        lock.lock();
        try {
            long trusted = observe();
            shown = lastShown;
            withoutJump = trusted + Math.max(0, firstLead - trustedLead);
        } finally {
            lock.unlock();
        }
        if (shown - withoutJump < DRIFT_MILLIS) {
            return shown;
        }
        Sleep.uninterruptibly(TICK_NANOS);
        return millis() == shown ? shown : withoutJump;
    }
}
