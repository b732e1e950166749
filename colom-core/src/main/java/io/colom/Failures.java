package io.colom;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.store.Store;
import io.colom.query.memory.QueryMemory;
import io.colom.run.DamagedFileException;
import io.colom.run.NewerFormatException;
import io.colom.table.ConstraintException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Turns what the engine throws into what the API promises. Hot paths catch for themselves, to allocate no lambda. */
final class Failures {
    private Failures() {}

    /** A call into the engine. */
    interface Call<T> {
        T call() throws IOException;
    }

    /** A call into the engine that returns nothing. */
    interface Action {
        void run() throws IOException;
    }

    static <T> T call(Store store, Call<T> call) {
        try {
            return call.call();
        } catch (IOException | RuntimeException | InternalError e) {
            throw translate(store, e);
        }
    }

    static void run(Store store, Action action) {
        call(store, () -> {
            action.run();
            return true;
        });
    }

    /** Whatever goes wrong in a call that races with closing, it is the closing that the caller is told of. */
    static RuntimeException translate(Store store, Throwable thrown) {
        store.checkOpen();
        // A row is decoded long after it was read, when only its store is known.
        return translate(
                store.path(),
                thrown instanceof MalformedDataException e
                        ? DamagedFileException.undecodable(store.path(), 0, e)
                        : thrown);
    }

    /**
     * Names the folder in a failure of the disk, since the system's own message may be only "No space left on device".
     */
    static RuntimeException translate(Path folder, Throwable thrown) {
        return thrown instanceof IOException
                ? new ColomException("a file operation failed in " + folder + ": " + thrown, thrown)
                : translate(thrown);
    }

    static RuntimeException translate(Throwable thrown) {
        String message = String.valueOf(thrown.getMessage());
        return switch (thrown) {
            case DamagedFileException e -> new CorruptionException(message, e.file(), e.offset(), e);
            case NewerFormatException e -> new UnsupportedFormatException(message, e);
            case StoreFailure.Conflict e -> new ConflictException(message, e);
            case StoreFailure.BrokenConstraint e -> new ConstraintException(message, e.isDuplicate);
            case StoreFailure.BadPosition e -> new PositionException(message, e);
            case StoreFailure.Locked e -> new StoreLockedException(message, e);
            case StoreFailure e
            when e.getCause() instanceof DamagedFileException damage ->
                new CorruptionException(message, damage.file(), damage.offset(), damage);
            case StoreFailure e -> new ColomException(message, e.getCause() == null ? e : e.getCause());
            case QueryMemory.Exhausted e -> new ColomException(message, e);
            case UncheckedIOException e -> new ColomException(message, e.getCause());
            case RuntimeException e -> e;
            case InternalError e ->
                new ColomException("a mapped file of the store failed, or was cut short while it was open", e);
            default -> new ColomException("a file operation failed: " + thrown, thrown);
        };
    }
}
