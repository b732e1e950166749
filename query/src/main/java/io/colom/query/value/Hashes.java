package io.colom.query.value;

import io.colom.codecs.bytes.Words;
import java.util.Arrays;

/** Hashes the rows of vectors by value, so that equal rows have equal hashes however their strings are numbered. */
public final class Hashes {
    private static final long OF_NULL = 0x5851F42D4C957F2DL;

    private static final long FIRST_SALT = 0xA0761D6478BD642FL;
    private static final long SECOND_SALT = 0xE7037ED1A0B428DBL;

    private Hashes() {}

    public static long mix(long word) {
        long hash = word * 0x9E3779B97F4A7C15L;
        return (hash ^ (hash >>> 32)) * 0xD6E8FEB86659FD93L;
    }

    /**
     * Puts in {@code out} the hashes of {@code count} rows, from row {@code from} on, of the first {@code keys} of some
     * columns. The high bits are the best. Different seeds give unrelated hashes.
     */
    public static void ofRows(Vector[] columns, int keys, int from, int count, long seed, long[] out) {
        Arrays.fill(out, 0, count, mix(seed));
        for (int key = 0; key < keys; key++) {
            Vector column = columns[key];
            if (column.type.isString() || column.hasBigs() || column.hasNulls) {
                for (int i = 0; i < count; i++) {
                    out[i] = mix(Long.rotateLeft(out[i], 27) ^ of(column, from + i));
                }
            } else {
                for (int i = 0; i < count; i++) {
                    out[i] = mix(Long.rotateLeft(out[i], 27) ^ column.words[from + i]);
                }
            }
        }
    }

    /** Gives a word that equal values share. It is not mixed. */
    public static long of(Vector column, int row) {
        if (column.isNull(row)) {
            return OF_NULL;
        } else if (column.type.isString()) {
            return column.hashOfString(row);
        }
        return column.isBig(row) ? column.unscaled(row).hashCode() : column.words[row];
    }

    /** Hashes a string, sixteen bytes at a time. Nothing that is stored depends on it. */
    public static long of(byte[] text, int from, int to) {
        long hash = (to - from) * 0x9E3779B97F4A7C15L;
        if (to - from < Long.BYTES) {
            return fold(hash ^ FIRST_SALT, Words.head(text, from, to) ^ SECOND_SALT);
        }
        int at = from;
        for (; at < to - 2 * Long.BYTES; at += 2 * Long.BYTES) {
            hash = fold(
                    Words.getLong(text, at) ^ FIRST_SALT, Words.getLong(text, at + Long.BYTES) ^ SECOND_SALT ^ hash);
        }
        // The last two words may overlap each other and what has been read.
        return fold(
                Words.getLong(text, Math.min(at, to - Long.BYTES)) ^ FIRST_SALT,
                Words.getLong(text, to - Long.BYTES) ^ SECOND_SALT ^ hash);
    }

    private static long fold(long a, long b) {
        return (a * b) ^ Math.unsignedMultiplyHigh(a, b);
    }
}
