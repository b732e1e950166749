package io.colom.query.logical;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.source.PinnedTable;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A tree of relational operators. Terms name columns by their ids, never by position, so a subtree can be moved without
 * renumbering. Plans are immutable and are told apart by identity.
 */
public sealed interface Plan {
    /** Makes the same operator with each of its inputs and of its own terms changed. */
    Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms);

    /** The columns that this operator itself brings into being. */
    default List<ColumnRef> outputs() {
        return List.of();
    }

    /** The inputs whose columns pass through this operator. */
    default List<Plan> visibleInputs() {
        return inputs();
    }

    default List<Plan> inputs() {
        List<Plan> found = new ArrayList<>();
        Plan _ = mapInputs(input -> {
            found.add(input);
            return input;
        });
        return found;
    }

    default List<Term> terms() {
        List<Term> found = new ArrayList<>();
        Plan _ = map(UnaryOperator.identity(), term -> {
            found.add(term);
            return term;
        });
        return found;
    }

    default Plan mapInputs(UnaryOperator<Plan> change) {
        return map(change, UnaryOperator.identity());
    }

    /** Changes every term of the whole tree. */
    default Plan mapAllTerms(UnaryOperator<Term> change) {
        return map(input -> input.mapAllTerms(change), change);
    }

    /** The ids of the columns that terms above this operator may use, in a new set. */
    default BitSet columns() {
        BitSet columns = Terms.columnsOf(outputs());
        for (Plan input : visibleInputs()) {
            columns.or(input.columns());
        }
        return columns;
    }

    /** The ids of the columns that the tree uses but does not make: those of the query around a subquery. */
    default BitSet freeColumns() {
        BitSet used = new BitSet();
        BitSet made = new BitSet();
        addColumns(used, made);
        used.andNot(made);
        return used;
    }

    /** Adds to two sets the columns that the tree's terms use, and those that its operators make. */
    default void addColumns(BitSet used, BitSet made) {
        used.or(Terms.columnsOf(terms()));
        made.or(Terms.columnsOf(outputs()));
        for (Plan input : inputs()) {
            input.addColumns(used, made);
        }
    }

    /** Whether the tree scans some shared rows, be it by way of others. */
    default boolean reads(SharedRows rows) {
        return (this instanceof SharedScan scan
                        && (scan.rows.equals(rows)
                                || scan.rows.definition.plan().reads(rows)))
                || inputs().stream().anyMatch(input -> input.reads(rows));
    }

    /** Whether the tree is as quick to run again as its rows are to keep. */
    default boolean isQuickToRepeat() {
        return this instanceof Scan
                || this instanceof SharedScan
                || (this instanceof Filter filter && filter.input.isQuickToRepeat());
    }

    /** Keeps the rows for which all the conditions are true. */
    default Plan where(Collection<Term> conditions) {
        return conditions.isEmpty() ? this : new Filter(this, List.copyOf(conditions));
    }

    /** The rows of a stored table that pass some filters. */
    record Scan(PinnedTable table, List<ColumnRef> outputs, List<Term> filters) implements Plan {
        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            return new Scan(table, outputs, Terms.map(filters, terms));
        }
    }

    /** The rows of a {@link SharedRows}, under columns of this scan's own. */
    record SharedScan(SharedRows rows, List<ColumnRef> outputs) implements Plan {
        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            return this;
        }
    }

    /** Rows of terms that use no column. */
    record Values(List<ColumnRef> outputs, List<List<Term>> rows) implements Plan {
        /** One row of no columns. */
        public static final Plan UNIT = new Values(List.of(), List.of(List.of()));

        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            return new Values(outputs, mapRows(rows, terms));
        }
    }

    /** The rows for which all the conditions are true. */
    record Filter(Plan input, List<Term> conditions) implements Plan {
        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            return new Filter(inputs.apply(input), Terms.map(conditions, terms));
        }
    }

    /** Adds computed columns to those of the input. */
    record Project(Plan input, List<ColumnRef> outputs, List<Term> values) implements Plan {
        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            return new Project(inputs.apply(input), outputs, Terms.map(values, terms));
        }
    }

    /** Repeats each row {@code count} times, and numbers the copies from zero. */
    record Series(Plan input, Term count, ColumnRef index) implements Plan {
        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            return new Series(inputs.apply(input), terms.apply(count), index);
        }

        @Override
        public List<ColumnRef> outputs() {
            return List.of(index);
        }
    }

    /** What a join makes of the pairs of rows that match. */
    enum JoinKind {
        INNER,
        LEFT,
        FULL,
        SEMI,
        ANTI,
        /** Each left row once, with a column that says whether it has a match. */
        MARK;

        public boolean givesPairs() {
            return this == INNER || this == LEFT || this == FULL;
        }
    }

    /**
     * A join. Until it is decorrelated, the right input may use the columns of the left.
     *
     * @param test of a MARK join, a further condition whose nulls make the mark null where no pair makes it true
     */
    record Join(
            JoinKind kind,
            Plan left,
            Plan right,
            List<Term> conditions,
            @Nullable ColumnRef mark,
            @Nullable Term test) implements Plan {
        public Join(JoinKind kind, Plan left, Plan right, List<Term> conditions) {
            this(kind, left, right, conditions, null, null);
        }

        public Join with(Plan newLeft, Plan newRight, List<Term> newConditions) {
            return new Join(kind, newLeft, newRight, newConditions, mark, test);
        }

        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            return new Join(
                    kind,
                    inputs.apply(left),
                    inputs.apply(right),
                    Terms.map(conditions, terms),
                    mark,
                    test == null ? null : terms.apply(test));
        }

        @Override
        public List<ColumnRef> outputs() {
            return mark == null ? List.of() : List.of(mark);
        }

        @Override
        public List<Plan> visibleInputs() {
            return kind.givesPairs() ? List.of(left, right) : List.of(left);
        }
    }

    /** One row for each different value of the keys. Without keys there is exactly one, even for no input. */
    record Group(Plan input, List<Term> keys, List<ColumnRef> keyColumns, List<Aggregate> aggregates) implements Plan {
        /** Groups by some terms, and makes a column for each. */
        public static Group of(Plan input, List<? extends Term> keys, List<Aggregate> aggregates, Terms terms) {
            return new Group(input, List.copyOf(keys), terms.newColumnsFor(keys), aggregates);
        }

        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            List<Aggregate> changed = new ArrayList<>();
            for (Aggregate aggregate : aggregates) {
                changed.add(aggregate.map(terms));
            }
            return new Group(inputs.apply(input), Terms.map(keys, terms), keyColumns, changed);
        }

        @Override
        public List<ColumnRef> outputs() {
            List<ColumnRef> outputs = new ArrayList<>(keyColumns);
            for (Aggregate aggregate : aggregates) {
                outputs.add(aggregate.output());
            }
            return outputs;
        }

        @Override
        public List<Plan> visibleInputs() {
            return List.of();
        }
    }

    /** Adds the results of window functions that share their partitions and order. */
    record Window(Plan input, List<Term> partition, List<SortKey> order, List<WindowCall> calls) implements Plan {
        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            return new Window(
                    inputs.apply(input),
                    Terms.map(partition, terms),
                    SortKey.map(order, terms),
                    calls.stream().map(call -> call.map(terms)).toList());
        }

        @Override
        public List<ColumnRef> outputs() {
            return calls.stream().map(WindowCall::output).toList();
        }
    }

    /** The rows in an order. */
    record Sort(Plan input, List<SortKey> order) implements Plan {
        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            return new Sort(inputs.apply(input), SortKey.map(order, terms));
        }
    }

    /** At most {@code limit} rows, after the first {@code offset}. */
    record Limit(Plan input, long limit, long offset) implements Plan {
        /** How many of the input's first rows matter. */
        public long end() {
            return limit + Math.min(offset, Long.MAX_VALUE - limit);
        }

        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            return new Limit(inputs.apply(input), limit, offset);
        }
    }

    /** The rows of all branches. {@code values} has, for each branch, a term for each output. */
    record Union(List<Plan> branches, List<ColumnRef> outputs, List<List<Term>> values) implements Plan {
        @Override
        public Plan map(UnaryOperator<Plan> inputs, UnaryOperator<Term> terms) {
            List<Plan> changed = new ArrayList<>(branches);
            changed.replaceAll(inputs);
            return new Union(changed, outputs, mapRows(values, terms));
        }

        @Override
        public List<Plan> visibleInputs() {
            return List.of();
        }
    }

    private static List<List<Term>> mapRows(List<List<Term>> rows, UnaryOperator<Term> change) {
        List<List<Term>> changed = new ArrayList<>();
        for (List<Term> row : rows) {
            changed.add(Terms.map(row, change));
        }
        return changed;
    }
}
