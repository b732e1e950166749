package io.colom.query.function;

import io.colom.query.expr.Constant;
import io.colom.query.expr.ScalarCall;
import io.colom.query.expr.Term;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Arithmetic;
import io.colom.query.typing.Casts;
import io.colom.query.typing.Logic;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A call of a function with its arguments bound, and the ways for the function to check them. */
public final class Call {
    /** The function's name, in lower case. */
    public final String name;

    public final List<Term> arguments;
    public final Terms terms;
    public final Casts casts;
    public final Logic logic;

    /** The moment that the query began, which is the same for all its calls. */
    final Instant now;

    public Call(String name, List<Term> arguments, Terms terms, Instant now) {
        this.name = name;
        this.arguments = arguments;
        this.terms = terms;
        this.now = now;
        casts = terms.casts;
        logic = terms.logic;
    }

    /** Refuses any other number of arguments. */
    public Call takes(int count) {
        return takes(count, count);
    }

    public Call takes(int least, int most) {
        int count = arguments.size();
        if (count < least || count > most) {
            throw new IllegalArgumentException(
                    name + " with " + count + (count == 1 ? " argument" : " arguments") + " is not supported");
        }
        return this;
    }

    public boolean has(int index) {
        return index < arguments.size();
    }

    public Term get(int index) {
        return arguments.get(index);
    }

    public Term only() {
        return takes(1).get(0);
    }

    public Term text(int index) {
        return casts.expect(get(index), DataType.STRING);
    }

    public Term real(int index) {
        return casts.cast(Arithmetic.number(casts.adapt(get(index), DataType.DOUBLE)), DataType.DOUBLE);
    }

    public Term whole(int index) {
        Term term = casts.adapt(get(index), DataType.LONG);
        if (!term.type.isInteger() && !(term.type.isWide() && term.type.scale() == 0)) {
            throw new IllegalArgumentException("expected a whole number, not " + term.type);
        }
        return casts.cast(term, DataType.LONG);
    }

    public Term time(int index) {
        return terms.times.time(get(index));
    }

    /** Gives the value of a term that must be a constant. {@code what} names it in the refusal. */
    public static @Nullable Object valueOf(Term term, String what) {
        if (term instanceof Constant constant) {
            return constant.value;
        }
        throw new IllegalArgumentException(what + " must be a literal or a parameter");
    }

    /** Binds a function of an argument that must be a constant string. For a null, the result is a null of a type. */
    public Term withText(int index, String what, DataType type, Function<String, Term> binding) {
        return valueOf(text(index), what) instanceof String value
                ? binding.apply(value)
                : terms.pool.constant(type, null);
    }

    /** Applies a kernel to the rows in which no operand is null. */
    public Term rows(DataType type, ScalarCall.Kernel kernel, Term... operands) {
        return casts.rows(name, List.of(operands), type, kernel);
    }

    /** Applies a kernel to all rows. */
    Term allRows(DataType type, ScalarCall.Kernel kernel, List<Term> operands) {
        return terms.pool.add(new ScalarCall(name, operands, type, true, kernel));
    }

    Term binary(Op op, Term left, Term right) {
        return terms.arithmetic.binary(op, left, right);
    }

    /** Gives a row of a vector of strings, which is not null there. */
    public static String string(Vector values, int row) {
        return (String) Objects.requireNonNull(values.get(row));
    }
}
