package io.colom.tests.oracle;

import io.colom.table.Type;
import java.util.function.Supplier;

/**
 * The text of an expression.
 *
 * @param binding how tightly its outermost operator binds, so that it gets brackets only where it needs them
 * @param example gives values that it may well have, or null
 */
record Term(String text, Sort sort, int binding, Supplier<Object> example) {
    static final int OR = 0;
    static final int AND = 1;
    static final int NOT = 2;
    static final int COMPARISON = 3;
    static final int SUM = 4;
    static final int PRODUCT = 5;
    static final int SIGN = 6;
    static final int ATOM = 7;

    /** Types, as far as the grammar tells them apart. */
    enum Sort {
        BOOLEAN,
        WHOLE,
        DECIMAL,
        DOUBLE,
        STRING,
        BYTES,
        DATE,
        TIMESTAMP,
        TIMESTAMP_NANOS;

        static Sort of(Type type) {
            return type.equals(Type.INT) || type.equals(Type.LONG) ? WHOLE : valueOf(type.name());
        }

        boolean isNumber() {
            return this == WHOLE || this == DECIMAL || this == DOUBLE;
        }

        boolean isTime() {
            return this == DATE || this == TIMESTAMP || this == TIMESTAMP_NANOS;
        }
    }

    /** As the operand of an operator that needs this binding. */
    String at(int least) {
        return binding < least ? "(" + text + ")" : text;
    }

    /** Something made from this, with values much like its own. */
    Term become(String newText, int newBinding) {
        return new Term(newText, sort, newBinding, example);
    }
}
