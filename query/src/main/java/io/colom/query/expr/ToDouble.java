package io.colom.query.expr;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.value.DataType;
import io.colom.query.value.Numbers;
import io.colom.query.value.Vector;
import io.colom.records.Field;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.UnaryOperator;

/** An exact number as a double. */
public final class ToDouble extends Term {
    public ToDouble(Term exact) {
        super(DataType.DOUBLE, List.of(exact), "");
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new ToDouble(change.apply(operand()));
    }

    @Override
    void compute(Frame frame, Vector out) {
        Vector in = frame.get(operand());
        int scale = in.type.scale();
        out.addNullsOf(in);
        out.bound(Long.MIN_VALUE, Long.MAX_VALUE);
        boolean small = in.min >= -Numbers.MAX_WHOLE_DOUBLE && in.max <= Numbers.MAX_WHOLE_DOUBLE;
        if (in.hasBigs()) {
            for (int i = 0; i < out.size; i++) {
                out.words[i] = Doubles.toWord(Numbers.toDouble(new BigDecimal(in.unscaled(i), scale)));
            }
        } else if (small && scale <= Field.MAX_PRECISION) {
            divide(in.words, (double) DataType.tenTo(scale), out.words, out.size);
        } else {
            for (int i = 0; i < out.size; i++) {
                out.words[i] = Doubles.toWord(Numbers.toDouble(in.words[i], scale));
            }
        }
    }

    private static void divide(long[] in, double divisor, long[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = Doubles.toWord((double) in[i] / divisor);
        }
    }
}
