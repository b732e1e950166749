package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.kernel.Scratch;
import io.colom.codecs.kernel.Selection;
import java.util.function.Supplier;

/**
 * One column of a batch of up to {@link Selection#MAX_ROWS} rows, some of which may be null. Immutable, and read in
 * place; {@code ColumnWriter} writes it. It begins with the {@link RankedBitmap} of its nulls.
 *
 * <p>A method that keeps rows narrows a selection to those that pass, which a null never does. A method that gathers
 * writes the selected rows' values side by side from index zero, with some value of the column in place of each null.
 */
public abstract sealed class TypedColumn permits WordColumn, StringColumn {
    private static final int OWN_HEAP_BYTES = 176;

    final RankedBitmap nulls;
    private final int size;
    private final boolean hasNulls;
    private final boolean allNull;

    TypedColumn(ByteScanner in, int size) {
        this.size = size;
        nulls = new RankedBitmap(in, size);
        allNull = nulls.count == size;
        hasNulls = nulls.count > 0;
    }

    /** Makes a column that has the nulls of another. */
    TypedColumn(TypedColumn other) {
        size = other.size;
        nulls = other.nulls;
        allNull = other.allNull;
        hasNulls = other.hasNulls;
    }

    /** Opens a column that uses no shared dictionary. */
    public static TypedColumn read(ByteScanner in, int size, boolean ofStrings) {
        return read(in, size, ofStrings, () -> SharedDictionaries.NONE);
    }

    /** Opens a column. Its file's shared dictionaries are not asked for until one of their values is needed. */
    public static TypedColumn read(ByteScanner in, int size, boolean ofStrings, Supplier<SharedDictionaries> shared) {
        return ofStrings ? new StringColumn(in, size, shared) : new WordColumn(in, size);
    }

    /** Estimates the heap that a column keeps once it is opened, from its bytes in a sink at {@code from}. */
    public static long heapBytes(ByteSink encoded, int from, int size, boolean ofStrings) {
        return heapBytes(new ByteScanner(encoded.array(), from, encoded.size() - from), size, ofStrings);
    }

    /** Estimates the same for the column at which a new scanner stands. */
    public static long heapBytes(ByteScanner in, int size, boolean ofStrings) {
        read(in, size, ofStrings);
        return OWN_HEAP_BYTES + in.heapBytes();
    }

    /** Makes a column of nulls, to stand in for one that a batch lacks. */
    public static TypedColumn allNull(int size, boolean ofStrings) {
        ByteSink out = new ByteSink();
        out.putVarint(size);
        if (ofStrings) {
            StringColumn.writeBounds(new byte[0], new byte[0], out);
            FlatStrings.writeEmpty(out);
        } else {
            WordColumn.writeBounds(0, 0, WordColumn.ANY_ORDER, out);
            LinearColumn.planConstant(0).writeTo(out);
        }
        return read(new ByteScanner(out.array(), 0, out.size()), size, ofStrings);
    }

    public final int size() {
        return size;
    }

    public final boolean hasNulls() {
        return hasNulls;
    }

    public final boolean isAllNull() {
        return allNull;
    }

    public final boolean isNull(int row) {
        return hasNulls && nulls.contains(row);
    }

    public final void keepNulls(Selection selection) {
        selection.and(nullsIn(selection.scratch()));
    }

    public final void dropNulls(Selection selection) {
        if (hasNulls) {
            selection.andNot(nullsIn(selection.scratch()));
        }
    }

    public final void gatherNulls(Selection selection, boolean[] out) {
        Selection marked = nullsIn(selection.scratch());
        int[] rows = selection.rows();
        for (int i = selection.count() - 1; i >= 0; i--) {
            out[i] = marked.contains(rows[i]);
        }
    }

    private Selection nullsIn(Scratch scratch) {
        nulls.select(scratch.undecided);
        return scratch.undecided;
    }

    /** Names the encoding, for people. */
    public abstract String encoding();
}
