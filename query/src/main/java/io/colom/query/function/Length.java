package io.colom.query.function;

import io.colom.codecs.column.StringColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.ScalarCall;
import io.colom.query.value.Vector;

/** The length of a string. A column of compressed text gives it without being decoded. */
enum Length implements ScalarCall.Kernel {
    IN_BYTES,
    IN_CHARACTERS;

    @Override
    public void apply(Vector[] in, int row, Vector out) {
        out.words[row] = this == IN_BYTES ? in[0].end(row) - in[0].start(row) : Utf8.length(in[0], row);
    }

    @Override
    public boolean applyToStored(StringColumn column, Selection rows, long[] out) {
        return column.gatherLengths(rows, this == IN_CHARACTERS, out);
    }
}
