package io.colom.query.expr;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.StringColumn;
import io.colom.query.value.DataType;
import io.colom.query.value.LikePattern;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.function.UnaryOperator;

/** Whether a string fits a constant pattern. */
public final class Like extends Term {
    public final LikePattern pattern;

    public Like(Term operand, LikePattern pattern) {
        super(DataType.BOOLEAN, List.of(operand), pattern);
        this.pattern = pattern;
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new Like(change.apply(operand()), pattern);
    }

    @Override
    void compute(Frame frame, Vector out) {
        test(pattern::matches, frame.get(operand()), frame, out);
    }

    /** Applies a test to a vector of strings: once for each string, if the strings are fewer than the rows. */
    static void test(StringColumn.Test test, Vector in, Frame frame, Vector out) {
        out.addNullsOf(in);
        out.bound(0, 1);
        StringList strings = in.strings;
        if (strings.size() >= out.size) {
            for (int i = 0; i < out.size; i++) {
                out.words[i] = test.test(strings.array(), in.start(i), in.end(i)) ? 1 : 0;
            }
            return;
        }
        long[] passes = frame.take(DataType.BOOLEAN, strings.size()).words;
        for (int i = 0; i < strings.size(); i++) {
            passes[i] = test.test(strings.array(), strings.start(i), strings.end(i)) ? 1 : 0;
        }
        for (int i = 0; i < out.size; i++) {
            out.words[i] = passes[(int) in.words[i]];
        }
    }
}
