package io.colom.query.expr;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.Excerpt;
import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import io.colom.records.Field;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A column of a plan: one of a table, or one that an operator computes. Each has an id of its own, so two scans of one
 * table have different columns. This is the one place where a query decodes a table's values.
 */
public final class ColumnRef extends Term {
    public final int columnId;
    public final String name;

    /** The id of the table's field, or {@link Field#NONE} for a computed column. */
    public final int fieldId;

    /** The column's place in its table's key, from zero; or -1. */
    public final int keyRank;

    ColumnRef(int columnId, String name, DataType type, int fieldId, int keyRank) {
        super(type, List.of(), columnId);
        this.columnId = columnId;
        this.name = name;
        this.fieldId = fieldId;
        this.keyRank = keyRank;
        columns = new BitSet();
        columns.set(columnId);
    }

    /** Gives the column as it is stored, for a frame that is on a batch of its table. */
    public TypedColumn in(Frame frame) {
        return frame.batch().column(fieldId);
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return this;
    }

    @Override
    void compute(Frame frame, Vector out) {
        Frame.Inputs inputs = frame.inputs();
        if (inputs == null) {
            decode(0, frame, out);
        } else {
            out.gather(inputs.read(this), frame.rows().rows());
        }
    }

    /** Decodes the rows in focus. A {@code tolerance} above zero lets doubles be approximate. */
    void decode(double tolerance, Frame frame, Vector out) {
        TypedColumn column = in(frame);
        if (column.isAllNull()) {
            out.fillWithNulls();
            return;
        }
        if (column instanceof WordColumn words) {
            readWords(words, tolerance, frame, out);
        } else {
            readStrings((StringColumn) column, frame, out);
        }
        readNulls(column, frame, out);
    }

    /** Gives each row in focus a string that has the same excerpt as its own. */
    static void readAlike(StringColumn column, Excerpt excerpt, Frame frame, Vector out) {
        frame.decoded = true;
        column.gatherAlike(excerpt, frame.rows(), out.strings, out.words);
        out.bound(0, out.strings.size() - 1L);
        readNulls(column, frame, out);
    }

    static void readNulls(TypedColumn column, Frame frame, Vector out) {
        if (column.hasNulls()) {
            column.gatherNulls(frame.rows(), frame.nullBuffer());
            System.arraycopy(frame.nullBuffer(), 0, out.nulls, 0, out.size);
            out.hasNulls = true;
        }
    }

    private static void readWords(WordColumn column, double tolerance, Frame frame, Vector out) {
        if (column.min() == column.max()) {
            out.fill(column.min());
            return;
        }
        frame.decoded = true;
        long[] words = frame.wordsFor(out);
        if (tolerance == 0) {
            column.gather(frame.rows(), words);
        } else {
            column.gatherRoughly(frame.rows(), tolerance, words);
        }
        out.bound(column.min(), column.max());
        adopt(words, out);
    }

    private static void readStrings(StringColumn column, Frame frame, Vector out) {
        frame.decoded = true;
        StringList shared = column.sharedValues(out.size);
        if (shared != null) {
            out.share(shared);
            readCodes(column, frame, out);
            out.bound(column.leastSharedCode(), column.greatestSharedCode());
            return;
        }
        int entries = column.dictionarySize();
        if (entries == 0 || entries > out.size) {
            column.gather(frame.rows(), out.strings);
            for (int i = 0; i < out.size; i++) {
                out.words[i] = i;
            }
        } else if (entries == 1) {
            column.readDictionary(frame.rows(), out.strings);
            out.fill(0);
        } else {
            column.readDictionary(frame.rows(), out.strings);
            readCodes(column, frame, out);
        }
        out.bound(0, out.strings.size() - 1L);
    }

    private static void readCodes(StringColumn column, Frame frame, Vector out) {
        long[] codes = frame.wordsFor(out);
        column.gatherCodes(frame.rows(), codes);
        adopt(codes, out);
    }

    private static void adopt(long[] words, Vector out) {
        if (out.words.length < words.length) {
            System.arraycopy(words, 0, out.words, 0, out.size);
        }
    }
}
