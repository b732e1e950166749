package io.colom.query.bind;

import io.colom.query.expr.Term;
import io.colom.query.function.Call;
import io.colom.query.function.Functions;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.source.PinnedTable;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Statement;
import io.colom.query.typing.Terms;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** What all parts of one statement share while they are bound. */
final class Binding {
    final Terms terms;
    final Statement statement;
    final Functions functions;
    final Function<Name, PinnedTable> tables;

    /** The subqueries that use no row of a query around them, and so can run first. */
    final List<Projection> subqueries = new ArrayList<>();

    /** Whether the step of a recursive table is being bound, in which nothing can run first or be shared. */
    boolean isInRecursion;

    private static final int MAX_OPERATORS = 150;
    private static final int MAX_COPIED_OPERATORS = 10_000;

    private final List<Node> parameters;
    private final Instant now = Instant.now().truncatedTo(ChronoUnit.MICROS);
    private final Set<List<Object>> passes = new HashSet<>();
    private int operators;
    private int copiedOperators;

    Binding(
            Terms terms,
            Statement statement,
            List<Node> parameters,
            Functions functions,
            Function<Name, PinnedTable> tables) {
        this.terms = terms;
        this.statement = statement;
        this.parameters = parameters;
        this.functions = functions;
        this.tables = tables;
    }

    Node parameter(int index) {
        return parameters.get(index);
    }

    Call call(Name function, List<Term> arguments) {
        return new Call(function.key(), arguments, terms, now);
    }

    /** Counts something that makes the plan deeper. The limit bounds the recursion of whoever walks the plan. */
    void countOperator() {
        if (++operators > MAX_OPERATORS) {
            throw new IllegalArgumentException(
                    "a query may have at most " + MAX_OPERATORS + " tables, subqueries and windows");
        }
    }

    /** Counts the operators of a plan that is run several times. Nested grouping sets would multiply without end. */
    void countCopies(Plan plan, int copies) {
        copiedOperators += copies;
        if (copiedOperators > MAX_COPIED_OPERATORS) {
            throw new IllegalArgumentException(
                    "the query's grouping sets need more than " + MAX_COPIED_OPERATORS + " operators");
        }
        plan.inputs().forEach(input -> countCopies(input, copies));
    }

    /** Counts the pass that an aggregate needs over the frames of a window, unless a like one has asked for it. */
    void countPass(Aggregate aggregate, List<?> frames) {
        if (passes.add(List.of(frames, aggregate.values(), aggregate.order()))) {
            operators += 2; // It sorts, joins and groups, and takes the stack of three operators.
            countOperator();
        }
    }

    /** Runs a step of binding, and has its refusal name the expression. */
    static <T> T naming(Node node, Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("in " + node.brief() + ": " + e.getMessage(), e);
        }
    }
}
