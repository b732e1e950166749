package io.colom.cli.input;

import com.google.common.base.Throwables;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the next batch of rows on another thread while the caller deals with the one before. The caller meets rows and
 * failures in the order of the file, and may look at the source once {@link #next} has given null.
 */
final class ReadAhead implements AutoCloseable {
    /** The size at which a batch ends: its characters, and {@link #CELL_SIZE} for the objects of each cell. */
    static final int BATCH_SIZE = 1 << 19;

    private static final int CELL_SIZE = 32;

    private final Supplier<@Nullable InputRow> source;
    private Batch batch = new Batch();
    private @Nullable CompletableFuture<Batch> coming;

    private static final class Batch {
        final Queue<InputRow> rows = new ArrayDeque<>();
        long size;
        boolean isLast;

        @Nullable
        Throwable failure;
    }

    /** The source gives null at its end. */
    ReadAhead(Supplier<@Nullable InputRow> source) {
        this.source = source;
    }

    /** The next row, or null at the end. */
    @Nullable
    InputRow next() {
        if (batch.rows.isEmpty() && !batch.isLast) {
            batch = coming == null ? read() : coming.join();
            // Nothing is read beside a huge row, because a small heap has no room for more of them.
            coming = batch.isLast || batch.size > 2 * BATCH_SIZE ? null : CompletableFuture.supplyAsync(this::read);
        }
        if (batch.rows.isEmpty() && batch.failure != null) {
            Throwables.throwIfUnchecked(batch.failure);
        }
        return batch.rows.poll();
    }

    private Batch read() {
        Batch next = new Batch();
        try {
            for (InputRow row; next.size < BATCH_SIZE && (row = source.get()) != null; ) {
                next.rows.add(row);
                for (Cell cell : row.cells()) {
                    next.size += cell.text().length() + CELL_SIZE;
                }
            }
        } catch (RuntimeException | Error e) {
            next.failure = e;
        }
        next.isLast = next.size < BATCH_SIZE || next.failure != null;
        return next;
    }

    /** Waits until the source is no longer read, so that it can be closed. */
    @Override
    public void close() {
        if (coming != null) {
            coming.join();
        }
    }
}
