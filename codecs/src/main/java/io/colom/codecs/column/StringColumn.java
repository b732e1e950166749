package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A column of byte strings, compared as unsigned bytes.
 *
 * <pre>
 * marks    nulls
 * string   least     the first 32 bytes of the least value; a null counts as empty
 * string   greatest  the same of the greatest
 * strings  values    see {@link Strings}
 * </pre>
 */
public final class StringColumn extends TypedColumn {
    public static final int BOUND_BYTES = 32;

    public final Strings values;

    private final byte[] least;
    private final byte[] greatest;

    /** A condition on the string {@code array[from, to)}. */
    @FunctionalInterface
    public interface Test {
        boolean test(byte[] array, int from, int to);
    }

    public StringColumn(ByteScanner in, int size, Supplier<SharedDictionaries> shared) {
        super(in, size);
        least = in.getString();
        greatest = in.getString();
        values = Strings.read(in, size, shared);
    }

    public static void writeBounds(byte[] least, byte[] greatest, ByteSink out) {
        out.putString(least).putString(greatest);
    }

    /** Appends one row's value. */
    public void appendTo(int row, ByteSink out) {
        values.appendTo(row, out);
    }

    /** Keeps the rows that pass a test. With a dictionary, an entry may be tested once for all of its rows. */
    public void keepWhere(Test test, Selection selection) {
        dropNulls(selection);
        if (!selection.isEmpty()) {
            values.keepWhere(test, selection);
        }
    }

    /** Like {@link #keepWhere}, for a test that only strings with some literals in them can pass. */
    public void keepMatching(TextPattern pattern, Selection selection) {
        dropNulls(selection);
        if (!selection.isEmpty()) {
            values.keepMatching(pattern, selection);
        }
    }

    /** Whether the bounds allow a value that is at least {@code low} and, unless that is null, below {@code high}. */
    public boolean mayHoldBetween(byte[] low, byte @Nullable [] high) {
        return !isAllNull()
                && (high == null || Arrays.compareUnsigned(least, high) < 0)
                && Arrays.compareUnsigned(greatest, 0, greatest.length, low, 0, Math.min(low.length, BOUND_BYTES)) >= 0;
    }

    public void keepBetween(byte[] low, byte @Nullable [] high, Selection selection) {
        if (mayHoldBetween(low, high)) {
            dropNulls(selection);
            values.keepBetween(low, high, selection);
        } else {
            selection.selectNone(size());
        }
    }

    /** Replaces what {@code out} holds with the selected rows' strings. */
    public void gather(Selection selection, StringList out) {
        out.clear();
        values.gather(selection, out);
    }

    /**
     * Gives the lengths of the selected strings, in bytes or in characters of UTF-8, if that is quicker than decoding
     * them. Otherwise it returns false.
     */
    public boolean gatherLengths(Selection selection, boolean inCharacters, long[] out) {
        return values instanceof FlatStrings flat && flat.gatherLengths(selection, inCharacters, out);
    }

    /** Whether the strings are split into fields, so that {@link #gatherAlike} may read only some of those. */
    public boolean hasFields() {
        return values instanceof SplitStrings || values instanceof UnionStrings;
    }

    /**
     * Replaces what {@code out} holds with some of the selected rows' strings, and sets {@code places} to the index of
     * one for each row. It has the same excerpt as the row's own. The selection must not be empty.
     */
    public void gatherAlike(Excerpt excerpt, Selection selection, StringList out, long[] places) {
        out.clear();
        values.gatherAlike(excerpt, selection, out, places);
    }

    /** Gives the number of entries in this column's own dictionary, or zero if it has none. */
    public int dictionarySize() {
        return values instanceof DictionaryStrings dictionary ? dictionary.entries.size : 0;
    }

    /** Replaces what {@code out} holds with the dictionary's entries, which ascend. The selection lends buffers. */
    public void readDictionary(Selection selection, StringList out) {
        ((DictionaryStrings) values).readEntries(selection, out);
    }

    /**
     * Gives the values of this column's shared dictionary by code, in a list that must not be changed, and that the
     * file's other batches give too. Returns null if the column uses none, or if decoding it is not worthwhile for
     * {@code rows} rows.
     */
    public @Nullable StringList sharedValues(int rows) {
        return values instanceof SharedStrings shared ? shared.valuesFor(rows) : null;
    }

    public boolean usesSharedDictionary() {
        return values instanceof SharedStrings;
    }

    /** Gives the least code among this column's rows. The column must use a shared dictionary. */
    public int leastSharedCode() {
        return ((SharedStrings) values).least;
    }

    public int greatestSharedCode() {
        return ((SharedStrings) values).greatest;
    }

    /** Gathers the selected rows' codes. The column must have a dictionary, its own or shared. */
    public void gatherCodes(Selection selection, long[] out) {
        IntColumn codes = values instanceof SharedStrings shared ? shared.codes : ((DictionaryStrings) values).codes;
        codes.gather(selection, out);
    }

    @Override
    public String encoding() {
        return isAllNull() ? "null" : values.toString();
    }
}
