package io.colom.sstable;

import io.colom.codecs.choose.DictionaryPool;
import io.colom.run.BlockCursor;
import io.colom.run.BlockWriter;
import io.colom.run.Entry;
import io.colom.run.RunFormat;
import io.colom.run.WriteOptions;

/**
 * Blocks of about 4 KiB of rows, each key stored as its difference from the one before.
 *
 * <pre>
 * block:     u8 0, contents                      as it is
 *            u8 1, u32 length, LZ4 of contents   where that saves an eighth
 * contents:  u16 n, u16 restart[n], rows         a restart is the offset, among the rows, of one with a whole key
 * row:       u8      tag          kind and version flags; 0x10 has a sequence number; 0x20 has an expiry
 *            varint  shared       bytes in common with the key before
 *            varint  unshared
 *            varint  valueLength
 *            varint  sequence     if flagged, else zero
 *            varint  expiry       if flagged
 *            ...     the unshared bytes of the key, then the value
 *
 * "ab" = "x" and "ac" = "y", both at sequence 0, are 00 0100 0000 | 00 00 02 01 6162 78 | 00 01 01 01 63 79
 * </pre>
 */
public final class SstableFormat implements RunFormat {
    public static final SstableFormat INSTANCE = new SstableFormat();

    static final int STORED = 0;
    static final int LZ4 = 1;
    static final int LZ4_HEADER_BYTES = 1 + Integer.BYTES;
    static final int ENTRY_TAG_MASK = 0x0F | Entry.SEPARATED;
    static final int HAS_SEQUENCE = 0x10;
    static final int HAS_EXPIRY = 0x20;

    private static final int BLOCK_BYTES = 4096;

    /** "CoLoMsst" in the file. */
    private static final long MAGIC = 0x7473734D6F4C6F43L;

    private SstableFormat() {}

    static int blockBytes(WriteOptions options) {
        return Math.min(BLOCK_BYTES, options.maxBlockBytes());
    }

    @Override
    public String name() {
        return "SSTABLE";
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
        return new RowBlockWriter(options);
    }

    @Override
    public BlockCursor newBlockCursor(Entry entry) {
        return new RowBlockCursor(entry);
    }
}
