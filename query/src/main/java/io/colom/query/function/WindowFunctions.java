package io.colom.query.function;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.WindowCall;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.WindowShape;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** The registry of the functions that only a window has. Each is made of primitive ones. */
public final class WindowFunctions {
    private static final Set<String> NAMES = Set.of(
            "row_number",
            "rank",
            "dense_rank",
            "cume_dist",
            "percent_rank",
            "ntile",
            "lead",
            "lag",
            "first_value",
            "last_value",
            "nth_value");

    private final Call call;
    private final WindowCall.Extent frame;
    private final boolean ignoresNulls;
    private final Function<WindowCall, Term> window;

    /** Prepares to bind a call. {@code window} computes a primitive call, and gives the column of its result. */
    public WindowFunctions(
            Call call, WindowCall.Extent frame, boolean ignoresNulls, Function<WindowCall, Term> window) {
        this.call = call;
        this.frame = frame;
        this.ignoresNulls = ignoresNulls;
        this.window = window;
    }

    public static boolean exists(String name) {
        return NAMES.contains(name);
    }

    public Term bind() {
        return switch (call.name) {
            case "row_number" -> place(call.takes(0), WindowCall.Primitive.ROW_NUMBER);
            case "rank" -> place(call.takes(0), WindowCall.Primitive.RANK);
            case "dense_rank" -> place(call.takes(0), WindowCall.Primitive.DENSE_RANK);
            case "cume_dist" ->
                call.binary(Op.DIVIDE, place(call.takes(0), WindowCall.Primitive.LAST_PEER), partitionRows());
            case "percent_rank" ->
                call.rows(
                        DataType.DOUBLE,
                        (in, row, out) -> out.words[row] = Doubles.toWord(
                                (double) (in[0].words[row] - 1) / (double) Math.max(1, in[1].words[row] - 1)),
                        place(call.takes(0), WindowCall.Primitive.RANK),
                        partitionRows());
            case "ntile" ->
                call.rows(
                        DataType.LONG,
                        WindowFunctions::tile,
                        place(call.takes(1), WindowCall.Primitive.ROW_NUMBER),
                        partitionRows(),
                        call.whole(0));
            case "lead" -> shifted(call.takes(1, 3), true);
            case "lag" -> shifted(call.takes(1, 3), false);
            case "first_value" ->
                ignoresNulls
                        ? known(Aggregate.Primitive.FIRST, call.only(), frame)
                        : nth(call.only(), call.terms.literal(1L));
            case "last_value" ->
                ignoresNulls
                        ? known(Aggregate.Primitive.LAST, call.only(), frame)
                        : window.apply(WindowCall.of(
                                Aggregate.of(
                                        Aggregate.Primitive.LAST, call.terms, call.only(), call.terms.literal(true)),
                                frame));
            case "nth_value" -> nth(call.takes(2).get(0), call.whole(1));
            default -> throw new IllegalStateException(call.name + " is listed but not defined");
        };
    }

    private Term place(Call checked, WindowCall.Primitive primitive) {
        return window.apply(WindowCall.of(primitive, WindowCall.Extent.PARTITION, checked.terms));
    }

    private Term partitionRows() {
        return place(call, WindowCall.Primitive.PARTITION_ROWS);
    }

    /** Gives a row's tile. Where the rows do not divide evenly, the first tiles have one more. */
    private static void tile(Vector[] in, int row, Vector out) {
        if (in[2].words[row] < 1) {
            throw new IllegalArgumentException("ntile needs at least one tile");
        }
        long before = in[0].words[row] - 1;
        long tiles = Math.min(in[2].words[row], in[1].words[row]);
        long size = in[1].words[row] / tiles;
        long larger = in[1].words[row] % tiles;
        out.words[row] = 1 + (before < larger * (size + 1) ? before / (size + 1) : (before - larger) / size);
    }

    private Term shifted(Call checked, boolean forwards) {
        Term rows = checked.has(1) ? call.whole(1) : call.terms.literal(1L);
        Term value = call.terms.settle(call.get(0));
        Term otherwise = call.casts.cast(call.has(2) ? call.get(2) : call.terms.literal(null), value.type);
        if (!ignoresNulls) {
            return add(
                    WindowCall.Primitive.LEAD,
                    List.of(value, forwards ? rows : call.terms.arithmetic.negate(rows), otherwise));
        } else if (!(rows instanceof Constant constant && Objects.equals(constant.value, 1L))) {
            throw new IllegalArgumentException("IGNORE NULLS is supported only with an offset of 1");
        }
        WindowCall.Extent others = forwards
                ? new WindowCall.Extent(
                        WindowShape.Unit.ROWS,
                        WindowShape.Edge.FOLLOWING,
                        WindowShape.Edge.UNBOUNDED_FOLLOWING,
                        rows,
                        null,
                        null)
                : new WindowCall.Extent(
                        WindowShape.Unit.ROWS,
                        WindowShape.Edge.UNBOUNDED_PRECEDING,
                        WindowShape.Edge.PRECEDING,
                        null,
                        rows,
                        null);
        return call.logic.coalesce(List.of(
                known(forwards ? Aggregate.Primitive.FIRST : Aggregate.Primitive.LAST, value, others), otherwise));
    }

    /** Gives the first or last value of a frame that is not null. */
    private Term known(Aggregate.Primitive end, Term value, WindowCall.Extent extent) {
        return window.apply(WindowCall.of(Aggregate.of(end, call.terms, value, call.logic.isNotNull(value)), extent));
    }

    private Term nth(Term value, Term number) {
        if (ignoresNulls) {
            throw new IllegalArgumentException("nth_value with IGNORE NULLS is not supported");
        }
        return add(WindowCall.Primitive.NTH, List.of(value, number));
    }

    private Term add(WindowCall.Primitive primitive, List<Term> operands) {
        return window.apply(new WindowCall(
                primitive, operands, frame, null, call.terms.newColumn(call.name, operands.getFirst().type)));
    }
}
