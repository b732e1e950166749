package io.colom.kafka;

import io.colom.Durability;
import io.colom.FormatPolicy;
import io.colom.Options;
import io.colom.Resources;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The memory budget and the threads that the stores of one {@code KafkaStreams} instance share. Thread-safe. */
final class Instance {
    private static final long IDLE_SECONDS = 10;

    /** Kafka does not tell stores when their instance ends, so one lives for as long as a store refers to it. */
    private static final Map<Settings, WeakReference<Instance>> LIVE = new HashMap<>();

    final Settings settings;
    private final Options options;
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(
            1, Thread.ofPlatform().name("colom-commit").daemon().factory());

    private Instance(Settings settings) {
        this.settings = settings;
        options = Options.builder()
                .resources(Resources.of(settings.budgetBytes(), settings.threads()))
                .durability(Durability.NONE)
                .publishStats(false)
                .build();
        timer.setKeepAliveTime(IDLE_SECONDS, TimeUnit.SECONDS);
        timer.allowCoreThreadTimeOut(true);
        timer.setRemoveOnCancelPolicy(true);
    }

    static synchronized Instance of(Settings settings) {
        LIVE.values().removeIf(reference -> reference.refersTo(null));
        WeakReference<Instance> known = LIVE.get(settings);
        Instance instance = known == null ? null : known.get();
        if (instance == null) {
            instance = new Instance(settings);
            LIVE.put(settings, new WeakReference<>(instance));
        }
        return instance;
    }

    Options options(FormatPolicy formats) {
        return options.toBuilder().formats(formats).build();
    }

    /** Such flushes take turns, so that a hundred of them never need their buffers at once. */
    ScheduledFuture<?> inAWhile(Runnable flush) {
        long interval = settings.flushIntervalMillis();
        return timer.schedule(
                flush, interval == 0 ? Settings.DEFAULT_FLUSH_INTERVAL_MILLIS : interval, TimeUnit.MILLISECONDS);
    }
}
