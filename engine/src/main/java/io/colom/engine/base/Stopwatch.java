package io.colom.engine.base;

import io.colom.cost.LevelFormat;
import io.colom.cost.Part;

/** Where the times come from by which a store corrects its cost model. Tests put simulated ones here. Thread-safe. */
public interface Stopwatch {
    /** What {@link #processorNanos} gives on a thread whose time the JVM cannot tell. */
    long UNKNOWN = -1;

    /** The time that this thread has spent on a processor, which leaves out its waits for locks, disks and limits. */
    long processorNanos();

    /** The time by the wall clock since a reading of {@link System#nanoTime}. */
    long nanosSince(long start);

    /**
     * Notes some work in a format, and says whether enough had been done before for its code to be compiled. The amount
     * is entries for merges, and otherwise sampled operations.
     */
    boolean isWarm(Part part, LevelFormat format, long amount);
}
