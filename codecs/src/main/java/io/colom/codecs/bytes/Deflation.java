package io.colom.codecs.bytes;

import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * Writes and reads pages of raw Deflate (RFC 1951), with the JDK's zlib. A page has a length prefix. Contents that do
 * not shrink are stored as they are, which shows in a page as long as its contents.
 */
public final class Deflation {
    /** The largest contents of a page, and so the most that is inflated to read one value. */
    public static final int PAGE_BYTES = 64 << 10;

    private static final int LEVEL = 7;

    private Deflation() {}

    /** Appends the first bytes of an array as a page. */
    public static void write(byte[] contents, int length, ByteSink out) {
        byte[] best = contents;
        int bestLength = length;
        // Huffman alone is tried too: in noisy numbers, matches are accidents that cost more than they save.
        for (int strategy : new int[] {Deflater.HUFFMAN_ONLY, Deflater.DEFAULT_STRATEGY}) {
            byte[] packed = new byte[bestLength];
            int packedLength = deflate(contents, length, strategy, packed);
            if (packedLength < bestLength) {
                best = packed;
                bestLength = packedLength;
            }
        }
        out.putVarint(bestLength).put(best, 0, bestLength);
    }

    /** Deflates into the target and returns the bytes written. Stops early when the target is full. */
    private static int deflate(byte[] contents, int length, int strategy, byte[] target) {
        try (Deflater deflater = new Deflater(LEVEL, true)) {
            deflater.setStrategy(strategy);
            deflater.setInput(contents, 0, length);
            deflater.finish();
            int written = 0;
            while (!deflater.finished() && written < target.length) {
                written += deflater.deflate(target, written, target.length - written);
            }
            return written;
        }
    }

    /** Inflates the page at the scanner's position into the target, which must be as long as its contents. */
    public static void read(ByteScanner in, byte[] target) {
        byte[] stored = in.getString();
        if (stored.length == target.length) {
            System.arraycopy(stored, 0, target, 0, stored.length);
            return;
        }
        try (Inflater inflater = new Inflater(true)) {
            inflater.setInput(stored);
            if (inflater.inflate(target) != target.length) {
                throw new MalformedDataException("a page is shorter than it should be");
            }
        } catch (DataFormatException e) {
            throw new MalformedDataException("a page cannot be inflated: " + e.getMessage());
        }
    }
}
