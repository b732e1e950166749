package io.colom.query.optimize;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.HopStart;
import io.colom.query.expr.Membership;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.TwoStepAggregates;
import io.colom.query.typing.Terms;
import io.colom.query.value.Ranges;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Optimizes hopping windows, which are bound as a series that repeats each row for each of its windows. Filters and
 * aggregates move below the series, where they work on the encoded times, as in TerseCades.
 */
final class Panes {
    private Panes() {}

    /** Gives the conditions on the rows' times that follow from some on the windows of a series. */
    static List<Term> implied(Plan.Series series, List<Term> filters, Terms terms) {
        List<Term> implied = new ArrayList<>();
        for (Term filter : filters) {
            // Making the test anew turns one of a window's end into one of its start.
            if (filter instanceof Membership written
                    && terms.logic.member(written.operand(), written.ranges) instanceof Membership test
                    && test.operand() instanceof HopStart start
                    && start.number().equals(series.index())) {
                implied.add(terms.logic.member(start.pane(), covered(test.ranges.hull(), start)));
            }
        }
        return implied;
    }

    /** Gives a range of the moments in all the windows whose starts lie in a range. */
    private static Ranges covered(Ranges starts, HopStart start) {
        byte[] end = starts.count() == 0 ? null : starts.end(0);
        if (end == null) {
            return starts;
        }
        try {
            return Ranges.ofWords(Ranges.wordAt(starts.start(0)), start.windows.end(Ranges.wordAt(end) - 1) - 1);
        } catch (ArithmeticException _) {
            return Ranges.of(starts.start(0), null);
        }
    }

    /**
     * Rewrites a grouping by hopping windows so that it aggregates each pane once, and repeats only the panes' results.
     * Any other grouping stays as it is.
     */
    static Plan aggregateFirst(Plan.Group group, Terms terms) {
        List<Term> conditions = group.input() instanceof Plan.Filter filter ? filter.conditions() : List.of();
        Plan rows = group.input() instanceof Plan.Filter filter ? filter.input() : group.input();
        if (!(rows instanceof Plan.Series series)) {
            return group;
        }
        BitSet number = series.index().columns();
        List<Term> above = Terms.concat(group.keys(), conditions);
        Term pane = paneOf(above, series.index(), new HashSet<>());
        // A pane that is a column has been aggregated already.
        if (pane == null
                || pane instanceof ColumnRef
                || !group.aggregates().stream()
                        .allMatch(aggregate -> TwoStepAggregates.combines(aggregate)
                                && !Terms.columnsOf(aggregate.operands()).intersects(number))) {
            return group;
        }
        Set<Term> keys = new LinkedHashSet<>(List.of(pane));
        group.keys().stream().filter(key -> !key.usesAny(number)).forEach(keys::add);
        TwoStepAggregates steps = TwoStepAggregates.of(group.aggregates(), terms);
        Plan.Group panes = Plan.Group.of(series.input(), List.copyOf(keys), steps.partials(), terms);
        UnaryOperator<Term> ofPane = terms.substitution(panes.keys().subList(0, 1), panes.keyColumns());
        UnaryOperator<Term> ofKeys = terms.substitution(panes.keys(), panes.keyColumns());
        Plan windows = new Plan.Group(
                new Plan.Series(panes, ofPane.apply(series.count()), series.index())
                        .where(Terms.map(conditions, ofPane)),
                Terms.map(group.keys(), key -> (key.usesAny(number) ? ofPane : ofKeys).apply(key)),
                group.keyColumns(),
                steps.totals());
        if (!usesOnlyItsInputs(windows, panes)) {
            return group;
        }
        return new Plan.Project(
                windows, group.aggregates().stream().map(Aggregate::output).toList(), steps.results());
    }

    /** Whether the operators from {@code top} down to {@code panes} use no column that the panes have hidden. */
    private static boolean usesOnlyItsInputs(Plan top, Plan.Group panes) {
        if (top.equals(panes)) {
            return true;
        }
        Plan input = top.inputs().getFirst();
        BitSet available = input.columns();
        return top.terms().stream().allMatch(term -> term.usesOnly(available)) && usesOnlyItsInputs(input, panes);
    }

    /** Finds in some terms the pane of the windows that a column numbers. */
    private static @Nullable Term paneOf(List<Term> some, ColumnRef number, Set<Term> seen) {
        for (Term term : some) {
            if (term instanceof HopStart start && start.number().equals(number)) {
                return start.pane();
            }
            Term pane = seen.add(term) ? paneOf(term.operands(), number, seen) : null;
            if (pane != null) {
                return pane;
            }
        }
        return null;
    }
}
