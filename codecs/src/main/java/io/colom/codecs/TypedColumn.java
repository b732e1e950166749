package io.colom.codecs;

/**
 * One column of a batch of up to {@link Selection#MAX_ROWS} rows, some of which may be null. Immutable, and read in
 * place; {@link ColumnWriter} writes it. It begins with an integer column that holds 1 for each null, and else 0.
 *
 * <p>A method that keeps rows narrows a selection to those that pass, which a null never does. A method that gathers
 * writes the selected rows' values side by side from index zero, with some value of the column in place of each null.
 */
public abstract sealed class TypedColumn permits WordColumn, StringColumn {
    private final IntColumn nulls;
    private final int size;
    private final boolean hasNulls;
    private final boolean allNull;

    TypedColumn(ByteScanner in, int size) {
        this.size = size;
        nulls = IntColumn.read(in, size);
        allNull = nulls.isConstant() && nulls.get(0) != 0;
        hasNulls = allNull || !nulls.isConstant();
    }

    public static TypedColumn read(ByteScanner in, int size, boolean ofStrings) {
        return ofStrings ? new StringColumn(in, size) : new WordColumn(in, size);
    }

    /** What stands in for a column that a batch lacks. */
    public static TypedColumn allNull(int size, boolean ofStrings) {
        ByteSink out = new ByteSink();
        LinearColumn.planConstant(1).writeTo(out);
        if (ofStrings) {
            StringColumn.writeBounds(new byte[0], new byte[0], out);
            FlatStrings.writeEmpty(out);
        } else {
            WordColumn.writeBounds(0, 0, false, out);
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
        return hasNulls && nulls.get(row) != 0;
    }

    public final void keepNulls(Selection selection) {
        nulls.keepBetween(1, 1, selection);
    }

    public final void dropNulls(Selection selection) {
        if (hasNulls) {
            nulls.keepBetween(0, 0, selection);
        }
    }

    public final void gatherNulls(Selection selection, boolean[] out) {
        long[] flags = selection.scratch().values();
        nulls.gather(selection, flags);
        for (int i = selection.count() - 1; i >= 0; i--) {
            out[i] = flags[i] != 0;
        }
    }

    /** Names the encoding, for people. */
    public abstract String encoding();
}
