package io.colom.query.exec.join;

import io.colom.codecs.kernel.Selection;
import io.colom.query.memory.Account;
import io.colom.query.typing.Terms;
import io.colom.query.value.Block;
import io.colom.query.value.Hashes;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.Deque;

/**
 * The rows of a join's build side, found by their keys. Rows with equal keys form a chain. Once it is built, any
 * threads may use it.
 *
 * <p>Where the key is one word of a narrow span, a bitmap says which values occur, and a value's rank among them finds
 * its chain. That needs no hashing and no comparing, and keeps keys that are near each other near in memory.
 */
final class JoinTable {
    static final int NONE = -1;

    /** About what a row takes besides its values. */
    static final int BYTES_PER_ROW = 24;

    private static final int MAX_SPAN_PER_ROW = 96;
    private static final int FREE_SPAN = 1 << 18;

    final Block rows;

    /** For each row, the next of its chain; empty while no two rows have the same key. */
    int[] next = {};

    /** For each row, whether it has had a match, if that matters. Threads race to set them, but only ever to true. */
    final boolean[] matched;

    private final int keys;
    private final boolean[] matchesNulls;
    private final Account account;
    private final long min;
    private final long span;
    private final boolean isDense;

    /** For each 64 values of a dense key, a word of their bits and then the rank of the first. */
    private long[] bitsAndRanks = {};

    private int[] firstOfRank = {};

    /** The slots of a hash table: the high half of a key's hash, and one more than its first row; or zero. */
    private long[] slots = {};

    /** Builds the table of some blocks, whose memory it takes over. */
    JoinTable(JoinShape shape, Deque<Block> blocks, Account account) {
        this.account = account;
        rows = Block.concat(Terms.typesOf(shape.buildLayout), blocks);
        account.add(rows.heapBytes());
        keys = shape.buildKeys.size();
        matchesNulls = new boolean[keys];
        for (int key = 0; key < keys; key++) {
            matchesNulls[key] = shape.matchesNulls.get(key);
        }
        matched = account.grow(new boolean[0], shape.tracksBuild() ? rows.size : 0);
        Vector only = keys == 1 && rows.size > 0 ? rows.columns[0] : null;
        min = only == null ? 0 : only.min;
        span = only == null ? 0 : only.max - only.min + 1;
        isDense = only != null
                && !only.type.isString()
                && !only.hasBigs()
                && !(matchesNulls[0] && only.hasNulls)
                && span > 0
                && span <= FREE_SPAN + (long) MAX_SPAN_PER_ROW * rows.size;
        if (isDense) {
            buildDense(rows.columns[0]);
        } else {
            buildHashed();
        }
    }

    private void buildDense(Vector key) {
        bitsAndRanks = account.grow(bitsAndRanks, 2 * (span / Long.SIZE + 1));
        for (int row = 0; row < rows.size; row++) {
            long offset = key.words[row] - min;
            bitsAndRanks[2 * (int) (offset >>> 6)] |= key.isNull(row) ? 0 : 1L << offset;
        }
        int distinct = 0;
        for (int at = 0; at < bitsAndRanks.length; at += 2) {
            bitsAndRanks[at + 1] = distinct;
            distinct += Long.bitCount(bitsAndRanks[at]);
        }
        firstOfRank = account.grow(firstOfRank, distinct);
        Arrays.fill(firstOfRank, NONE);
        for (int row = rows.size - 1; row >= 0; row--) {
            if (!key.isNull(row)) {
                int rank = rankOf(key.words[row] - min);
                link(row, firstOfRank[rank]);
                firstOfRank[rank] = row;
            }
        }
    }

    private int rankOf(long offset) {
        int at = 2 * (int) (offset >>> 6);
        return (int) bitsAndRanks[at + 1] + Long.bitCount(bitsAndRanks[at] & ((1L << offset) - 1));
    }

    private void link(int row, int following) {
        if (following != NONE) {
            if (next.length == 0) {
                next = account.grow(next, rows.size);
                Arrays.fill(next, NONE);
            }
            next[row] = following;
        }
    }

    private void buildHashed() {
        slots = account.grow(slots, 2 * Long.highestOneBit(rows.size * 3L / 2 + 2));
        long[] hashes = new long[Math.min(rows.size, Selection.MAX_ROWS)];
        boolean areWords = areWords(rows.columns);
        for (int end = rows.size; end > 0; end -= hashes.length) {
            int from = Math.max(0, end - hashes.length);
            Hashes.ofRows(rows.columns, keys, from, end - from, 0, hashes);
            for (int row = end - 1; row >= from; row--) {
                if (areWords || canMatch(rows.columns, row)) {
                    int slot = slotOf(hashes[row - from], rows.columns, row, areWords);
                    link(row, (int) slots[slot] - 1);
                    slots[slot] = (hashes[row - from] & -(1L << 32)) | (row + 1);
                }
            }
        }
    }

    /** Whether keys are equal exactly where their words are. */
    private boolean areWords(Vector[] columns) {
        for (int key = 0; key < keys; key++) {
            if (columns[key].type.isString() || columns[key].hasBigs() || columns[key].hasNulls) {
                return false;
            }
        }
        return true;
    }

    private boolean canMatch(Vector[] columns, int row) {
        for (int key = 0; key < keys; key++) {
            if (columns[key].isNull(row) && !matchesNulls[key]) {
                return false;
            }
        }
        return true;
    }

    /** Finds the slot that has a row's key, or else the empty one where it belongs. */
    private int slotOf(long hash, Vector[] columns, int row, boolean areWords) {
        int mask = slots.length - 1;
        int slot = (int) (hash >>> 32) & mask;
        for (long entry; (entry = slots[slot]) != 0; slot = (slot + 1) & mask) {
            if ((entry ^ hash) >>> 32 == 0 && hasKey((int) entry - 1, columns, row, areWords)) {
                break;
            }
        }
        return slot;
    }

    private boolean hasKey(int own, Vector[] columns, int row, boolean areWords) {
        for (int key = 0; key < keys; key++) {
            if (areWords
                    ? rows.columns[key].words[own] != columns[key].words[row]
                    : !rows.columns[key].isSame(own, columns[key], row)) {
                return false;
            }
        }
        return true;
    }

    /**
     * Puts in {@code firsts} the first row with each of some keys, or {@link #NONE}. {@code hashes} is scratch space.
     */
    void find(Vector[] wanted, int count, long[] hashes, int[] firsts) {
        if (isDense) {
            Vector key = wanted[0];
            findDense(key.words, count, firsts);
            for (int i = 0; (key.hasNulls || key.hasBigs()) && i < count; i++) {
                firsts[i] = key.isNull(i) || key.isBig(i) ? NONE : firsts[i];
            }
            return;
        }
        if (keys == 1 && wanted[0].type.isString() && wanted[0].strings.size() < count / 2) {
            findByCodes(wanted, count, hashes, firsts);
            return;
        }
        Hashes.ofRows(wanted, keys, 0, count, 0, hashes);
        int mask = slots.length - 1;
        // These loads do not wait for each other, so their cache misses overlap.
        for (int i = 0; i < count; i++) {
            firsts[i] = (int) slots[(int) (hashes[i] >>> 32) & mask] - 1;
        }
        boolean areWords = areWords(wanted) && areWords(rows.columns);
        for (int i = 0; i < count; i++) {
            if (firsts[i] != NONE) {
                firsts[i] = (int) slots[slotOf(hashes[i], wanted, i, areWords)] - 1;
            }
        }
    }

    /** Looks each of a dictionary's strings up once, and null once. */
    private void findByCodes(Vector[] wanted, int count, long[] firstOfCode, int[] firsts) {
        Vector key = wanted[0];
        long[] hash = new long[1];
        Arrays.fill(firstOfCode, 0, key.strings.size() + 1, Long.MIN_VALUE);
        for (int i = 0; i < count; i++) {
            int code = key.isNull(i) ? key.strings.size() : (int) key.words[i];
            if (firstOfCode[code] == Long.MIN_VALUE) {
                Hashes.ofRows(wanted, 1, i, 1, 0, hash);
                firstOfCode[code] = (int) slots[slotOf(hash[0], wanted, i, false)] - 1L;
            }
            firsts[i] = (int) firstOfCode[code];
        }
    }

    private void findDense(long[] words, int count, int[] firsts) {
        for (int i = 0; i < count; i++) {
            long offset = words[i] - min;
            boolean occurs = Long.compareUnsigned(offset, span) < 0
                    && (bitsAndRanks[2 * (int) (offset >>> 6)] >>> offset & 1) != 0;
            firsts[i] = occurs ? firstOfRank[rankOf(offset)] : NONE;
        }
    }

    int after(int row) {
        return next.length == 0 ? NONE : next[row];
    }
}
