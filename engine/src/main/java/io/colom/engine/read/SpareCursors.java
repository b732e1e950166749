package io.colom.engine.read;

import io.colom.run.Run;
import io.colom.run.RunCursor;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a few of the run cursors that closed cursors have left. Making their buffers anew would be a good part of a
 * short scan. Thread-safe.
 */
final class SpareCursors {
    private static final int SLOTS = 16;
    private static final int PER_SLOT = 3;

    /** The slots lie a cache line apart, so that threads do not slow each other. */
    private static final int SLOT_STRIDE = 16;

    private final AtomicReferenceArray<@Nullable RunCursor> spare = new AtomicReferenceArray<>(SLOTS * SLOT_STRIDE);

    private static int indexOf(int ordinal) {
        return ((int) Thread.currentThread().threadId() & (SLOTS - 1)) * SLOT_STRIDE + ordinal;
    }

    /** Gives a cursor that reads a run in place. The {@code ordinal} counts the runs of the caller's cursor. */
    RunCursor take(int ordinal, Run run) {
        RunCursor cursor = ordinal < PER_SLOT ? spare.getAndSet(indexOf(ordinal), null) : null;
        return cursor == null ? RunCursor.inPlace(run) : cursor.turnTo(run);
    }

    /** Takes back a cursor that nobody will use again. */
    void giveBack(int ordinal, RunCursor cursor) {
        if (ordinal < PER_SLOT) {
            spare.setRelease(indexOf(ordinal), cursor);
        }
    }
}
