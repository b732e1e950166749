package io.colom.query.bind;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Comparison;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.SortKey;
import io.colom.query.logical.WindowCall;
import io.colom.query.syntax.Direction;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Place;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Plans an ASOF join. The rows of both sides are sorted together, by their keys and then their times, and each left row
 * takes the values of the last right row before it.
 */
final class AsOfJoin {
    private final Terms terms;
    private final Bound left;
    private final Bound right;

    /** The keys of each side, and then its time. */
    private final List<Term> leftKeys = new ArrayList<>();

    private final List<Term> rightKeys = new ArrayList<>();

    /** How a left row's time must compare with that of its match. */
    private final Op op;

    AsOfJoin(Terms terms, Place place, Bound left, Bound right, List<Term> conditions) {
        this.terms = terms;
        this.left = left;
        this.right = right;
        BitSet leftColumns = left.plan().columns();
        BitSet rightColumns = right.plan().columns();
        List<Op> inequalities = new ArrayList<>();
        for (Term condition : conditions) {
            if (!condition.usesAny(leftColumns) || !condition.usesAny(rightColumns)) {
                // A condition on one side is a key, for which the other side always has true.
                leftKeys.addFirst(condition.usesAny(leftColumns) ? condition : terms.literal(true));
                rightKeys.addFirst(condition.usesAny(leftColumns) ? terms.literal(true) : condition);
                continue;
            }
            Comparison between =
                    condition instanceof Comparison comparison ? comparison.facing(leftColumns, rightColumns) : null;
            if (between == null || between.op == Op.NOT_EQUAL || between.op == Op.NOT_DISTINCT) {
                throw place.refusal("a condition on both sides of an ASOF join must compare one with the other");
            }
            int at = between.op == Op.EQUAL ? 0 : leftKeys.size();
            leftKeys.add(at, between.operand());
            rightKeys.add(at, between.operands().getLast());
            if (between.op != Op.EQUAL) {
                inequalities.add(between.op);
            }
        }
        if (inequalities.size() != 1 || right.plan().freeColumns().intersects(leftColumns)) {
            throw place.refusal(
                    "an ASOF join needs exactly one condition such as a.time >= b.time, and cannot be lateral");
        }
        op = inequalities.getFirst();
    }

    /** Gives the join, with {@code columns}, which are terms of the values of both sides, as its own. */
    Bound plan(boolean keepsUnmatched, List<Scope.Column> columns) {
        List<Term> values = Terms.concat(left.values(), right.values());
        List<Term> known = Terms.map(rightKeys, terms.logic::isNotNull);
        Plan.Union union = SetOperations.unionAll(
                List.of(side(left.plan(), leftKeys, true), side(right.plan().where(known), rightKeys, false)), terms);
        List<ColumnRef> outputs = union.outputs();
        ColumnRef time = outputs.get(outputs.size() - 2);
        Term isRight = outputs.getLast();
        Direction byTime = new Direction(op == Op.LESS || op == Op.AT_MOST, true);
        Direction bySide = new Direction(op == Op.AT_LEAST || op == Op.AT_MOST, false);
        List<Term> joined = new ArrayList<>(outputs.subList(0, left.columns().size()));
        List<WindowCall> calls = new ArrayList<>();
        for (Term value : Terms.concat(outputs.subList(joined.size(), values.size()), List.of(isRight))) {
            calls.add(WindowCall.of(
                    Aggregate.of(Aggregate.Primitive.LAST, terms, value, isRight), WindowCall.Extent.SO_FAR));
            joined.add(calls.getLast().output());
        }
        Plan window = new Plan.Window(
                union,
                List.copyOf(outputs.subList(values.size(), outputs.size() - 2)),
                List.of(new SortKey(time, byTime), new SortKey(isRight, bySide)),
                calls);
        Term isLeft = terms.logic.not(isRight);
        Bound result =
                new Bound(window.where(keepsUnmatched ? List.of(isLeft) : List.of(isLeft, joined.getLast())), columns);
        return result.with(result.plan(), Terms.map(result.values(), terms.substitution(values, joined)));
    }

    /** Gives one side's rows with the values of both, of which the other's are null; then its keys, and which it is. */
    private Bound side(Plan plan, List<Term> keys, boolean isLeft) {
        UnaryOperator<Term> absent = term -> terms.pool.constant(term.type, null);
        List<Term> values = Terms.concat(
                isLeft ? left.values() : Terms.map(left.values(), absent),
                isLeft ? Terms.map(right.values(), absent) : right.values());
        values.addAll(keys);
        List<String> names =
                Terms.concat(Terms.concat(left.names(), right.names()), Collections.nCopies(keys.size(), "key"));
        return SetOperations.tagged(Bound.of(plan, "", names, values), terms.literal(!isLeft));
    }
}
