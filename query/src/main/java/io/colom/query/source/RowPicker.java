package io.colom.query.source;

import io.colom.records.ScanBatch;
import org.jspecify.annotations.Nullable;

/** Seeks among the live rows of a {@link BatchSource}, and gathers chosen ones into batches. For one thread. */
public interface RowPicker extends AutoCloseable {
    /** Moves to the least key that is at least {@code bound}, or gives false if there is none. */
    boolean seek(byte[] bound);

    /** Moves to the greatest key that is less than {@code bound}, or gives false if there is none. */
    boolean seekBefore(byte[] bound);

    byte[] key();

    /** Adds the current row, whose key must follow those picked before, to the batch; false if that is full now. */
    boolean pick();

    /** Gives the rows that have been picked as one batch, or null if there are none, and starts a new one. */
    @Nullable
    ScanBatch drain();

    @Override
    void close();
}
