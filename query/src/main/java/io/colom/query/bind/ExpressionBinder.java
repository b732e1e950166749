package io.colom.query.bind;

import io.colom.query.expr.Term;
import io.colom.query.function.Aggregation;
import io.colom.query.function.Call;
import io.colom.query.function.WindowFunctions;
import io.colom.query.logical.SortKey;
import io.colom.query.syntax.ColumnName;
import io.colom.query.syntax.Direction;
import io.colom.query.syntax.FunctionName;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Logic;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import io.colom.query.value.Interval;
import io.colom.query.value.LikePattern;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one clause to typed terms, over rows or over groups of them. */
final class ExpressionBinder {
    final Binding binding;
    final Scope scope;

    /** Takes the operators that subqueries and windows need. */
    final Steps steps;

    private final Terms terms;
    private final Logic logic;
    private final String clause;
    private final Map<Node, Term> bound = new HashMap<>();
    private @Nullable Grouping grouping;
    private @Nullable WindowBinder windows;

    /** Makes a binder over rows. {@code clause} is named where an aggregate or a window is refused. */
    ExpressionBinder(Binding binding, Scope scope, Steps steps, String clause) {
        this.binding = binding;
        this.scope = scope;
        this.steps = steps;
        this.clause = clause;
        terms = binding.terms;
        logic = terms.logic;
    }

    ExpressionBinder(Binding binding, Grouping grouping, Steps steps, String clause) {
        this(binding, grouping.scope, steps, clause);
        this.grouping = grouping;
    }

    WindowBinder allowWindows() {
        windows = new WindowBinder(this);
        return windows;
    }

    static boolean isSubquery(Node node) {
        return node.op() == Op.SUBQUERY || node.op() == Op.EXISTS || node.op() == Op.ANY;
    }

    static boolean isAggregate(Node node) {
        if (node.op() != Op.CALL) {
            return node.op() == Op.FILTER || node.op() == Op.ORDERED;
        }
        String name = node.detail(FunctionName.class).name().key();
        return Aggregation.exists(name) || name.equals("grouping");
    }

    static boolean needsMoreThanARow(Node node) {
        return isAggregate(node) || isSubquery(node) || node.op() == Op.OVER;
    }

    /** Whether an expression has an aggregate of a scope's groups. A window's is none, but may contain one. */
    static boolean hasAggregate(Node node, Scope scope) {
        boolean found = isAggregate(node) && scope.ownerOf(node).equals(scope);
        for (Node part : node.op() == Op.OVER
                ? Terms.concat(AggregateCall.of(node.operand(0)).parts(), List.of(node.operand(1)))
                : node.operands()) {
            found = found || hasAggregate(part, scope);
        }
        return found;
    }

    Term condition(Node node) {
        Term term = bind(node);
        return Binding.naming(node, () -> logic.condition(term));
    }

    List<Term> bindAll(List<Node> nodes) {
        List<Term> all = new ArrayList<>();
        for (Node node : nodes) {
            all.add(bind(node));
        }
        return all;
    }

    /** Binds the values of a list in brackets, or one value. */
    List<Term> bindRow(Node node) {
        return bindAll(node.op() == Op.ROW ? node.operands() : List.of(node));
    }

    List<SortKey> bindOrder(List<Node> keys) {
        List<SortKey> order = new ArrayList<>();
        for (Node key : keys) {
            order.add(new SortKey(bind(key.operand(0)), key.detail(Direction.class)));
        }
        return order;
    }

    Term bind(Node node) {
        Term term = bound.get(node);
        if (term == null) {
            term = grouping == null ? null : grouping.keyColumnOf(node);
            term = term == null ? bindAnew(node) : term;
            bound.put(node, term);
        }
        return term;
    }

    private Term bindAnew(Node node) {
        if (isAggregate(node)) {
            return aggregate(node);
        }
        return switch (node.op()) {
            case COLUMN -> column(node);
            case LITERAL -> Binding.naming(node, () -> terms.literal(node.value()));
            case PARAMETER -> bind(binding.parameter(node.detail(Integer.class)));
            case SUBQUERY, EXISTS, ANY -> new SubqueryBinder(this).bind(node);
            case OVER -> window(node);
            case CALL -> call(node);
            case ROW, STAR ->
                throw new IllegalArgumentException(node.brief() + " is not supported here: a single value is needed");
            default -> {
                if (node.operand(0).op() == Op.ROW) {
                    yield rowComparison(node);
                }
                List<Term> operands = bindAll(node.operands());
                yield Binding.naming(node, () -> operate(node, operands));
            }
        };
    }

    private Term column(Node node) {
        if (node.value() instanceof Scope.Column column) {
            return scope.termOf(column);
        }
        ColumnName name = node.detail(ColumnName.class);
        Term term = scope.resolve(name);
        String word = name.table() == null
                        && !name.column().quoted()
                        && name.column().place().offset() >= 0
                ? name.column().key()
                : "";
        if (term == null && !word.equals("current_date") && !word.equals("current_timestamp")) {
            throw scope.missing(name);
        }
        return term == null ? call(Node.call(name.column(), List.of())) : term;
    }

    private Term call(Node node) {
        FunctionName function = node.detail(FunctionName.class);
        if (ErrorBounds.isCall(node)) {
            return bind(ErrorBounds.rewrite(node, scope));
        }
        Call call = binding.call(function.name(), bindAll(node.operands()));
        Optional<Term> term = Binding.naming(node, () -> Optional.ofNullable(binding.functions.bind(call)));
        if (term.isEmpty()) {
            throw function.name()
                    .place()
                    .unsupported("the function '" + function.name() + "'"
                            + (WindowFunctions.exists(call.name) ? " without OVER" : ""));
        } else if (function.distinct() || function.ignoresNulls()) {
            throw function.name().place().refusal("'" + function.name() + "' takes neither DISTINCT nor IGNORE NULLS");
        }
        return term.get();
    }

    private Term aggregate(Node node) {
        Scope owner = scope.ownerOf(node);
        Grouping groups = owner.grouping;
        if (groups == null && !owner.equals(scope)) {
            throw new IllegalArgumentException(
                    node.brief() + " has only columns of the query around it, which must then have GROUP BY");
        } else if (groups == null) {
            throw new IllegalArgumentException(clause + " cannot have an aggregate, as it does in " + node.brief());
        }
        AggregateCall call = AggregateCall.of(node);
        return call.function().name().key().equals("grouping")
                ? groups.absentKeys(call.arguments())
                : call.bind(groups.arguments, groups::aggregate);
    }

    private Term window(Node node) {
        WindowBinder allowed = windows;
        if (allowed == null) {
            throw new IllegalArgumentException("a window function cannot be in "
                    + (clause.equals("SELECT") ? "another" : clause) + ", as in " + node.brief());
        }
        windows = null;
        Term term = allowed.bind(node);
        windows = allowed;
        return term;
    }

    private Term rowComparison(Node node) {
        List<Term> left = bindRow(node.operand(0));
        List<List<Term>> others =
                node.operands().stream().skip(1).map(this::bindRow).toList();
        return Binding.naming(node, () -> switch (node.op()) {
            case EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST, NOT_DISTINCT ->
                logic.compareRows(node.op(), left, others.getFirst(), true);
            case BETWEEN ->
                logic.and(List.of(
                        logic.compareRows(Op.AT_LEAST, left, others.getFirst(), true),
                        logic.compareRows(Op.AT_MOST, left, others.getLast(), true)));
            case IN ->
                logic.junction(
                        true,
                        others.stream()
                                .map(row -> logic.compareRows(Op.EQUAL, left, row, true))
                                .toList());
            default -> throw new IllegalArgumentException("a list in brackets can only be compared with another");
        });
    }

    private Term operate(Node node, List<Term> operands) {
        Op op = node.op();
        Term first = operands.getFirst();
        Term last = operands.getLast();
        return switch (op) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE -> terms.arithmetic.binary(op, first, last);
            case NEGATE -> terms.arithmetic.negate(first);
            case EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST, NOT_DISTINCT -> logic.compare(op, first, last);
            case BETWEEN -> logic.between(first, operands.get(1), last);
            case IN -> logic.in(first, operands.subList(1, operands.size()));
            case LIKE -> logic.like(first, last, LikePattern.NO_ESCAPE);
            case LIKE_ESCAPED -> logic.like(first, operands.get(1), Logic.escapeOf(last));
            case IS_NULL -> logic.isNull(first);
            case IS_NOT_NULL -> logic.isNotNull(first);
            case AND, OR -> logic.junction(op == Op.OR, operands);
            case NOT -> logic.not(first);
            case CASE -> logic.choice(operands);
            case CAST -> terms.casts.cast(first, node.detail(DataType.class));
            case TRY_CAST -> terms.casts.tryCast(first, node.detail(DataType.class));
            case EXTRACT -> terms.times.extract(first, Interval.unit(node.detail(String.class)));
            default -> throw new IllegalStateException(op + " is not an operator of values");
        };
    }
}
