package io.colom.query.function;

import io.colom.query.expr.Approximate;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Logic;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The registry of scalar functions. A function is one case in the switch of its family, so a query loads only the code
 * of those that it calls.
 */
public final class Functions {
    public static final Functions STANDARD = new Functions(_ -> null);

    private final Family extension;

    /** Some related functions. */
    public interface Family {
        /** Binds a call, or gives null if the family has no function of its name. */
        @Nullable
        Term bind(Call call);
    }

    /** Makes a registry of the standard functions and one more family, such as those that need a library. */
    public Functions(Family extension) {
        this.extension = extension;
    }

    /** Binds a call, or gives null if there is no such function. */
    public @Nullable Term bind(Call call) {
        Term term = general(call);
        term = term == null ? NumberFunctions.bind(call) : term;
        term = term == null ? TimeFunctions.bind(call) : term;
        term = term == null ? StringFunctions.bind(call) : term;
        return term == null ? extension.bind(call) : term;
    }

    private static @Nullable Term general(Call call) {
        Logic logic = call.logic;
        return switch (call.name) {
            case "coalesce" -> logic.coalesce(call.takes(1, Integer.MAX_VALUE).arguments);
            case "ifnull" -> logic.coalesce(call.takes(2).arguments);
            case "if" -> logic.choice(call.takes(3).arguments);
            case "nullif" ->
                logic.choice(List.of(
                        logic.compare(Op.EQUAL, call.takes(2).get(0), call.get(1)),
                        call.terms.literal(null),
                        call.get(0)));
            case "greatest" -> extreme(call, 1);
            case "least" -> extreme(call, -1);
            case "approx" -> approximate(call.takes(2));
            default -> null;
        };
    }

    private static Term extreme(Call call, int sign) {
        List<Term> values = call.casts.toCommon(call.takes(1, Integer.MAX_VALUE).arguments);
        return call.allRows(
                values.getFirst().type,
                (in, row, out) -> {
                    Vector best = in[0];
                    for (Vector other : in) {
                        if (best.isNull(row) || (!other.isNull(row) && sign * other.compare(row, best, row) > 0)) {
                            best = other;
                        }
                    }
                    out.copy(row, best, row);
                },
                Terms.map(values, call.casts::canonical));
    }

    private static Term approximate(Call call) {
        if (!(call.get(0) instanceof ColumnRef column)
                || !(call.real(1) instanceof Constant constant)
                || !(constant.value instanceof Double tolerance)) {
            throw new IllegalArgumentException("approx takes a column and a tolerance, such as approx(temp, 0.1)");
        } else if (!(tolerance >= 0 && tolerance < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException("a tolerance must be finite and not negative, not " + tolerance);
        }
        Term exact = call.casts.expect(column, DataType.DOUBLE);
        return tolerance == 0 ? exact : call.terms.pool.add(new Approximate(exact, tolerance));
    }
}
