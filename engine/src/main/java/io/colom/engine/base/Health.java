package io.colom.engine.base;

import io.colom.run.DamagedFileException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Whether a store is open, and whether it still takes writes. Thread-safe. */
public final class Health {
    public final Path folder;
    public final Events events;
    private final boolean readOnly;
    private final AtomicBoolean closed = new AtomicBoolean();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    public Health(Path folder, boolean readOnly, @Nullable Consumer<Activity> listener) {
        events = new Events(folder, listener);
        this.readOnly = readOnly;
        this.folder = folder;
    }

    /** Marks the store as closed. Gives true only to the first caller, who must then close it. */
    public boolean beginClosing() {
        return closed.compareAndSet(false, true);
    }

    public boolean isReadOnly() {
        return readOnly;
    }

    public boolean isClosed() {
        return closed.get();
    }

    public boolean hasFailed() {
        return failure.get() != null;
    }

    public boolean isWritable() {
        return !readOnly && !isClosed() && !hasFailed();
    }

    public void checkOpen() {
        if (isClosed()) {
            throw new IllegalStateException("the store in " + folder + " is closed");
        }
    }

    public void checkNotReadOnly() {
        checkOpen();
        if (readOnly) {
            throw new IllegalStateException("the store in " + folder + " was opened read-only");
        }
    }

    public void checkWritable() {
        checkNotReadOnly();
        Throwable cause = failure.get();
        if (cause != null) {
            throw refusal(cause);
        }
    }

    /** Stops all further writes, and returns the exception that says so. */
    public StoreFailure fail(Throwable cause) {
        stopWrites(cause);
        return refusal(cause);
    }

    /** Stops all further writes even if the heap is full, and gives false if they were stopped already. */
    public boolean stopWritesQuietly(Throwable cause) {
        boolean isFirst = failure.compareAndSet(null, cause);
        if (isFirst) {
            events.failed(cause);
        }
        return isFirst;
    }

    public void stopWrites(Throwable cause) {
        if (stopWritesQuietly(cause)) {

            DebugLog.note("the store in " + folder + " takes no more writes", cause);
        }
    }

    /** Makes the exception for bytes that do not decode and belong to no one file, such as a memtable's. */
    public DamagedFileException damage(RuntimeException cause) {
        return DamagedFileException.undecodable(folder, 0, cause);
    }

    /** Lets the store take writes again. No work that could still report the old failure may be under way. */
    public void resumeWrites() {
        failure.set(null);
    }

    public StoreFailure refusal(Throwable cause) {
        return new StoreFailure(
                "the store in " + folder + " takes no writes until it is resumed or reopened, because of " + cause,
                cause);
    }
}
