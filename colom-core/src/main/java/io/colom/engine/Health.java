package io.colom.engine;

import io.colom.run.DamagedFileException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Whether a store is open, and whether it still takes writes. Thread-safe. */
final class Health {
    final Path folder;
    private final boolean readOnly;
    private final AtomicBoolean closed = new AtomicBoolean();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    Health(Path folder, boolean readOnly) {
        this.readOnly = readOnly;
        this.folder = folder;
    }

    /** True for the one caller who is to close the store. */
    boolean beginClosing() {
        return closed.compareAndSet(false, true);
    }

    boolean isClosed() {
        return closed.get();
    }

    boolean hasFailed() {
        return failure.get() != null;
    }

    boolean isWritable() {
        return !readOnly && !isClosed() && !hasFailed();
    }

    void checkOpen() {
        if (isClosed()) {
            throw new IllegalStateException("the store in " + folder + " is closed");
        }
    }

    void checkNotReadOnly() {
        checkOpen();
        if (readOnly) {
            throw new IllegalStateException("the store in " + folder + " was opened read-only");
        }
    }

    void checkWritable() {
        checkNotReadOnly();
        Throwable cause = failure.get();
        if (cause != null) {
            throw refusal(cause);
        }
    }

    /** Stops all further writes, and returns the exception that says so. */
    StoreFailure fail(Throwable cause) {
        stopWrites(cause);
        return refusal(cause);
    }

    /** Stops all further writes without allocating anything, and gives false if they were stopped already. */
    boolean stopWritesQuietly(Throwable cause) {
        return failure.compareAndSet(null, cause);
    }

    void stopWrites(Throwable cause) {
        if (stopWritesQuietly(cause)) {

            DebugLog.note("the store in " + folder + " takes no more writes", cause);
        }
    }

    /** For bytes that do not decode and that no one file can be blamed for, such as a memtable's. */
    DamagedFileException damage(RuntimeException cause) {
        return DamagedFileException.undecodable(folder, 0, cause);
    }

    /** Takes writes again. Nothing that could still report the old failure may be under way. */
    void recover() {
        failure.set(null);
    }

    StoreFailure refusal(Throwable cause) {
        return new StoreFailure(
                "the store in " + folder + " takes no writes until it is resumed or reopened, because of " + cause,
                cause);
    }
}
