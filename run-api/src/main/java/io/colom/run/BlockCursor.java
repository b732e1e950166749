package io.colom.run;

import org.jspecify.annotations.Nullable;

/**
 * Moves among the entries of one block at a time. For one thread. After a move that returns false, the cursor must be
 * opened or placed again.
 *
 * <p>A cursor may throw {@link io.colom.codecs.bytes.MalformedDataException} or {@link IndexOutOfBoundsException} on
 * bytes that make no sense; its caller knows the file, and reports the damage.
 */
public interface BlockCursor extends Value {
    /** Opens a block, without standing on any entry. */
    void open(Blocks blocks, int block);

    void first();

    void last();

    /** Moves to the first entry whose key is at least {@code bound}. */
    boolean seek(byte[] bound);

    boolean next();

    boolean previous();

    /**
     * Counts entries that come next in this block, in one direction, and differ from the current one only in key and
     * value. It may count too few.
     *
     * @param limit no key that is counted reaches it; null if there is none
     */
    default int alikeAhead(byte @Nullable [] limit, boolean forwards) {
        return 0;
    }

    /** Whether the block is at least half as large as a writer with these options would make it. */
    boolean isHalfFull(WriteOptions options);

    /** The block's layout, for people. */
    String describe();
}
