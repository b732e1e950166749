package io.colom.sstable;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.Lz4Decoder;
import io.colom.codecs.bytes.Lz4Encoder;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import io.colom.records.Keys;
import io.colom.run.Blocks;
import io.colom.run.Pages;
import io.colom.run.memory.Cached;
import org.jspecify.annotations.Nullable;

/**
 * Finds the contents of a block, in the cache or in the file. For one thread.
 *
 * <p>Even a block that is not compressed is copied out of the file. A copy has all its cache misses in flight at once,
 * and so takes less time than a search in place, which meets them one after another.
 */
final class RowBlockLoader {
    private static final int KEPT_BYTES = 16 << 10;
    private static final int MAX_ROW_HEAD_BYTES = Keys.MAX_BYTES + 64;
    private static final int CACHE_OVERHEAD_BYTES = 104;

    /** The contents are {@code bytes[start, end)}, values aside, and eight more bytes can be read after them. */
    Bytes bytes = Bytes.EMPTY;

    long start;
    long end;
    boolean wasCompressed;

    private @Nullable Pages outsized;
    private Buffer stored = Buffer.NONE;
    private Buffer scratch = Buffer.NONE;

    /** An array with bytes to spare, which the cache can hold. */
    private static final class Buffer extends Cached {
        static final Buffer NONE = new Buffer(0);

        final int capacity;
        final byte[] array;
        final Bytes bytes;

        Buffer(int capacity) {
            super(capacity + CACHE_OVERHEAD_BYTES);
            this.capacity = capacity;
            array = new byte[capacity + Long.BYTES];
            bytes = Bytes.of(array);
        }

        Buffer grownFor(int length) {
            return length <= capacity ? this : new Buffer(length + length / 8);
        }
    }

    void load(Blocks blocks, int block) {
        if (blocks.cached(block) instanceof Buffer hit) {
            found(hit.bytes, 0, hit.capacity, true);
            return;
        }
        long offset = blocks.offset(block);
        int length = (int) (blocks.offset(block + 1) - offset);
        if (length > KEPT_BYTES) {
            // Such a block is one row. If it is stored, its value stays in the file until it is asked for.
            ByteScanner head = blocks.pages().scan(offset, Math.min(length, MAX_ROW_HEAD_BYTES));
            if (head.getUnsignedByte() == SstableFormat.STORED) {
                found(head.bytes(), offset + 1, offset + length, false);
                outsized = blocks.pages();
                return;
            }
        }
        Bytes file = blocks.pages().view(offset, length);
        blocks.pages().check(offset, length);
        Buffer copy = stored.grownFor(length);
        stored = length > KEPT_BYTES ? stored : copy;
        file.copyTo(offset, copy.array, 0, length);
        switch (copy.array[0]) {
            case SstableFormat.STORED -> found(copy.bytes, 1, length, false);
            case SstableFormat.LZ4 -> decompress(blocks, block, copy.array, length);
            default -> throw new MalformedDataException("a block has an unknown compression");
        }
    }

    void copyValue(long offset, byte[] target, int at, int length) {
        if (outsized == null) {
            bytes.copyTo(offset, target, at, length);
        } else {
            outsized.copy(offset, target, at, length);
        }
    }

    private void decompress(Blocks blocks, int block, byte[] source, int sourceLength) {
        int length = Words.getInt(source, 1);
        if (length < sourceLength || length > Lz4Encoder.MAX_INPUT_BYTES) {
            throw new MalformedDataException("a compressed block cannot hold " + length + " bytes");
        }
        boolean toCache = blocks.wantsToCache(block, length);
        Buffer target = toCache ? new Buffer(length) : scratch.grownFor(length);
        Lz4Decoder.decompressBlock(source, SstableFormat.LZ4_HEADER_BYTES, sourceLength, target.array, length);
        if (toCache) {
            blocks.cache(block, target);
        } else if (length <= KEPT_BYTES) {
            scratch = target;
        }
        found(target.bytes, 0, length, true);
    }

    private void found(Bytes contents, long from, long to, boolean decompressed) {
        bytes = contents;
        start = from;
        end = to;
        wasCompressed = decompressed;
        outsized = null;
    }
}
