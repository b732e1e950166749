package io.colom.query.expr;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import io.colom.records.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A term that reads a column of the table. This is the one place where a query decodes its values. */
public final class ColumnRead extends Term {
    public final int fieldId;
    public final Field field;
    private final double tolerance;

    /** Reads a field. A {@code tolerance} above zero lets doubles be approximate, as {@code approx} asks. */
    public ColumnRead(int fieldId, Field field, double tolerance) {
        super(DataType.of(field), List.of(), List.of(fieldId, tolerance));
        this.fieldId = fieldId;
        this.field = field;
        this.tolerance = tolerance;
    }

    /** Gives the term if it reads a column exactly, so that work on it can be left to the encoding; else null. */
    public static @Nullable ColumnRead plain(Term term) {
        return term instanceof ColumnRead column && column.tolerance == 0 ? column : null;
    }

    public TypedColumn in(Frame frame) {
        return frame.batch().column(fieldId);
    }

    @Override
    public boolean mayBeNull() {
        return !field.isKey();
    }

    @Override
    void compute(Frame frame, Vector out) {
        TypedColumn column = in(frame);
        if (column.isAllNull()) {
            out.fillWithNulls();
            return;
        }
        if (column instanceof WordColumn words) {
            readWords(words, frame, out);
        } else {
            readStrings((StringColumn) column, frame, out);
        }
        if (column.hasNulls()) {
            column.gatherNulls(frame.rows(), frame.nullBuffer());
            System.arraycopy(frame.nullBuffer(), 0, out.nulls, 0, out.size);
            out.hasNulls = true;
        }
    }

    private void readWords(WordColumn column, Frame frame, Vector out) {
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
            column.readDictionary(out.strings);
            out.fill(0);
        } else {
            column.readDictionary(out.strings);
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
