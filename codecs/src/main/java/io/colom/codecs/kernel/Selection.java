package io.colom.codecs.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The selected rows of a batch, as a bitmap. For one thread. It also holds the buffers that filters and reads of
 * columns work in, so it is meant to be reused.
 */
public final class Selection {
    /** The most rows that a batch has. Files depend on it. */
    public static final int MAX_ROWS = 4096;

    static final int WORDS = MAX_ROWS / Long.SIZE;

    private static final int UNKNOWN = -1;

    /** The bitmap. Bits from {@link #size} on are clear. */
    private final long[] words = new long[WORDS];

    private int size;
    private int count;
    private int[] rows = {};
    private boolean rowsKnown;
    private @Nullable Scratch scratch;

    public void selectAll(int newSize) {
        selectNone(newSize);
        Arrays.fill(words, 0, newSize >>> 6, -1L);
        if (newSize % Long.SIZE != 0) {
            words[newSize >>> 6] = (1L << newSize) - 1;
        }
        count = newSize;
    }

    public void selectNone(int newSize) {
        size = newSize;
        Arrays.fill(edit(), 0);
        count = 0;
    }

    /** How many rows the batch has. */
    public int size() {
        return size;
    }

    /** How many rows are selected. */
    public int count() {
        if (count == UNKNOWN) {
            int total = 0;
            for (long word : words) {
                total += Long.bitCount(word);
            }
            count = total;
        }
        return count;
    }

    public boolean isEmpty() {
        return count() == 0;
    }

    public boolean isAll() {
        return count() == size;
    }

    /** Lists the selected rows, ascending, in the first {@link #count} places of an array. Any change outdates it. */
    public int[] rows() {
        if (!rowsKnown) {
            int[] found = rows.length == 0 ? new int[MAX_ROWS] : rows;
            int next = 0;
            for (int i = 0; i < WORDS; i++) {
                long word = words[i];
                int end = next + Long.bitCount(word);
                // Two places are filled in any case, so that few scattered rows cause no mispredicted branch.
                found[next] = i * Long.SIZE + Long.numberOfTrailingZeros(word);
                word &= word - 1;
                found[next + 1] = i * Long.SIZE + Long.numberOfTrailingZeros(word);
                for (int at = next + 2; at < end; at++) {
                    word &= word - 1;
                    found[at] = i * Long.SIZE + Long.numberOfTrailingZeros(word);
                }
                next = end;
            }
            rows = found;
            rowsKnown = true;
        }
        return rows;
    }

    public boolean contains(int row) {
        return (words[row >>> 6] & (1L << row)) != 0;
    }

    public void add(int row) {
        edit()[row >>> 6] |= 1L << row;
    }

    public void remove(int row) {
        edit()[row >>> 6] &= ~(1L << row);
    }

    /** Removes the rows from {@code from} up to {@code to}. */
    public void removeRange(int from, int to) {
        if (from >= to) {
            return;
        }
        int first = from >>> 6;
        int last = (to - 1) >>> 6;
        long before = (1L << from) - 1;
        long after = -2L << (to - 1);
        if (first == last) {
            edit()[first] &= before | after;
        } else {
            edit()[first] &= before;
            Arrays.fill(words, first + 1, last, 0);
            words[last] &= after;
        }
    }

    public void keepRange(int from, int to) {
        removeRange(0, from);
        removeRange(to, size);
    }

    public void copyFrom(Selection other) {
        restore(other.words, other.size);
        count = other.count;
    }

    public void and(Selection other) {
        long[] mine = edit();
        for (int i = 0; i < WORDS; i++) {
            mine[i] &= other.words[i];
        }
    }

    public void or(Selection other) {
        long[] mine = edit();
        for (int i = 0; i < WORDS; i++) {
            mine[i] |= other.words[i];
        }
    }

    public void andNot(Selection other) {
        long[] mine = edit();
        for (int i = 0; i < WORDS; i++) {
            mine[i] &= ~other.words[i];
        }
    }

    public void invert() {
        long[] mine = edit();
        for (int i = 0; i * Long.SIZE < size; i++) {
            mine[i] ^= size - i * Long.SIZE >= Long.SIZE ? -1 : (1L << size) - 1;
        }
    }

    /** Sets this selection to {@code whole} restricted to the rows of {@code among}, which are renumbered from zero. */
    public void takeFrom(Selection whole, Selection among) {
        selectNone(among.count());
        long[] mine = edit();
        for (int i = 0, at = 0; at < size; i++) {
            long bits = Long.compress(whole.words[i], among.words[i]);
            int length = Long.bitCount(among.words[i]);
            mine[at >>> 6] |= bits << at;
            if (at % Long.SIZE + length > Long.SIZE) {
                mine[(at >>> 6) + 1] = bits >>> -at;
            }
            at += length;
        }
    }

    /** Writes this selection back into {@code whole}, the reverse of {@link #takeFrom}. Other rows stay as they are. */
    public void giveBack(Selection whole, Selection among) {
        long[] theirs = whole.edit();
        for (int i = 0, at = 0; at < size; i++) {
            int length = Long.bitCount(among.words[i]);
            long bits = words[at >>> 6] >>> at;
            if (at % Long.SIZE + length > Long.SIZE) {
                bits |= words[(at >>> 6) + 1] << -at;
            }
            theirs[i] = (theirs[i] & ~among.words[i]) | Long.expand(bits, among.words[i]);
            at += length;
        }
    }

    /** Keeps the rows whose value, in an array as long as a batch, lies between two bounds, both included. */
    public void keepBetween(int[] values, int low, int high) {
        WarmKernels.FOR_BATCHES.get().keepInts(values, size, low, high - low, edit());
    }

    /** Sums the selected rows' values, in an array as long as a batch, wrapping around. */
    public long sum(long[] values) {
        return WarmKernels.FOR_BATCHES.get().sumWords(values, size, words);
    }

    /** Whether {@link #keepBetween} and {@link #sum} run on masked SIMD, so a few passes beat one plain loop. */
    public static boolean hasVectors() {
        return WarmKernels.FOR_BATCHES.get() instanceof VectorKernels vector && vector.hasMasks();
    }

    /** The first selected row, of a selection that is not empty. */
    public int first() {
        int word = 0;
        while (words[word] == 0) {
            word++;
        }
        return word * Long.SIZE + Long.numberOfTrailingZeros(words[word]);
    }

    /** A copy of the bitmap, for {@link #restore}. */
    public long[] save() {
        return words.clone();
    }

    public void restore(long[] saved, int newSize) {
        size = newSize;
        System.arraycopy(saved, 0, edit(), 0, WORDS);
    }

    /** Gives the bitmap itself, for reading only. */
    public long[] bits() {
        return words;
    }

    /** Gives the bitmap itself for changing, which must be done before any other call on this selection. */
    public long[] edit() {
        count = UNKNOWN;
        rowsKnown = false;
        return words;
    }

    public Scratch scratch() {
        if (scratch == null) {
            scratch = new Scratch();
        }
        return scratch;
    }
}
