package io.colom.query.bind;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.SharedRows;
import io.colom.query.logical.SortKey;
import io.colom.query.logical.TwoStepAggregates;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The keys of one SELECT's groups, and the aggregates that its clauses have asked for so far. */
final class Grouping {
    /** The names that are left above the grouping. */
    final Scope scope;

    /** Binds the arguments of aggregates. */
    final ExpressionBinder arguments;

    private final Terms terms;
    private final ExpressionBinder keyBinder;
    private final Map<Term, ColumnRef> keys = new LinkedHashMap<>();
    private final Map<Node, ColumnRef> writtenKeys = new HashMap<>();
    private final List<Set<Term>> sets = new ArrayList<>();
    private final Map<List<Object>, Aggregate> aggregates = new LinkedHashMap<>();

    /** Which of the grouping sets a row is of. */
    private final ColumnRef setNumber;

    Grouping(Binding binding, Scope rows, Steps rowSteps, List<List<Node>> groupingSets) {
        terms = binding.terms;
        keyBinder = new ExpressionBinder(binding, rows, rowSteps, "GROUP BY");
        arguments = new ExpressionBinder(binding, rows, rowSteps, "an aggregate");
        setNumber = terms.newColumn("set", DataType.INT);
        for (List<Node> written : groupingSets) {
            Set<Term> set = new LinkedHashSet<>();
            for (Node node : written) {
                Term key = keyBinder.bind(node);
                set.add(key);
                writtenKeys.put(node, keys.computeIfAbsent(key, terms::newColumnFor));
            }
            sets.add(set);
        }
        scope = rows.grouped(this);
    }

    /** Gives what a column of FROM is above the grouping, or refuses one that is not grouped by. */
    Term termOf(Scope.Column column) {
        Term key = keyColumnOf(column.term());
        if (key == null && !(column.term() instanceof Constant)) {
            throw new IllegalArgumentException("column '" + column.name() + "' must be in GROUP BY or in an aggregate");
        }
        return key == null ? column.term() : key;
    }

    @Nullable
    Term keyColumnOf(Term term) {
        return keys.get(term);
    }

    /** Gives the column of the key that an expression is, or null if it is none. */
    @Nullable
    Term keyColumnOf(Node node) {
        Term key = writtenKeys.get(node);
        if (key == null
                && !keys.isEmpty()
                && node.op() != Op.ROW
                && !node.contains(ExpressionBinder::needsMoreThanARow)) {
            Term term = keyBinder.bind(node);
            key = term instanceof Constant ? null : keys.get(term);
        }
        return key != null && sets.size() == 1 && keyBinder.bind(node) instanceof Constant constant ? constant : key;
    }

    Term aggregate(Aggregate.Primitive primitive, List<Term> operands, boolean distinct, List<SortKey> order) {
        return aggregates
                .computeIfAbsent(
                        List.of(primitive, operands, distinct, order),
                        _ -> new Aggregate(
                                primitive,
                                operands,
                                distinct,
                                order,
                                terms.newColumn(Aggregate.nameOf(primitive, operands), primitive.typeOf(operands))))
                .output();
    }

    /** Binds GROUPING: a bit for each of some keys, which is set in the rows that are not grouped by it. */
    Term absentKeys(List<Node> nodes) {
        List<Term> wanted = keyBinder.bindAll(nodes);
        if (wanted.isEmpty() || wanted.size() >= Long.SIZE || !keys.keySet().containsAll(wanted)) {
            throw new IllegalArgumentException("GROUPING takes 1 to 63 keys of GROUP BY");
        }
        long[] masks = new long[sets.size()];
        for (int set = 0; set < masks.length; set++) {
            for (Term key : wanted) {
                masks[set] = 2 * masks[set] + (sets.get(set).contains(key) ? 0 : 1);
            }
        }
        return sets.size() == 1
                ? terms.literal(0L)
                : terms.casts.words(
                        "grouping " + Arrays.toString(masks), setNumber, DataType.LONG, set -> masks[(int) set]);
    }

    /** Gives the groups of some rows. Call it once all aggregates are known. */
    Plan plan(Plan rows) {
        Plan.Group whole = new Plan.Group(
                rows, List.copyOf(keys.keySet()), List.copyOf(keys.values()), List.copyOf(aggregates.values()));
        if (sets.size() == 1) {
            return whole;
        }
        // The keys and the aggregates may use the query around, even if the rows do not.
        if (whole.freeColumns().isEmpty()
                && sets.contains(keys.keySet())
                && whole.aggregates().stream().allMatch(TwoStepAggregates::combines)) {
            // The set of all the keys reads the rows once, and each set combines its groups.
            TwoStepAggregates steps = TwoStepAggregates.of(whole.aggregates(), terms);
            Plan.Group finest = Plan.Group.of(rows, whole.keys(), steps.partials(), terms);
            return unionOfSets(
                    whole,
                    Plan.Group.of(SharedRows.scanOf(finest, terms), finest.keyColumns(), steps.totals(), terms),
                    steps.results());
        }
        Plan input = rows.isQuickToRepeat() || !rows.freeColumns().isEmpty() ? rows : SharedRows.scanOf(rows, terms);
        arguments.binding.countCopies(input, sets.size());
        return unionOfSets(whole, (Plan.Group) whole.mapInputs(_ -> input), outputsOf(whole.aggregates()));
    }

    private static List<Term> outputsOf(List<Aggregate> aggregates) {
        return aggregates.stream().<Term>map(Aggregate::output).toList();
    }

    /**
     * Gives the groups of all sets, under the columns of {@code whole} and the number of their set.
     *
     * @param template what each set computes, with only its own keys. They stand in the order of those of {@code whole}
     * @param results for each aggregate of {@code whole}, a term of the template's
     */
    private Plan unionOfSets(Plan.Group whole, Plan.Group template, List<Term> results) {
        UnaryOperator<Term> inTemplate = terms.substitution(whole.keys(), template.keys());
        List<Plan> branches = new ArrayList<>();
        List<List<Term>> values = new ArrayList<>();
        for (Set<Term> set : sets) {
            List<Term> ownKeys = List.copyOf(set);
            List<Aggregate> own = template.aggregates().stream()
                    .map(aggregate -> aggregate.into(terms.newColumnFor(aggregate.output())))
                    .toList();
            Plan.Group group = Plan.Group.of(template.input(), Terms.map(ownKeys, inTemplate), own, terms);
            List<Term> row = Terms.map(
                    whole.keys(),
                    key -> set.contains(key)
                            ? group.keyColumns().get(ownKeys.indexOf(key))
                            : terms.pool.constant(key.type, null));
            row.addAll(Terms.map(results, terms.substitution(outputsOf(template.aggregates()), outputsOf(own))));
            row.add(terms.literal(branches.size()));
            branches.add(group);
            values.add(row);
        }
        return new Plan.Union(branches, Terms.concat(whole.outputs(), List.of(setNumber)), values);
    }
}
