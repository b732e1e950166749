package io.colom.engine.base;

import io.colom.run.Aging;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs an action in the background when the store's clock reaches a time. Thread-safe. That clock may be the
 * application's and may jump, so it is polled every second while the alarm is set.
 */
public final class Alarm {
    public static final long OFF = Aging.FOREVER;
    private static final Duration POLL = Duration.ofSeconds(1);

    private final StoreSettings settings;
    private final Health health;
    private final Runnable action;
    private final AtomicBoolean polling = new AtomicBoolean();
    private volatile long ringsAtMillis = OFF;

    /** Makes an alarm that is off. Once it is due, {@code action} runs at every poll until a later time is set. */
    public Alarm(StoreSettings settings, Health health, Runnable action) {
        this.settings = settings;
        this.health = health;
        this.action = action;
    }

    public void set(long millis) {
        ringsAtMillis = millis;
        watch();
    }

    public boolean isSet() {
        return ringsAtMillis != OFF;
    }

    public boolean isDue() {
        return isSet() && settings.clock().millis() >= ringsAtMillis;
    }

    private void watch() {
        if (isSet() && !health.isClosed() && polling.compareAndSet(false, true)) {
            settings.resources().threads().runAfter(POLL, this::poll);
        }
    }

    private void poll() {
        try {
            settings.clock().observe();
            if (health.isWritable() && isDue()) {
                action.run();
            }
        } catch (RuntimeException e) {
            DebugLog.note("cannot act on what has expired", e);
        } finally {
            polling.set(false);
            watch();
        }
    }
}
