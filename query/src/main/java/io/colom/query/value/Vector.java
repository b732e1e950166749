package io.colom.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.kernel.Selection;
import io.colom.records.Kind;
import io.colom.records.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The values of one expression for some rows. The vector of a batch is reused, by one thread. That of a {@link Block}
 * is appended to, at any length, and once it is sealed any thread may read it.
 *
 * <p>Every value is a word, as in a column. That of a string is its index in {@link #strings}, so rows may share one. A
 * decimal that needs more than a word has a big number in its place. The word of a null means nothing, but like all
 * others it lies within {@link #min} and {@link #max}, so that loops need not look at nulls.
 */
public final class Vector {
    /** The row numbers 0, 1, 2 and so on, for a method that takes a list of rows. Never change it. */
    @SuppressWarnings("MutablePublicArray") // Hot loops index it.
    public static final int[] EVERY_ROW = new int[Selection.MAX_ROWS];

    static {
        for (int row = 0; row < EVERY_ROW.length; row++) {
            EVERY_ROW[row] = row;
        }
    }

    private static final int OWN_HEAP_BYTES = 400;
    private static final int BIG_HEAP_BYTES = 96;

    /** With more rows than this, a vector allocates room for a whole batch at once. */
    private static final int FEW_ROWS = 256;

    private final StringList ownStrings = new StringList();

    public StringList strings = ownStrings;
    public long[] words = {};
    public boolean[] nulls = {};
    public DataType type = DataType.LONG;
    public int size;
    public long min;
    public long max;

    /** Whether any row may be null. If false, the contents of {@link #nulls} mean nothing. */
    public boolean hasNulls;

    /** Optional codes to group by in place of the words: of a narrower span, and equal only where the words are. */
    public @Nullable Vector codes;

    private @Nullable BigInteger[] bigs = {};
    private boolean hasBigs;
    private boolean shared;
    private long[] ownHashes = {};

    /** The hash of each of {@link #strings}, if {@link #hashStrings} has noted them. */
    private long @Nullable [] hashes;

    /** Makes a vector of no rows to {@link #append} to, with room for {@code rows} rows. */
    public static Vector empty(DataType type, int rows) {
        Vector vector = new Vector();
        vector.reset(type, 0);
        vector.words = new long[rows];
        return vector;
    }

    public static int capacityFor(int rows) {
        return rows > FEW_ROWS ? Selection.MAX_ROWS : Math.max(1, 2 * Integer.highestOneBit(rows - 1));
    }

    /** Readies this vector to be filled and given bounds. In a vector of strings, word 0 is then the empty string. */
    public void reset(DataType newType, int rows) {
        if (words.length < rows) {
            words = new long[capacityFor(rows)];
            nulls = new boolean[words.length];
        }
        type = newType;
        size = rows;
        hasNulls = false;
        hasBigs = false;
        codes = null;
        hashes = null;
        strings = ownStrings;
        shared = false;
        if (newType.isString()) {
            strings.clear();
            strings.reserve(0);
        }
    }

    /** Makes this vector's words the codes of a dictionary that never changes, such as a file's shared one. */
    public void share(StringList dictionary) {
        strings = dictionary;
        shared = true;
    }

    /** Whether a word stands for the same string in every vector that has the same {@link #strings}. */
    public boolean isShared() {
        return shared;
    }

    /**
     * Fills this vector, which was just reset, with the listed rows of another. It copies no string, and so is valid
     * only as long as the source.
     */
    public void gather(Vector source, int[] rows) {
        long[] from = source.words;
        long[] into = words;
        for (int i = 0, count = size; i < count; i++) {
            into[i] = from[rows[i]];
        }
        strings = source.strings;
        shared = source.shared;
        hashes = source.hashes;
        bound(source.min, source.max);
        hasNulls = source.hasNulls;
        for (int i = 0; hasNulls && i < size; i++) {
            nulls[i] = source.nulls[rows[i]];
        }
        hasBigs = source.hasBigs;
        bigs = hasBigs ? new BigInteger[size] : bigs;
        for (int i = 0; hasBigs && i < size; i++) {
            bigs[i] = source.bigs[rows[i]];
        }
    }

    /** Adds copies of the rows {@code rows[from]} up to {@code rows[from + count]} of another vector. */
    public void append(Vector source, int[] rows, int from, int count) {
        if (size + count > words.length) {
            words = Arrays.copyOf(words, Math.max(size + count, Math.min(2 * size, Selection.MAX_ROWS)));
        }
        if (type.isString() && source.strings.size() > count + 1) {
            appendStrings(source, rows, from, count);
        } else {
            long base = type.isString() ? strings.size() : 0;
            if (type.isString()) {
                strings.addAll(source.strings);
            }
            long[] into = words;
            for (int i = 0, at = size; i < count; i++) {
                into[at + i] = base + source.words[rows[from + i]];
            }
        }
        if ((hasNulls || source.hasNulls) && nulls.length < words.length) {
            nulls = Arrays.copyOf(nulls, words.length);
        }
        for (int i = 0; source.hasNulls && i < count; i++) {
            nulls[size + i] = source.nulls[rows[from + i]];
            hasNulls |= nulls[size + i];
        }
        if ((hasBigs || source.hasBigs) && bigs.length < words.length) {
            bigs = Arrays.copyOf(bigs, words.length);
        }
        for (int i = 0; source.hasBigs && i < count; i++) {
            bigs[size + i] = source.bigs[rows[from + i]];
            hasBigs |= bigs[size + i] != null;
        }
        size += count;
    }

    private void appendStrings(Vector source, int[] rows, int from, int count) {
        long previous = -1;
        for (int i = 0; i < count; i++) {
            int row = rows[from + i];
            if (source.words[row] != previous) {
                previous = source.words[row];
                strings.add(source.strings.array(), source.start(row), source.end(row) - source.start(row));
            }
            words[size + i] = strings.size() - 1L;
        }
    }

    /** Ends the appending. */
    public void seal() {
        measure();
        shared = true;
    }

    /** Estimates the heap that this vector holds. */
    public long heapBytes() {
        return OWN_HEAP_BYTES
                + (long) Long.BYTES * words.length
                + nulls.length
                + (hasBigs ? (long) BIG_HEAP_BYTES * size : 0)
                + ownStrings.heapBytes();
    }

    /** Compares a row with one of a vector of the same representation. Neither may be null. */
    public int compare(int row, Vector other, int otherRow) {
        if (type.isString()) {
            return Arrays.compareUnsigned(
                    strings.array(),
                    start(row),
                    end(row),
                    other.strings.array(),
                    other.start(otherRow),
                    other.end(otherRow));
        }
        return hasBigs || other.hasBigs
                ? unscaled(row).compareTo(other.unscaled(otherRow))
                : Long.compare(words[row], other.words[otherRow]);
    }

    /** Whether a row has the same value as one of another vector, or both are null. */
    public boolean isSame(int row, Vector other, int otherRow) {
        if (isNull(row) || other.isNull(otherRow)) {
            return isNull(row) && other.isNull(otherRow);
        }
        return compare(row, other, otherRow) == 0;
    }

    public void fill(long word) {
        Arrays.fill(words, 0, size, word);
        bound(word, word);
    }

    public void fillWithNulls() {
        fill(0);
        Arrays.fill(nulls, 0, size, true);
        hasNulls = true;
    }

    public void bound(long least, long greatest) {
        min = least;
        max = greatest;
    }

    /** Sets {@link #min} and {@link #max} by scanning the words. */
    public void measure() {
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int i = 0; i < size; i++) {
            least = Math.min(least, words[i]);
            greatest = Math.max(greatest, words[i]);
        }
        bound(least, greatest);
    }

    public boolean isNull(int row) {
        return hasNulls && nulls[row];
    }

    public boolean isTrue(int row) {
        return words[row] != 0 && !isNull(row);
    }

    public void setNull(int row) {
        if (!hasNulls) {
            Arrays.fill(nulls, 0, size, false);
            hasNulls = true;
        }
        nulls[row] = true;
        words[row] = 0;
    }

    /** Makes this vector null also wherever the other is null. */
    public void addNullsOf(Vector other) {
        if (other.hasNulls && hasNulls) {
            for (int i = 0; i < size; i++) {
                nulls[i] |= other.nulls[i];
            }
        } else if (other.hasNulls) {
            System.arraycopy(other.nulls, 0, nulls, 0, size);
            hasNulls = true;
        }
    }

    /** Whether some row holds a {@link BigInteger} because its value does not fit a word. */
    public boolean hasBigs() {
        return hasBigs;
    }

    public boolean isBig(int row) {
        return hasBigs && bigs[row] != null;
    }

    public BigInteger unscaled(int row) {
        BigInteger big = hasBigs ? bigs[row] : null;
        return big == null ? BigInteger.valueOf(words[row]) : big;
    }

    /** Sets a row to an exact number's digits. As for all setters, the row must not have been set since the reset. */
    public void setUnscaled(int row, BigInteger value) {
        if (value.bitLength() < Long.SIZE) {
            words[row] = value.longValue();
            return;
        }
        if (!hasBigs) {
            bigs = new BigInteger[size];
            hasBigs = true;
        }
        bigs[row] = value;
        words[row] = 0;
    }

    /** Sets a row to {@code carries} times 2^64 plus a signed word, or throws if the vector's type cannot hold that. */
    public void setSum(int row, long carries, long word) {
        words[row] = word;
        if (carries != 0) {
            BigInteger sum = BigInteger.valueOf(carries).shiftLeft(Long.SIZE).add(BigInteger.valueOf(word));
            if (!type.holds(sum)) {
                throw type.overflow("a sum");
            }
            setUnscaled(row, sum);
        }
    }

    /** Where a row's string begins in the array of {@link #strings}. */
    public int start(int row) {
        return strings.start((int) words[row]);
    }

    public int end(int row) {
        return strings.end((int) words[row]);
    }

    /** Hashes each string once for all later calls of {@link #hashOfString}, unless other vectors share them. */
    public void hashStrings() {
        if (type.isString() && !shared && hashes == null && strings.size() <= size + 1) {
            ownHashes = ownHashes.length > size ? ownHashes : new long[capacityFor(size) + 1];
            for (int i = 0; i < strings.size(); i++) {
                ownHashes[i] = Hashes.of(strings.array(), strings.start(i), strings.end(i));
            }
            hashes = ownHashes;
        }
    }

    public long hashOfString(int row) {
        return hashes != null ? hashes[(int) words[row]] : Hashes.of(strings.array(), start(row), end(row));
    }

    public byte[] bytes(int row) {
        return Arrays.copyOfRange(strings.array(), start(row), end(row));
    }

    public void setString(int row, byte[] array, int from, int to) {
        words[row] = strings.size();
        strings.add(array, from, to - from);
    }

    /** Sets a row to all that has been written to the data of {@link #strings} since the last string. */
    public void endString(int row) {
        words[row] = strings.size();
        strings.endString();
    }

    /** Gives a row's value as the Java class of the vector's type, or null. */
    public @Nullable Object get(int row) {
        if (isNull(row)) {
            return null;
        } else if (type.kind() == Kind.STRING) {
            return new String(strings.array(), start(row), end(row) - start(row), UTF_8);
        } else if (type.isString()) {
            return bytes(row);
        } else if (type.isInterval()) {
            return new Interval(0, words[row]);
        }
        return hasBigs ? new BigDecimal(unscaled(row), type.scale()) : Values.fromWord(type.field(), words[row]);
    }

    /** Sets a row to null, or to a value that is of the Java class of the vector's type and within its range. */
    public void set(int row, @Nullable Object value) {
        if (value == null) {
            setNull(row);
        } else if (type.isString()) {
            byte[] bytes = Values.toBytes(type.field(), value);
            setString(row, bytes, 0, bytes.length);
        } else if (value instanceof Interval interval) {
            words[row] = interval.toWord();
        } else if (value instanceof BigDecimal number) {
            setUnscaled(row, number.unscaledValue());
        } else {
            words[row] = Values.toWord(type.field(), value);
        }
    }

    /** Gives a row the value of a row of another vector of the same type. */
    public void copy(int row, Vector source, int sourceRow) {
        if (source.isNull(sourceRow)) {
            setNull(row);
        } else if (type.isString()) {
            setString(row, source.strings.array(), source.start(sourceRow), source.end(sourceRow));
        } else if (source.hasBigs) {
            setUnscaled(row, source.unscaled(sourceRow));
        } else {
            words[row] = source.words[sourceRow];
        }
    }

    /** Gives a row the value of an earlier one. */
    public void repeat(int row, int earlier) {
        if (isNull(earlier)) {
            setNull(row);
        } else if (hasBigs) {
            setUnscaled(row, unscaled(earlier));
        } else {
            words[row] = words[earlier];
        }
    }
}
