package io.colom.query.bind;

import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.function.Functions;
import io.colom.query.logical.Plan;
import io.colom.query.logical.QueryPlan;
import io.colom.query.source.PinnedTable;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Select;
import io.colom.query.syntax.Statement;
import io.colom.query.typing.Terms;
import io.colom.query.value.Interval;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a statement's syntax into a plan, and checks its names and types. Whatever is wrong with it is an {@link
 * IllegalArgumentException}.
 */
public final class QueryBinder {
    private final Binding binding;
    private final Terms terms;

    QueryBinder(Binding binding) {
        this.binding = binding;
        terms = binding.terms;
    }

    /**
     * Binds a statement.
     *
     * @param parameters a literal for each of its parameters
     * @param tables finds and pins a stored table
     */
    public static QueryPlan bind(
            Statement statement,
            List<Node> parameters,
            Functions functions,
            Function<Name, PinnedTable> tables,
            Terms terms) {
        Binding binding = new Binding(terms, statement, parameters, functions, tables);
        Bound bound = new QueryBinder(binding).bind(statement.query(), Scope.EMPTY);
        for (Term value : bound.values()) {
            if (value instanceof Constant constant && constant.value instanceof Interval interval) {
                Duration _ = interval.toDuration(); // Refuses months.
            }
        }
        return new QueryPlan(bound.projection(), bound.names(), binding.subqueries);
    }

    Bound bind(Query query, Scope outer) {
        Scope scope = define(query, outer);
        Bound bound = switch (query.body()) {
            case Select select -> new SelectBinder(binding, select, scope).bind(query.orderBy());
            case Query.Nested nested -> sort(bind(nested.query(), scope), query, scope);
            case Query.Values values -> sort(values(values, scope), query, scope);
            case Query.SetOperation operation -> {
                List<Bound> operands = new ArrayList<>();
                for (Query.Body operand : operation.operands()) {
                    operands.add(bind(Query.of(operand), scope));
                }
                binding.countOperator();
                yield sort(SetOperations.combine(operation, operands, terms), query, scope);
            }
        };
        long limit = count("LIMIT", query.limit(), Long.MAX_VALUE);
        long offset = count("OFFSET", query.offset(), 0);
        return limit == Long.MAX_VALUE && offset == 0
                ? bound
                : new Bound(new Plan.Limit(bound.plan(), limit, offset), bound.columns());
    }

    /** Gives the scope that has the tables of a query's WITH. */
    Scope define(Query query, Scope outer) {
        Scope scope = outer;
        Set<String> names = new HashSet<>();
        for (Query.With with : query.with()) {
            if (!names.add(with.name().key())) {
                throw with.name().place().refusal("WITH defines '" + with.name() + "' twice");
            }
            scope = scope.defining(with.name(), new CommonTable(binding, with, scope));
        }
        return scope;
    }

    /** Sorts rows that are not those of a SELECT, as if all their columns were selected. */
    private Bound sort(Bound rows, Query query, Scope scope) {
        if (query.orderBy().isEmpty()) {
            return rows;
        }
        return new SelectBinder(binding, Select.allOf(null), scope, rows.settled(terms)).bind(query.orderBy());
    }

    private long count(String clause, @Nullable Node node, long ifNull) {
        if (node == null) {
            return ifNull;
        }
        if (!node.contains(part -> part.op() == Op.COLUMN || ExpressionBinder.isSubquery(part))
                && new ExpressionBinder(binding, Scope.EMPTY, new Steps(), clause).bind(node)
                        instanceof Constant constant) {
            if (constant.value == null) {
                return ifNull;
            } else if (constant.type.isInteger() && ((Number) constant.value).longValue() >= 0) {
                return ((Number) constant.value).longValue();
            }
        }
        throw new IllegalArgumentException(
                clause + " must be a constant, and a whole number from 0 to " + Long.MAX_VALUE);
    }

    private Bound values(Query.Values values, Scope scope) {
        List<Bound> rows = new ArrayList<>();
        List<String> names = IntStream.range(0, values.rows().getFirst().size())
                .mapToObj(i -> "col" + i)
                .toList();
        boolean areConstant = true;
        for (List<Node> row : values.rows()) {
            if (row.size() != names.size()) {
                throw values.place().refusal("the rows of VALUES must be equally long");
            }
            Steps steps = new Steps();
            List<Term> bound = new ExpressionBinder(binding, scope.inner(List.of()), steps, "VALUES").bindAll(row);
            areConstant &= steps.size() == 0 && Terms.columnsOf(bound).isEmpty();
            rows.add(Bound.of(steps.applyTo(Plan.Values.UNIT), "", names, bound));
        }
        Plan.Union union = SetOperations.unionAll(rows, terms);
        return Bound.of(
                areConstant ? new Plan.Values(union.outputs(), union.values()) : union, "", names, union.outputs());
    }
}
