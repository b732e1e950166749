package io.colom.run;

import io.colom.codecs.choose.DictionaryPool;
import org.jspecify.annotations.Nullable;

/**
 * A way to lay out entries in blocks. The rest of a run file, from index to footer, is the same in every format; see
 * {@link RunFileWriter}.
 */
public interface RunFormat {
    String name();

    /** The magic number, which is the last eight bytes of the format's files. */
    long magic();

    /** The version that the format writes, which is also the newest that it reads. */
    int version();

    /**
     * Makes a block writer. Its blocks may use the shared dictionaries, which their readers find in
     * {@link Blocks#dictionaries}.
     */
    BlockWriter newBlockWriter(WriteOptions options, DictionaryPool dictionaries);

    /** Makes a block cursor that keeps {@code entry} up to date. */
    BlockCursor newBlockCursor(Entry entry);

    /** Whether the format stores a table's rows as columns. */
    default boolean splitsRows() {
        return false;
    }

    /** A block's columns, or null if it holds rows. */
    default @Nullable ColumnBlock columns(Blocks blocks, int block) {
        return null;
    }
}
