package io.colom.engine.state;

import io.colom.engine.base.Sleep;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Records which {@link Version} each get is reading, in a slot for each thread, like hazard pointers. So gets need not
 * contend for the version's pin count. Thread-safe.
 *
 * <p>Freeing memory under a get and letting it retry would be as correct, but the JDK interrupts a thread that it
 * catches reading freed memory, and nobody could tell that interrupt from the application's own.
 */
public final class ReadMarks {
    /** Slots are this far apart so that threads do not share a cache line. */
    private static final int SLOT_STRIDE = 16;

    private static final int SLOTS =
            Math.max(32, 4 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors()));
    static final long POLL_NANOS = 50_000;

    /** The length of an array that {@link #slotOfThisThread} indexes. */
    public static final int LENGTH = SLOTS * SLOT_STRIDE;

    private final AtomicReferenceArray<@Nullable Version> marks = new AtomicReferenceArray<>(LENGTH);

    public static int slotOfThisThread() {
        return ((int) Thread.currentThread().threadId() & (SLOTS - 1)) * SLOT_STRIDE;
    }

    /**
     * Marks a version as read by this thread, or gives false if another thread has the slot. The mark protects the
     * version only if that is still current afterwards.
     */
    boolean tryMark(Version version) {
        return marks.compareAndSet(slotOfThisThread(), null, version);
    }

    /** Clears this thread's mark. This release store pairs with the read in {@link #awaitUnmarked}. */
    void unmark() {
        marks.setRelease(slotOfThisThread(), null);
    }

    /** Waits for the gets that are reading a version. It must no longer be current, so that no new get can take it. */
    void awaitUnmarked(Version version) {
        for (int slot = 0; slot < LENGTH; slot += SLOT_STRIDE) {
            while (marks.get(slot) == version) {
                Sleep.uninterruptibly(POLL_NANOS);
            }
        }
    }

    /** Waits for every get, in a store that has been marked as closed. */
    void awaitAllUnmarked() {
        for (int slot = 0; slot < LENGTH; slot += SLOT_STRIDE) {
            while (marks.get(slot) != null) {
                Sleep.uninterruptibly(POLL_NANOS);
            }
        }
    }
}
