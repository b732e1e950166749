package io.colom.run;

import java.io.IOException;

/** Gathers entries and encodes them as one block after another. For one thread. */
public interface BlockWriter {
    /** Whether an entry of this size belongs in the current block, which is not empty. */
    boolean hasRoomFor(int keyLength, int valueLength);

    /** Whether a value had better begin a new block, although the current one has room for it. */
    default boolean prefersNewBlock(Value value) {
        return false;
    }

    /** Adds an entry under the given tag and sequence number, in place of its own. */
    void add(Entry entry, int tag, long sequence, Value value);

    /** Sets {@link Entry#HAS_OLDER} on the entry added last. */
    void markLastHasOlder();

    /** Writes the block and starts another. */
    void finishBlock(PageWriter out) throws IOException;

    /** A writer whose blocks are large enough to be worth encoding on another thread. */
    interface Staged extends BlockWriter {
        /**
         * Encodes the current block: does, ahead of {@link #finishBlock}, all of that method's work that needs no file.
         */
        void encode();
    }
}
