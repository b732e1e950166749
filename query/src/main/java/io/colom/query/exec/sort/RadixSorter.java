package io.colom.query.exec.sort;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.Words;
import io.colom.query.syntax.Direction;
import io.colom.query.value.Block;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sorts the row numbers of a block, with no object for a row. Each row gets a word that sorts as its first key does,
 * and the words are sorted by their most significant digits first. Rows that tie get their next word: more of a string,
 * or the next key. Ranges that lie wholly beyond the rows that are needed are left unsorted.
 */
final class RadixSorter {
    /** What sorting takes for each row. */
    static final int BYTES_PER_ROW = 24;

    /** With more rows than this for each string, the strings are sorted first, and the rows by their ranks. */
    private static final int ROWS_PER_STRING = 4;

    private static final int FEW_ROWS = 8;
    private static final int FEW_WORDS = 32;
    private static final int MAX_DIGIT_BITS = 11;

    /** A word holds this much of a string, and then how many bytes are left, up to one more than that. */
    private static final int STRING_BYTES = 7;

    private final Vector[] columns;
    private final RowOrder order;
    private final int needed;
    private final int[] rows;
    private final int[] spareRows;
    private final long[] words;
    private final long[] spareWords;
    private final List<int[]> endsByLevel = new ArrayList<>();

    /** The ranges still to sort, each as its start, its end, its key and how many words of that key tie. */
    private int[] pending = new int[64];

    private int pendingSize;

    private RadixSorter(Block block, RowOrder order, int needed) {
        this.order = order;
        this.needed = needed;
        columns = block.columns.clone();
        for (int key = 0; key < order.directions.length; key++) {
            if (columns[key].type.isString() && columns[key].strings.size() < block.size / ROWS_PER_STRING) {
                columns[key] = ranksOf(columns[key]);
            }
        }
        rows = new int[block.size];
        spareRows = new int[block.size];
        words = new long[block.size];
        spareWords = new long[block.size];
        Arrays.setAll(rows, row -> row);
    }

    /** Lists a block's rows, of which the first {@code needed} are in their places. */
    static int[] sort(Block block, RowOrder order, int needed) {
        RadixSorter sorter = new RadixSorter(block, order, needed);
        sorter.push(0, block.size, 0, 0);
        while (sorter.pendingSize > 0) {
            int at = sorter.pendingSize - 4;
            sorter.pendingSize = at;
            sorter.sortRange(
                    sorter.pending[at], sorter.pending[at + 1], sorter.pending[at + 2], sorter.pending[at + 3]);
        }
        return sorter.rows;
    }

    /** Replaces the codes of a dictionary by ones that sort as its strings do. */
    private static Vector ranksOf(Vector coded) {
        StringList strings = coded.strings;
        int[] entries = IntStream.range(0, strings.size()).toArray();
        Vector each = Vector.empty(coded.type, entries.length);
        each.share(strings);
        each.size = entries.length;
        Arrays.setAll(each.words, entry -> entry);
        int[] sorted = sort(new Block(new Vector[] {each}, entries.length), RowOrder.ASCENDING, entries.length);
        for (int i = 0, rank = 0; i < sorted.length; i++) {
            rank += i > 0 && strings.compare(sorted[i - 1], sorted[i]) != 0 ? 1 : 0;
            entries[sorted[i]] = rank;
        }
        Vector ranks = Vector.empty(DataType.INT, coded.size);
        Arrays.setAll(ranks.words, row -> entries[(int) coded.words[row]]);
        ranks.hasNulls = coded.hasNulls;
        ranks.nulls = coded.nulls;
        return ranks;
    }

    private void push(int from, int to, int key, int depth) {
        if (to - from < 2 || from >= needed || key == order.directions.length) {
            return;
        } else if (to - from <= FEW_ROWS) {
            insertRows(from, to, key);
            return;
        }
        pending = pendingSize < pending.length ? pending : Arrays.copyOf(pending, 2 * pendingSize);
        pending[pendingSize++] = from;
        pending[pendingSize++] = to;
        pending[pendingSize++] = key;
        pending[pendingSize++] = depth;
    }

    private void insertRows(int from, int to, int key) {
        for (int i = from + 1; i < to; i++) {
            int row = rows[i];
            int at = i;
            for (; at > from && order.compare(columns, rows[at - 1], columns, row, key) > 0; at--) {
                rows[at] = rows[at - 1];
            }
            rows[at] = row;
        }
    }

    private void sortRange(int start, int end, int key, int depth) {
        Vector values = columns[key];
        Direction direction = order.directions[key];
        int from = start;
        int to = end;
        if (depth == 0 && values.hasNulls) {
            int edge = moveNulls(values, start, end, direction.nullsFirst());
            from = direction.nullsFirst() ? edge : start;
            to = direction.nullsFirst() ? end : edge;
            push(direction.nullsFirst() ? start : edge, direction.nullsFirst() ? edge : end, key + 1, 0);
        }
        long flip = direction.descending() ? -1 : 0;
        fillWords(values, from, to, depth, flip);
        sortWords(from, to, 0);
        boolean isLast = key + 1 == order.directions.length && !values.type.isString() && !values.hasBigs();
        for (int first = from, next; !isLast && first < Math.min(to, needed); first = next) {
            next = first + 1;
            while (next < to && words[next] == words[first]) {
                next++;
            }
            boolean goesOn = values.type.isString()
                    ? ((words[first] ^ flip) & 0xFF) > STRING_BYTES
                    : values.hasBigs() && depth == 0;
            push(first, next, goesOn ? key : key + 1, goesOn ? depth + 1 : 0);
        }
    }

    /** Moves the nulls of a range to one of its ends, and gives the place where they meet the values. */
    private int moveNulls(Vector values, int from, int to, boolean toFront) {
        int edge = from;
        for (int i = from; i < to; i++) {
            int row = rows[i];
            if (values.nulls[row] == toFront) {
                rows[i] = rows[edge];
                rows[edge++] = row;
            }
        }
        return edge;
    }

    private void fillWords(Vector values, int from, int to, int depth, long flip) {
        if (values.type.isString()) {
            byte[] text = values.strings.array();
            for (int i = from; i < to; i++) {
                int start = values.start(rows[i]) + STRING_BYTES * depth;
                int end = values.end(rows[i]);
                words[i] = ((Words.head(text, start, end) & ~0xFFL) | Math.min(end - start, STRING_BYTES + 1))
                        ^ Long.MIN_VALUE
                        ^ flip;
            }
        } else if (values.hasBigs()) {
            for (int i = from; i < to; i++) {
                BigInteger value = values.unscaled(rows[i]);
                words[i] = (depth == 0 ? value.shiftRight(Long.SIZE).longValue() : value.longValue() ^ Long.MIN_VALUE)
                        ^ flip;
            }
        } else {
            for (int i = from; i < to; i++) {
                words[i] = values.words[rows[i]] ^ flip;
            }
        }
    }

    private void sortWords(int from, int to, int level) {
        if (to - from <= FEW_WORDS) {
            insertWords(from, to);
            return;
        }
        long min = words[from];
        long max = min;
        for (int i = from; i < to; i++) {
            min = Math.min(min, words[i]);
            max = Math.max(max, words[i]);
        }
        if (min == max) {
            return;
        }
        int digitBits = Math.min(MAX_DIGIT_BITS, Integer.SIZE - 1 - Integer.numberOfLeadingZeros(to - from));
        int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(max - min) - digitBits);
        int buckets = (int) ((max - min) >>> shift) + 1;
        if (level == endsByLevel.size()) {
            endsByLevel.add(new int[1 << MAX_DIGIT_BITS]);
        }
        int[] ends = endsByLevel.get(level);
        distribute(from, to, min, shift, ends, buckets);
        for (int bucket = 0, start = from; shift > 0 && bucket < buckets && start < needed; start = ends[bucket++]) {
            if (ends[bucket] - start > 1) {
                sortWords(start, ends[bucket], level + 1);
            }
        }
    }

    /** Sorts a range by one digit of its words, and leaves in {@code ends} where each bucket ends. */
    private void distribute(int from, int to, long min, int shift, int[] ends, int buckets) {
        Arrays.fill(ends, 0, buckets, 0);
        for (int i = from; i < to; i++) {
            ends[(int) ((words[i] - min) >>> shift)]++;
        }
        for (int bucket = 0, start = from; bucket < buckets; bucket++) {
            int count = ends[bucket];
            ends[bucket] = start;
            start += count;
        }
        for (int i = from; i < to; i++) {
            int at = ends[(int) ((words[i] - min) >>> shift)]++;
            spareWords[at] = words[i];
            spareRows[at] = rows[i];
        }
        System.arraycopy(spareWords, from, words, from, to - from);
        System.arraycopy(spareRows, from, rows, from, to - from);
    }

    private void insertWords(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            long word = words[i];
            int row = rows[i];
            int at = i;
            for (; at > from && words[at - 1] > word; at--) {
                words[at] = words[at - 1];
                rows[at] = rows[at - 1];
            }
            words[at] = word;
            rows[at] = row;
        }
    }
}
