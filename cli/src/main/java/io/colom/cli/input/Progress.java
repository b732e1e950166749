package io.colom.cli.input;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Says how far a job has come, every few seconds, so that a short one says nothing. */
public final class Progress {
    private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final Consumer<String> listener;
    private long lastNanos = System.nanoTime();

    public Progress(Consumer<String> listener) {
        this.listener = listener;
    }

    public void update(Supplier<String> message) {
        long now = System.nanoTime();
        if (now - lastNanos >= INTERVAL_NANOS) {
            lastNanos = now;
            listener.accept(message.get());
        }
    }
}
