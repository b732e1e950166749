package io.colom.run;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import java.util.Arrays;

/**
 * A Bloom filter of 64-byte lines, aligned in the file with zeros. The high half of a hash picks a line, and the key
 * sets one bit in each of the line's eight words. At ten bits a key, about one absent key in a hundred passes.
 */
final class BlockedBloomFilter implements RunFileFilter {
    private static final int LINE_BYTES = 64;
    private static final int BITS_PER_KEY = 10;

    private final Pages pages;
    private final Bytes bytes;
    private final long firstLine;
    private final long lines;

    BlockedBloomFilter(Pages pages, long offset, long length) {
        this.pages = pages;
        bytes = pages.view(offset, length);
        firstLine = offset + padding(offset);
        lines = (length - padding(offset)) / LINE_BYTES;
        if (lines <= 0) {
            throw new MalformedDataException("a filter has no lines");
        }
    }

    static void write(long[] hashes, int count, long offset, ByteSink out) {
        int lines = (int) ((long) count * BITS_PER_KEY / (LINE_BYTES * Byte.SIZE)) + 1;
        int start = out.skip(padding(offset) + lines * LINE_BYTES);
        byte[] array = out.array();
        Arrays.fill(array, start, out.size(), (byte) 0);
        for (int i = 0; i < count; i++) {
            int line = start + padding(offset) + (int) lineOffset(hashes[i], lines);
            long bits = bitNumbers(hashes[i]);
            for (int at = line; at < line + LINE_BYTES; at += Long.BYTES, bits >>>= 6) {
                Words.putLong(array, at, Words.getLong(array, at) | (1L << bits));
            }
        }
    }

    @Override
    public boolean mayContain(long hash) {
        long line = firstLine + lineOffset(hash, lines);
        pages.check(line, LINE_BYTES);
        long bits = bitNumbers(hash);
        long all = 1;
        for (int at = 0; at < LINE_BYTES; at += Long.BYTES, bits >>>= 6) {
            all &= bytes.getLong(line + at) >>> bits;
        }
        return all != 0;
    }

    @Override
    public int touch(long hash) {
        return bytes.getUnsignedByte(firstLine + lineOffset(hash, lines));
    }

    private static int padding(long offset) {
        return (int) -offset & (LINE_BYTES - 1);
    }

    private static long lineOffset(long hash, long lines) {
        return (((hash >>> 32) * lines) >>> 32) * LINE_BYTES;
    }

    /** Derives from a hash the bit to set in each word of a line: eight numbers of six bits each. */
    private static long bitNumbers(long hash) {
        return (hash * 0x9E3779B97F4A7C15L) >>> 16;
    }
}
