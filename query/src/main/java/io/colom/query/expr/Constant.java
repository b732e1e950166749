package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Interval;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A value that is the same in every row. */
public final class Constant extends Term {
    public final @Nullable Object value;

    /** Whether this is a null or string literal, which takes the type of the term that it is used with. */
    public final boolean adapts;

    public Constant(DataType type, @Nullable Object value, boolean adapts) {
        super(type, List.of(), Arrays.asList(comparable(value), adapts));
        this.value = value;
        this.adapts = adapts;
    }

    private static @Nullable Object comparable(@Nullable Object value) {
        if (value instanceof Interval interval) {
            return List.of(interval.months(), interval.micros());
        }
        return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value;
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return this;
    }

    @Override
    void compute(Frame frame, Vector out) {
        if (value == null) {
            out.fillWithNulls();
            return;
        }
        out.set(0, value);
        out.fill(out.words[0]);
        for (int i = 1; out.hasBigs() && i < out.size; i++) {
            out.repeat(i, 0);
        }
    }
}
