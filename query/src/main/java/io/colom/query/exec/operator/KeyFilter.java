package io.colom.query.exec.operator;

import io.colom.query.memory.QueryMemory;
import io.colom.query.memory.RowBuffer;
import io.colom.query.value.Hashes;
import io.colom.query.value.Ranges;
import io.colom.query.value.Vector;
import io.colom.records.Keys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a join's build side has, for a scan of its other side to drop rows by. It passes every such key, and
 * perhaps some others. Immutable.
 */
public final class KeyFilter {
    /** The most keys that are listed one by one, for a scan to seek to. */
    private static final int MAX_LISTED = 2048;

    /** A bit for each value of the keys' span may take this many for each key, or else this many in all. */
    private static final int MAX_BITS_PER_KEY = 64;

    private static final int FREE_BITS = 1 << 23;

    private static final int BLOOM_BITS_PER_KEY = 16;

    /** The one range that holds all the keys. */
    public final Ranges hull;

    /** The keys themselves, if they are few. */
    public final @Nullable Ranges listed;

    /** A bit for each word from {@link #min} on, or else a Bloom filter; empty if there is neither. */
    private final long[] bits;

    private final boolean isExact;
    private final long min;

    /** Makes the filter of one column of some rows. */
    public KeyFilter(RowBuffer rows, int column, QueryMemory memory) {
        boolean ofWords = !rows.types.get(column).isString();
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int block = 0; ofWords && block < rows.blocks(); block++) {
            Vector keys = rows.read(block).columns[column];
            least = Math.min(least, keys.min);
            greatest = Math.max(greatest, keys.max);
        }
        min = least;
        hull = ofWords ? Ranges.ofWords(least, greatest) : Ranges.ALL;
        listed = rows.rows() > MAX_LISTED ? null : ofWords ? listWords(rows, column) : listStrings(rows, column);
        long mostWords = memory.workingBytes(1) / Long.BYTES / 2;
        long mostBits = Math.min(
                Long.SIZE * mostWords,
                Math.max(MAX_BITS_PER_KEY * rows.rows(), listed == null ? FREE_BITS : FREE_BITS / 16));
        isExact = Long.compareUnsigned(greatest - least, mostBits) < 0;
        long words = isExact
                ? (greatest - least) / Long.SIZE + 1
                : Long.highestOneBit(rows.rows() * BLOOM_BITS_PER_KEY / Long.SIZE * 2 + 64);
        bits = memory.newAccount("its joins").grow(new long[0], ofWords && words <= mostWords ? words : 0);
        for (int block = 0; bits.length > 0 && block < rows.blocks(); block++) {
            add(rows.read(block).columns[column]);
        }
    }

    private static Ranges listWords(RowBuffer rows, int column) {
        long[] words = new long[(int) rows.rows()];
        for (int block = 0, at = 0; block < rows.blocks(); at += rows.rowsOf(block++)) {
            System.arraycopy(rows.read(block).columns[column].words, 0, words, at, rows.rowsOf(block));
        }
        Arrays.sort(words);
        return Ranges.ofSortedWords(words);
    }

    private static Ranges listStrings(RowBuffer rows, int column) {
        List<Ranges> points = new ArrayList<>();
        for (int block = 0; block < rows.blocks(); block++) {
            Vector keys = rows.read(block).columns[column];
            for (int row = 0; row < keys.size; row++) {
                byte[] key = keys.bytes(row);
                points.add(Ranges.of(key, Keys.successor(key, key.length)));
            }
        }
        return Ranges.union(points);
    }

    private void add(Vector keys) {
        for (int row = 0; row < keys.size; row++) {
            if (isExact) {
                long offset = keys.words[row] - min;
                bits[(int) (offset >>> 6)] |= 1L << offset;
            } else {
                long hash = Hashes.mix(keys.words[row]);
                bits[(int) (hash >>> 32) & (bits.length - 1)] |= maskOf(hash);
            }
        }
    }

    private static long maskOf(long hash) {
        return 1L << (hash >>> 14) | 1L << (hash >>> 20) | 1L << (hash >>> 26);
    }

    /** Whether {@link #find} can tell more than {@link #hull} does. */
    public boolean hasBits() {
        return bits.length > 0;
    }

    public boolean mayHave(long word) {
        if (isExact) {
            long index = (word - min) >>> 6;
            return index < bits.length && (bits[(int) index] >>> (word - min) & 1) != 0;
        }
        long hash = Hashes.mix(word);
        return (maskOf(hash) & ~bits[(int) (hash >>> 32) & (bits.length - 1)]) == 0;
    }

    /** Lists the positions of the words that pass, all of which lie within the hull, and gives their number. */
    public int find(long[] words, int size, int[] positions) {
        return isExact ? findExactly(words, size, positions) : findRoughly(words, size, positions);
    }

    private int findExactly(long[] words, int size, int[] positions) {
        int count = 0;
        for (int i = 0; i < size; i++) {
            long offset = words[i] - min;
            positions[count] = i;
            count += (int) (bits[(int) (offset >>> 6)] >>> offset) & 1;
        }
        return count;
    }

    private int findRoughly(long[] words, int size, int[] positions) {
        int count = 0;
        for (int i = 0; i < size; i++) {
            long hash = Hashes.mix(words[i]);
            long missing = maskOf(hash) & ~bits[(int) (hash >>> 32) & (bits.length - 1)];
            positions[count] = i;
            count += (int) ((~missing & (missing - 1)) >>> 63);
        }
        return count;
    }
}
