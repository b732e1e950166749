package io.colom.codecs;

import java.util.Arrays;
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
    static final int BOUND_BYTES = 32;

    private final byte[] least;
    private final byte[] greatest;
    private final Strings values;

    /** A condition on the string {@code array[from, to)}. */
    @FunctionalInterface
    public interface Test {
        boolean test(byte[] array, int from, int to);
    }

    StringColumn(ByteScanner in, int size) {
        super(in, size);
        least = in.getString();
        greatest = in.getString();
        values = Strings.read(in, size);
    }

    static void writeBounds(byte[] least, byte[] greatest, ByteSink out) {
        out.putString(least).putString(greatest);
    }

    /** Appends one row's value. */
    public void appendTo(int row, ByteSink out) {
        values.appendTo(row, out);
    }

    /** Tests each entry of a dictionary once, and otherwise each selected row. */
    public void keepWhere(Test test, Selection selection) {
        dropNulls(selection);
        if (!selection.isEmpty()) {
            values.keepWhere(test, selection);
        }
    }

    /** False only if no value is at least {@code low} and, unless that is null, less than {@code high}. */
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

    /** Replaces what {@code out} holds. */
    public void gather(Selection selection, StringList out) {
        out.clear();
        values.gather(selection, out);
    }

    /** How many entries its dictionary has, or zero if it has none. */
    public int dictionarySize() {
        return values instanceof DictionaryStrings dictionary ? dictionary.entries.size : 0;
    }

    /** Replaces what {@code out} holds with the dictionary's entries, which ascend. */
    public void readDictionary(StringList out) {
        ((DictionaryStrings) values).readEntries(out);
    }

    /** Gathers places in the dictionary. */
    public void gatherCodes(Selection selection, long[] out) {
        ((DictionaryStrings) values).codes.gather(selection, out);
    }

    @Override
    public String encoding() {
        return isAllNull() ? "null" : values.toString();
    }
}
