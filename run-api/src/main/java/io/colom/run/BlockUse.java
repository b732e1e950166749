package io.colom.run;

import io.colom.records.Keys;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * When each block of a file was last read or written, and which of its columns can be made no smaller. A table with
 * lossy columns goes by that to choose what to recode. It lives only in memory. Thread-safe: readers race to set the
 * times, and a lost one only changes that choice.
 */
public final class BlockUse {
    /** The time of a block that has not been used since its store was opened. */
    public static final long NEVER = 0;

    private static final long START_NANOS = System.nanoTime() - 1;

    private final long[] nanos;
    private final BitSet spent = new BitSet();
    private int spentInVersion;

    /** Makes a record of so many blocks, or of none for a file whose use does not matter. */
    BlockUse(int blocks) {
        nanos = new long[blocks];
    }

    long heapBytes() {
        return (long) Long.BYTES * nanos.length;
    }

    public void note(int block) {
        if (block < nanos.length) {
            nanos[block] = System.nanoTime() - START_NANOS;
        }
    }

    /** Notes that all blocks hold what has just been written. */
    public void noteAll() {
        Arrays.fill(nanos, System.nanoTime() - START_NANOS);
    }

    public long timeOf(int block) {
        return block < nanos.length ? nanos[block] : NEVER;
    }

    /** Notes that a column, by a number of the caller's, is as small as a version of its table's layout allows. */
    public synchronized void markSpent(int column, int layoutVersion) {
        if (spentInVersion != layoutVersion) {
            spent.clear();
            spentInVersion = layoutVersion;
        }
        spent.set(column);
    }

    public synchronized boolean isSpent(int column, int layoutVersion) {
        return spentInVersion == layoutVersion && spent.get(column);
    }

    /** Takes over the times of a file that has the same blocks. */
    public void copyTimes(BlockUse other) {
        Arrays.setAll(nanos, other::timeOf);
    }

    /**
     * Gives the blocks of a compaction's output the times of its inputs. Each input block counts where its last key
     * went, and an output block in which none ends takes the time of the next.
     */
    public static void inherit(List<RunFile> inputs, List<RunFile> outputs) {
        for (RunFile output : outputs) {
            long[] times = output.use().nanos;
            Arrays.fill(times, -1);
            for (RunFile input : inputs) {
                int first = times.length == 0 ? Integer.MAX_VALUE : input.blockFor(output.start());
                for (int block = first; block < input.summary().blocks(); block++) {
                    byte[] limit = input.blockLimit(block);
                    int place = Math.min(output.blockFor(limit), times.length - 1);
                    boolean isBeyond = Keys.compare(limit, output.end()) >= 0;
                    if (!isBeyond || times[place] < 0) {
                        times[place] = Math.max(times[place], input.use().timeOf(block));
                    }
                    if (isBeyond) {
                        break;
                    }
                }
            }
            for (int block = times.length - 1; block >= 0; block--) {
                times[block] = times[block] >= 0 ? times[block] : output.use().timeOf(block + 1);
            }
        }
    }
}
