package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Ranges;
import io.colom.query.value.Vector;
import io.colom.query.value.WordRanges;
import java.util.List;
import java.util.function.UnaryOperator;

/** Whether a value lies in a set of ranges. A comparison with constants becomes this, except for wide decimals. */
public final class Membership extends Term {
    public final Ranges ranges;
    private final WordRanges words;

    public Membership(Term operand, Ranges ranges) {
        super(DataType.BOOLEAN, List.of(operand), ranges);
        this.ranges = ranges;
        words = new WordRanges(operand.type.isString() ? Ranges.NONE : ranges);
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new Membership(change.apply(operand()), ranges);
    }

    @Override
    void compute(Frame frame, Vector out) {
        Vector in = frame.get(operand());
        if (in.type.isString()) {
            Like.test(ranges::contains, in, frame, out);
            return;
        }
        out.addNullsOf(in);
        out.bound(0, 1);
        if (words.count() == 1) {
            long low = words.low(0);
            long span = words.high(0) - low;
            for (int i = 0; i < out.size; i++) {
                out.words[i] = Long.compareUnsigned(in.words[i] - low, span) <= 0 ? 1 : 0;
            }
        } else {
            for (int i = 0; i < out.size; i++) {
                out.words[i] = words.contains(in.words[i]) ? 1 : 0;
            }
        }
    }
}
