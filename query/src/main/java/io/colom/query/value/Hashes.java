package io.colom.query.value;

import io.colom.records.Keys;
import java.util.Arrays;

/** Hashes the rows of vectors by value, so that equal rows have equal hashes however their strings are numbered. */
public final class Hashes {
    private static final long OF_NULL = 0x5851F42D4C957F2DL;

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
            return Keys.hash(column.strings.array(), column.start(row), column.end(row));
        }
        return column.isBig(row) ? column.unscaled(row).hashCode() : column.words[row];
    }
}
