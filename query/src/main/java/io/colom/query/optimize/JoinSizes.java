package io.colom.query.optimize;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Comparison;
import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Knows how some relations are linked, and estimates the rows of the join of any set of them. Columns that must be
 * equal form a class, so any two relations of a class can be joined, whichever equalities were written.
 */
final class JoinSizes {
    private static final double MOST_ROWS = 1e100;

    private final Estimator estimator;
    private final Terms terms;
    private final List<BitSet> columns = new ArrayList<>();
    private final double[] logRows;
    private final List<List<Member>> classes = new ArrayList<>();
    private final List<Link> links = new ArrayList<>();
    private final List<Member> repeated = new ArrayList<>();
    private final Map<Term, List<Member>> classOf = new HashMap<>();

    /** A column of a class, and the logarithm of the number of its different values. */
    private record Member(ColumnRef column, int relation, double logDistinct) {}

    /** What else changes the size of a join that has all of some relations: a condition, or only a correction. */
    private record Link(@Nullable Term condition, BitSet relations, double logFactor) {}

    JoinSizes(List<Plan> relations, List<Term> conditions, Estimator estimator, Terms terms) {
        this.estimator = estimator;
        this.terms = terms;
        logRows = new double[relations.size()];
        for (Plan relation : relations) {
            logRows[columns.size()] = Math.log(estimator.rows(relation));
            columns.add(relation.columns());
        }
        List<Set<ColumnRef>> equal = new ArrayList<>();
        for (Term condition : conditions) {
            if (condition instanceof Comparison test
                    && test.op == Op.EQUAL
                    && test.left instanceof ColumnRef a
                    && test.right instanceof ColumnRef b
                    && a.type.equals(b.type)) {
                Set<ColumnRef> merged = new LinkedHashSet<>(List.of(a, b));
                Predicate<Set<ColumnRef>> overlaps = known -> known.contains(a) || known.contains(b);
                equal.stream().filter(overlaps).forEach(merged::addAll);
                equal.removeIf(overlaps);
                equal.add(merged);
            } else {
                links.add(new Link(condition, relationsOf(condition), Math.log(estimator.selectivity(condition))));
            }
        }
        equal.forEach(this::addClass);
        correctCompositeKeys(relations);
    }

    private BitSet relationsOf(Term term) {
        BitSet relations = new BitSet();
        for (int i = 0; i < columns.size(); i++) {
            relations.set(i, term.usesAny(columns.get(i)));
        }
        return relations;
    }

    /** A column that is joined with a table's whole key is taken to have that table's values, so it needs no sample. */
    private void addClass(Set<ColumnRef> equal) {
        double most = Double.POSITIVE_INFINITY;
        for (ColumnRef column : equal) {
            most = estimator.isWholeKey(column) ? Math.min(most, estimator.distinct(column)) : most;
        }
        Map<Integer, Member> byRelation = new TreeMap<>();
        List<Member> members = new ArrayList<>();
        for (ColumnRef column : equal) {
            double distinct = estimator.isWholeKey(column) || Double.isInfinite(most)
                    ? estimator.distinct(column)
                    : Math.min(most, estimator.mostDistinct(column));
            Member member = new Member(column, relationsOf(column).nextSetBit(0), Math.log(distinct));
            classOf.put(column, members);
            if (byRelation.putIfAbsent(member.relation, member) != null) {
                repeated.add(member);
            }
        }
        members.addAll(byRelation.values());
        classes.add(members);
    }

    /** The columns of a composite key are not independent: they have no more combinations than their table has rows. */
    private void correctCompositeKeys(List<Plan> relations) {
        Map<BitSet, double[]> sumAndMost = new LinkedHashMap<>();
        for (List<Member> members : classes) {
            for (int i = 0; i < members.size(); i++) {
                for (Member other : members.subList(0, i)) {
                    BitSet pair = new BitSet();
                    pair.set(members.get(i).relation);
                    pair.set(other.relation);
                    double[] logs = sumAndMost.computeIfAbsent(pair, _ -> new double[2]);
                    double distinct = Math.max(members.get(i).logDistinct, other.logDistinct);
                    logs[0] += distinct;
                    logs[1] = Math.max(logs[1], distinct);
                }
            }
        }
        sumAndMost.forEach((pair, logs) -> {
            double smaller = Math.min(
                    estimator.unfilteredRows(relations.get(pair.nextSetBit(0))),
                    estimator.unfilteredRows(relations.get(pair.length() - 1)));
            double excess = logs[0] - Math.max(logs[1], Math.log(smaller));
            if (excess > 0) {
                links.add(new Link(null, pair, excess));
            }
        });
    }

    double rows(BitSet relations) {
        double log = 0;
        for (int i = relations.nextSetBit(0); i >= 0; i = relations.nextSetBit(i + 1)) {
            log += logRows[i];
        }
        for (List<Member> members : classes) {
            double least = Double.POSITIVE_INFINITY;
            for (Member member : members) {
                if (relations.get(member.relation)) {
                    log -= member.logDistinct;
                    least = Math.min(least, member.logDistinct);
                }
            }
            log += Double.isFinite(least) ? least : 0;
        }
        for (Link link : links) {
            log += covers(relations, link.relations) ? link.logFactor : 0;
        }
        return Math.clamp(Math.exp(log), 1, MOST_ROWS);
    }

    private static boolean covers(BitSet all, BitSet some) {
        int missing = some.nextSetBit(0);
        while (missing >= 0 && all.get(missing)) {
            missing = some.nextSetBit(missing + 1);
        }
        return missing < 0;
    }

    /** The relations that an equality links with any of some. */
    BitSet neighboursOf(BitSet relations) {
        BitSet neighbours = new BitSet();
        for (List<Member> members : classes) {
            for (int i = 0, count = memberIn(members, relations) == null ? 0 : members.size(); i < count; i++) {
                neighbours.set(members.get(i).relation);
            }
        }
        for (Link link : links) {
            if (link.condition instanceof Comparison test
                    && test.isEquality()
                    && link.relations.intersects(relations)) {
                neighbours.or(link.relations);
            }
        }
        return neighbours;
    }

    private static @Nullable Member memberIn(List<Member> members, BitSet relations) {
        for (Member member : members) {
            if (relations.get(member.relation)) {
                return member;
            }
        }
        return null;
    }

    /** The equalities among one relation's own columns, where a class has several of them. */
    List<Term> equalitiesWithin(int relation) {
        List<Term> equalities = new ArrayList<>();
        for (Member member : repeated) {
            if (member.relation == relation) {
                Member first = memberIn(Objects.requireNonNull(classOf.get(member.column)), relationsOf(member.column));
                equalities.add(terms.logic.compare(Op.EQUAL, Objects.requireNonNull(first).column, member.column));
            }
        }
        return equalities;
    }

    /** The conditions that the join of two sets of relations is the first to be able to test. */
    List<Term> conditionsBetween(BitSet left, BitSet right) {
        List<Term> conditions = new ArrayList<>();
        for (List<Member> members : classes) {
            Member first = memberIn(members, left);
            Member second = memberIn(members, right);
            if (first != null && second != null) {
                conditions.add(terms.logic.compare(Op.EQUAL, first.column, second.column));
            }
        }
        BitSet both = (BitSet) left.clone();
        both.or(right);
        for (Link link : links) {
            if (link.condition != null
                    && covers(both, link.relations)
                    && link.relations.intersects(left)
                    && link.relations.intersects(right)) {
                conditions.add(link.condition);
            }
        }
        return conditions;
    }
}
