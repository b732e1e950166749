package io.colom.codecs.bytes;

import java.util.Arrays;

/**
 * Writes LZ4 sequences, for whole blocks and for single values. Reusable, by one thread.
 *
 * <p>It is our own because a value of a hundred bytes needs what LZ4 libraries for Java do not offer: a dictionary to
 * match against, and a hash table that is not cleared between calls.
 */
public final class Lz4Encoder {
    static final int MIN_MATCH = 4;
    public static final int MAX_DISTANCE = 0xFFFF;

    /** The longest input that callers compress, so that a huge value is never in memory twice over. */
    public static final int MAX_INPUT_BYTES = 1 << 20;

    private static final int HASH_BITS = 12;
    private static final int BLOCK_LAST_LITERALS = 5;
    private static final int BLOCK_LAST_MATCH = 12;
    private static final int MISSES_PER_STRIDE_SHIFT = 4;

    /**
     * The match finder's hash table: for each hash, the four bytes last seen and then their position. Holding the bytes
     * turns most candidates away with one predictable branch. Entries from earlier calls do no harm, since the
     * remaining candidates are checked against the source.
     */
    private final long[] seen = new long[1 << HASH_BITS];

    private char[] seenInDictionary = new char[0];
    private byte[] dictionary = new byte[0];
    private int dictionaryBytes;

    /** Whether compression saves the eighth that pays for decoding. */
    public static boolean savesEnough(long rawBytes, long compressedBytes) {
        return compressedBytes <= rawBytes - Math.max(1, rawBytes / 8);
    }

    /** Appends {@code source[from, to)} as a standard LZ4 block. */
    public void compressBlock(byte[] source, int from, int to, ByteSink out) {
        compress(source, from, to, to - BLOCK_LAST_MATCH, to - BLOCK_LAST_LITERALS, false, out);
    }

    /** Appends {@code source[from, to)} as sequences that may end in a match, and may reach into the dictionary. */
    public void compressValue(byte[] source, int from, int to, ByteSink out) {
        compress(source, from, to, to - MIN_MATCH, to, dictionaryBytes > 0, out);
    }

    /** Sets the bytes that every value is taken to follow. They must not change while they are in use. */
    public void useDictionary(byte[] bytes, int length) {
        dictionary = bytes;
        dictionaryBytes = length < MIN_MATCH ? 0 : length;
        if (dictionaryBytes > 0) {
            if (seenInDictionary.length == 0) {
                seenInDictionary = new char[1 << HASH_BITS];
            }
            Arrays.fill(seenInDictionary, (char) 0);
            for (int at = length - MIN_MATCH; at >= 0; at--) {
                seenInDictionary[hash(Words.getInt(bytes, at))] = (char) at;
            }
        }
    }

    private void compress(
            byte[] source, int from, int to, int lastStart, int matchLimit, boolean withDictionary, ByteSink out) {
        int written = out.skip(to - from + (to - from) / 255 + 32);
        byte[] target = out.array();
        int anchor = from;
        int at = from;
        int misses = 0;
        while (at <= lastStart) {
            int word = Words.getInt(source, at);
            int hash = hash(word);
            long candidate = seen[hash];
            seen[hash] = ((long) word << Integer.SIZE) | at;
            int match = (int) candidate;
            byte[] history = source;
            int historyStart = from;
            int historyEnd = matchLimit;
            int distance = at - match;
            if ((int) (candidate >> Integer.SIZE) != word
                    || match < from
                    || distance <= 0
                    || distance > MAX_DISTANCE
                    || Words.getInt(source, match) != word) {
                match = withDictionary ? seenInDictionary[hash] : 0;
                distance = at - from + dictionaryBytes - match;
                if (!withDictionary || Words.getInt(dictionary, match) != word || distance > MAX_DISTANCE) {
                    at += 1 + (misses++ >>> MISSES_PER_STRIDE_SHIFT);
                    continue;
                }
                history = dictionary;
                historyStart = 0;
                historyEnd = dictionaryBytes;
            }
            int length = commonLength(source, at, history, match, Math.min(matchLimit - at, historyEnd - match));
            while (at > anchor && match > historyStart && source[at - 1] == history[match - 1]) {
                at--;
                match--;
                length++;
            }
            written = putLiterals(source, anchor, at - anchor, Math.min(15, length - MIN_MATCH), target, written);
            Words.putShort(target, written, distance);
            written = putLengthRest(length - MIN_MATCH, target, written + Short.BYTES);
            at += length;
            anchor = at;
            misses = 0;
        }
        if (anchor < to || matchLimit < to) {
            written = putLiterals(source, anchor, to - anchor, 0, target, written);
        }
        out.truncate(written);
    }

    private static int hash(int word) {
        return (word * 0x9E3779B1) >>> (Integer.SIZE - HASH_BITS);
    }

    private static int commonLength(byte[] a, int fromA, byte[] b, int fromB, int limit) {
        int length = MIN_MATCH;
        for (; length + Long.BYTES <= limit; length += Long.BYTES) {
            long difference = Words.getLong(a, fromA + length) ^ Words.getLong(b, fromB + length);
            if (difference != 0) {
                return length + (Long.numberOfTrailingZeros(difference) >>> 3);
            }
        }
        while (length < limit && a[fromA + length] == b[fromB + length]) {
            length++;
        }
        return length;
    }

    private static int putLiterals(byte[] source, int from, int length, int matchCode, byte[] target, int at) {
        target[at] = (byte) (Math.min(15, length) << 4 | matchCode);
        int start = putLengthRest(length, target, at + 1);
        if (length <= Long.BYTES && from + Long.BYTES <= source.length) {
            Words.putLong(target, start, Words.getLong(source, from));
        } else {
            System.arraycopy(source, from, target, start, length);
        }
        return start + length;
    }

    /** Writes what a length has beyond the four bits of its token. */
    private static int putLengthRest(int length, byte[] target, int from) {
        int at = from;
        for (int rest = length - 15; rest >= 0; rest -= 255) {
            target[at++] = (byte) Math.min(rest, 255);
        }
        return at;
    }
}
