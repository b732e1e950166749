package io.colom.sstable;

import io.colom.codecs.Bytes;
import io.colom.codecs.Lz4Decoder;
import io.colom.codecs.Lz4Encoder;
import io.colom.codecs.MalformedDataException;
import io.colom.run.Blocks;
import io.colom.run.memory.Cached;

/** Finds the contents of a block: in the cache, in place in the file, or by decompressing it. For one thread. */
final class RowBlockLoader {
    private static final int KEPT_SCRATCH_BYTES = 64 << 10;
    private static final int CACHE_OVERHEAD_BYTES = 104;

    /** The contents are {@code bytes[start, end)}, and eight more bytes can be read after them. */
    Bytes bytes = Bytes.EMPTY;

    long start;
    long end;
    boolean wasCompressed;

    private byte[] compressed = {};
    private byte[] scratch = {};
    private Bytes scratchBytes = Bytes.EMPTY;

    private static final class Decompressed extends Cached {
        final Bytes bytes;
        final int length;

        Decompressed(int length, Bytes bytes) {
            super(length + CACHE_OVERHEAD_BYTES);
            this.bytes = bytes;
            this.length = length;
        }
    }

    void load(Blocks blocks, int block) {
        if (blocks.cached(block) instanceof Decompressed hit) {
            found(hit.bytes, 0, hit.length, true);
            return;
        }
        long offset = blocks.offset(block);
        long length = blocks.offset(block + 1) - offset;
        Bytes file = blocks.pages().view(offset, length);
        blocks.pages().check(offset, length);
        switch (file.getUnsignedByte(offset)) {
            case SstableFormat.STORED -> found(file, offset + 1, offset + length, false);
            case SstableFormat.LZ4 -> decompress(blocks, block, file, offset, length);
            default -> throw new MalformedDataException("a block has an unknown compression");
        }
    }

    private void decompress(Blocks blocks, int block, Bytes file, long offset, long storedBytes) {
        int length = file.getInt(offset + 1);
        if (storedBytes < SstableFormat.LZ4_HEADER_BYTES
                || length < storedBytes
                || length > Lz4Encoder.MAX_INPUT_BYTES) {
            throw new MalformedDataException("a compressed block cannot hold " + length + " bytes");
        }
        boolean outsized = length > KEPT_SCRATCH_BYTES;
        int compressedBytes = (int) storedBytes - SstableFormat.LZ4_HEADER_BYTES;
        if (!outsized && compressedBytes > compressed.length) {
            compressed = new byte[length];
        }
        byte[] source = outsized ? new byte[compressedBytes] : compressed;
        file.copyTo(offset + SstableFormat.LZ4_HEADER_BYTES, source, 0, compressedBytes);

        boolean toCache = blocks.wantsToCache(length);
        if (toCache || outsized) {
            byte[] target = new byte[length + Long.BYTES];
            Lz4Decoder.decompressBlock(source, compressedBytes, target, length);
            found(Bytes.of(target), 0, length, true);
            if (toCache) {
                blocks.cache(block, new Decompressed(length, bytes));
            }
            return;
        }
        if (length + Long.BYTES > scratch.length) {
            scratch = new byte[length + length / 8 + Long.BYTES];
            scratchBytes = Bytes.of(scratch);
        }
        Lz4Decoder.decompressBlock(source, compressedBytes, scratch, length);
        found(scratchBytes, 0, length, true);
    }

    private void found(Bytes contents, long from, long to, boolean decompressed) {
        bytes = contents;
        start = from;
        end = to;
        wasCompressed = decompressed;
    }
}
