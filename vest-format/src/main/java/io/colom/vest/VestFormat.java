package io.colom.vest;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.choose.DictionaryPool;
import io.colom.codecs.kernel.Selection;
import io.colom.records.FieldRecoder;
import io.colom.run.BlockCursor;
import io.colom.run.BlockWriter;
import io.colom.run.Blocks;
import io.colom.run.ColumnBlock;
import io.colom.run.Entry;
import io.colom.run.PageWriter;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The vertical sorted table. Its blocks are sections of up to 4,096 entries, with a column for each of their parts.
 *
 * <pre>
 * u32            frontBytes  the length of all that precedes the data
 * u8             form        0 opaque, 1 split
 * varint         entries
 * varint         rawBytes    of keys and values before encoding
 * column         sequences
 * column         tags        kind and version flags
 * column         expiries    zero for none
 * opaque:  key column keys, the header of a blob column of values, and its data
 * split:   the header of a column batch, and its columns
 * </pre>
 *
 * A table's sections are split, with a column for each field of key and value. A lookup searches the keys and reads one
 * value. At the last level sequences, tags and expiries are a few bytes each.
 */
public final class VestFormat implements RunFormat {
    public static final VestFormat INSTANCE = new VestFormat();

    static final int MAX_SECTION_ENTRIES = Selection.MAX_ROWS;

    /** "CoLoMvst" in the file. */
    private static final long MAGIC = 0x7473764D6F4C6F43L;

    private VestFormat() {}

    @Override
    public String name() {
        return "VEST";
    }

    @Override
    public long magic() {
        return MAGIC;
    }

    @Override
    public int version() {
        return 2;
    }

    @Override
    public BlockWriter newBlockWriter(WriteOptions options, DictionaryPool dictionaries) {
        return new SectionWriter(options, dictionaries);
    }

    @Override
    public BlockCursor newBlockCursor(Entry entry) {
        return new SectionCursor(entry);
    }

    @Override
    public void prefetch(Blocks blocks, int block) {
        Section.prefetch(blocks, block);
    }

    @Override
    public boolean tryRecode(Blocks blocks, int block, FieldRecoder recoder, PageWriter out) throws IOException {
        if (!(Section.of(blocks, block) instanceof Section.Split section)) {
            return false;
        }
        ByteSink front = new ByteSink();
        ByteSink data = new ByteSink();
        section.rows().recode(recoder, blocks.offset(block), front, data);
        Words.putInt(front.array(), 0, front.size());
        out.write(front);
        out.write(data);
        return true;
    }

    @Override
    public boolean splitsRows() {
        return true;
    }

    @Override
    public @Nullable ColumnBlock columns(Blocks blocks, int block) {
        return Section.of(blocks, block) instanceof ColumnBlock split ? split : null;
    }
}
