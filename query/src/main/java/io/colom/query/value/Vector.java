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
 * The values of one expression for the rows of a batch. Reused, by one thread.
 *
 * <p>Every value is a word, as in a column. That of a string is its index in {@link #strings}, so rows may share one. A
 * decimal that needs more than a word has a big number in its place. The word of a null means nothing, but like all
 * others it lies within {@link #min} and {@link #max}, so that loops need not look at nulls.
 */
public final class Vector {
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
        strings = ownStrings;
        if (newType.isString()) {
            strings.clear();
            strings.reserve(0);
        }
    }

    /** Makes this vector's words the codes of a file's shared dictionary, which is only read. */
    public void share(StringList dictionary) {
        strings = dictionary;
    }

    /** Whether a word stands for the same string in every vector that has the same {@link #strings}. */
    public boolean isShared() {
        return strings != ownStrings;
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

    /** Where a row's string begins in the array of {@link #strings}. */
    public int start(int row) {
        return strings.start((int) words[row]);
    }

    public int end(int row) {
        return strings.end((int) words[row]);
    }

    public byte[] bytes(int row) {
        return Arrays.copyOfRange(strings.array(), start(row), end(row));
    }

    public void setString(int row, byte[] array, int from, int to) {
        words[row] = strings.size();
        strings.add(array, from, to - from);
    }

    /** Gives a row's value as the Java class of the vector's type, or null. */
    public @Nullable Object get(int row) {
        if (isNull(row)) {
            return null;
        } else if (type.kind() == Kind.STRING) {
            return new String(strings.array(), start(row), end(row) - start(row), UTF_8);
        } else if (type.isString()) {
            return bytes(row);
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
        } else if (value instanceof BigDecimal number) {
            setUnscaled(row, number.unscaledValue());
        } else {
            words[row] = Values.toWord(type.field(), value);
        }
    }

    /** Takes a row's value from another vector of the same type. */
    public void copy(int row, Vector source) {
        if (source.isNull(row)) {
            setNull(row);
        } else if (type.isString()) {
            setString(row, source.strings.array(), source.start(row), source.end(row));
        } else if (source.hasBigs) {
            setUnscaled(row, source.unscaled(row));
        } else {
            words[row] = source.words[row];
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
