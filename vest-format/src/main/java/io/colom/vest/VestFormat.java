package io.colom.vest;

import io.colom.run.BlockCursor;
import io.colom.run.BlockWriter;
import io.colom.run.Entry;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;

/**
 * The vertical sorted table. Its blocks are sections of up to 4,096 entries, with a column for each of their parts.
 *
 * <pre>
 * u32          frontBytes  the length of all that precedes the value data
 * varint       entries
 * varint       rawBytes    of keys and values before encoding
 * key column   keys
 * column       sequences
 * column       tags        kind and version flags
 * column       expiries    zero for none
 * blob column  values      its header
 * ...          value data
 * </pre>
 *
 * A lookup searches the keys and reads one value. At the last level the three columns between are a few bytes each.
 */
public final class VestFormat implements RunFormat {
    public static final VestFormat INSTANCE = new VestFormat();

    static final int MAX_SECTION_ENTRIES = 4096;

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
        return 1;
    }

    @Override
    public BlockWriter newBlockWriter(WriteOptions options) {
        return new SectionWriter(options);
    }

    @Override
    public BlockCursor newBlockCursor(Entry entry) {
        return new SectionCursor(entry);
    }
}
