package io.colom.run;

import io.colom.codecs.choose.DictionaryPool;
import io.colom.records.FieldRecoder;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A way to lay out entries in blocks. The rest of a run file, from index to footer, is the same in every format; see
 * {@link RunFileWriter}.
 */
public interface RunFormat {
    /** Of a longer block, which holds one large value, a search may need only the start. */
    int MAX_PREFETCHED_BYTES = 256 << 10;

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

    /** {@linkplain Pages#prefetch Prefetches} what a search of a block reads. */
    default void prefetch(Blocks blocks, int block) {
        if (blocks.cached(block) == null) {
            long length = blocks.offset(block + 1) - blocks.offset(block);
            blocks.pages().prefetch(blocks.offset(block), length <= MAX_PREFETCHED_BYTES ? length : Pages.PAGE_BYTES);
        }
    }

    /** Whether the format stores a table's rows as columns. */
    default boolean splitsRows() {
        return false;
    }

    /** A block's columns, or null if it holds rows. */
    default @Nullable ColumnBlock columns(Blocks blocks, int block) {
        return null;
    }

    /**
     * Writes a block again with what a recoder makes of its columns. Gives false, and writes nothing, if it holds rows.
     */
    default boolean tryRecode(Blocks blocks, int block, FieldRecoder recoder, PageWriter out) throws IOException {
        return false;
    }
}
