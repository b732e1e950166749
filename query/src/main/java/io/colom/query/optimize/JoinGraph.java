package io.colom.query.optimize;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A tree of inner joins, filters and projections, flattened into the relations that it joins and the conditions among
 * them. Outer joins whose added rows a condition would drop become inner ones on the way.
 */
final class JoinGraph {
    private final Optimizer optimizer;
    private final Terms terms;
    private final List<Plan> relations = new ArrayList<>();

    /** The semi and anti joins, which filter as conditions do. Their left inputs mean nothing. */
    private final List<Plan.Join> tests = new ArrayList<>();

    /** The projections, outermost first. They are put back on top, and no condition uses their columns any longer. */
    private final List<Plan.Project> projections = new ArrayList<>();

    private List<Term> conditions;

    JoinGraph(Optimizer optimizer, Plan plan, List<Term> filters) {
        this.optimizer = optimizer;
        terms = optimizer.terms;
        conditions = Conjuncts.of(filters, terms);
        collect(plan);
    }

    private void collect(Plan plan) {
        if (plan instanceof Plan.Filter filter) {
            conditions.addAll(0, Conjuncts.of(filter.conditions(), terms));
            collect(filter.input());
        } else if (plan instanceof Plan.Project project) {
            UnaryOperator<Term> inline = terms.substitution(project.outputs(), project.values());
            conditions = Conjuncts.of(Terms.map(conditions, inline), terms);
            tests.replaceAll(test -> test.with(test.left(), test.right(), Terms.map(test.conditions(), inline)));
            projections.add(project);
            collect(project.input());
        } else if (plan instanceof Plan.Join join) {
            collectJoin(join);
        } else {
            relations.add(plan);
        }
    }

    private void collectJoin(Plan.Join join) {
        Plan simpler = simplify(join);
        if (simpler != null) {
            collect(simpler);
        } else if (join.kind() == Plan.JoinKind.INNER) {
            conditions.addAll(Conjuncts.of(join.conditions(), terms));
            collect(join.left());
            collect(join.right());
        } else if (join.kind() == Plan.JoinKind.SEMI || join.kind() == Plan.JoinKind.ANTI) {
            tests.addFirst(join);
            collect(join.left());
        } else {
            relations.add(join);
        }
    }

    /** Gives a simpler join that the conditions cannot tell from this one, or null. */
    private @Nullable Plan simplify(Plan.Join join) {
        Plan.JoinKind kind = join.kind();
        ColumnRef mark = join.mark();
        if (mark != null) {
            boolean isSemi = conditions.contains(mark);
            if (!isSemi && (join.test() != null || !conditions.contains(terms.logic.not(mark)))) {
                return null;
            }
            List<Term> all =
                    join.test() == null ? join.conditions() : Terms.concat(join.conditions(), List.of(join.test()));
            return new Plan.Project(
                    new Plan.Join(isSemi ? Plan.JoinKind.SEMI : Plan.JoinKind.ANTI, join.left(), join.right(), all),
                    List.of(mark),
                    List.of(terms.literal(isSemi)));
        } else if (kind == Plan.JoinKind.FULL
                && Conjuncts.rejectNulls(conditions, join.left().columns(), terms)) {
            return new Plan.Join(Plan.JoinKind.LEFT, join.left(), join.right(), join.conditions());
        } else if ((kind == Plan.JoinKind.FULL || kind == Plan.JoinKind.LEFT)
                && Conjuncts.rejectNulls(conditions, join.right().columns(), terms)) {
            return new Plan.Join(
                    kind == Plan.JoinKind.FULL ? Plan.JoinKind.LEFT : Plan.JoinKind.INNER,
                    join.right(),
                    join.left(),
                    join.conditions());
        }
        return null;
    }

    Plan plan() {
        tests.replaceAll(test -> optimizeRight(test, test.left()));
        List<Plan> planned = new ArrayList<>();
        for (Plan relation : relations) {
            BitSet columns = relation.columns();
            List<Term> own = Optimizer.take(conditions, columns);
            own.addAll(Conjuncts.implied(conditions, columns, terms));
            Plan filtered =
                    relation instanceof Plan.Join outer ? optimizeOuter(outer, own) : optimizer.push(relation, own);
            planned.add(relations.size() == 1 ? filtered : withSmallTests(filtered, columns));
        }
        Plan plan = planned.size() == 1
                ? planned.getFirst()
                : new JoinOrder(planned, conditions, optimizer.estimator, terms).plan();
        for (Plan.Join test : tests) {
            plan = test.with(plan, test.right(), test.conditions());
        }
        for (Plan.Project project : projections.reversed()) {
            plan = new Plan.Project(plan, project.outputs(), project.values());
        }
        return plan;
    }

    /**
     * Applies to a relation at once those of its semi and anti joins whose other side is much smaller. The others wait
     * until all relations are joined, when fewer rows may be left to filter the other side's scan with.
     */
    private Plan withSmallTests(Plan relation, BitSet columns) {
        Plan plan = relation;
        for (Iterator<Plan.Join> all = tests.iterator(); all.hasNext(); ) {
            Plan.Join test = all.next();
            BitSet needed = Terms.columnsOf(test.conditions());
            needed.andNot(test.right().columns());
            needed.andNot(columns);
            if (needed.isEmpty() && 2 * optimizer.estimator.rows(test.right()) < optimizer.estimator.rows(plan)) {
                plan = test.with(plan, test.right(), test.conditions());
                all.remove();
            }
        }
        return plan;
    }

    private Plan optimizeOuter(Plan.Join join, List<Term> filters) {
        if (join.kind() == Plan.JoinKind.FULL) {
            return join.with(
                            optimizer.push(join.left(), List.of()),
                            optimizer.push(join.right(), List.of()),
                            Conjuncts.of(join.conditions(), terms))
                    .where(filters);
        }
        Plan left =
                optimizer.push(join.left(), Optimizer.take(filters, join.left().columns()));
        return optimizeRight(join, left).where(filters);
    }

    /**
     * Optimizes the right input of a join that keeps no unmatched row of it, under the conditions that are only its.
     */
    private Plan.Join optimizeRight(Plan.Join join, Plan left) {
        List<Term> between = Conjuncts.of(join.conditions(), terms);
        Plan right = optimizer.push(
                join.right(), Optimizer.take(between, join.right().columns()));
        return join.with(left, right, between);
    }
}
