package io.colom.query.optimize;

import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Chooses the order of inner joins that makes the fewest rows in all. With few relations it tries every order. With
 * more, it first joins the pairs that give the least, until few are left.
 */
final class JoinOrder {
    private static final int MOST_TRIED = 9;

    /** What a row costs to put in a hash table, and to look up in one, where making a row of the result costs one. */
    private static final double BUILD_COST = 2;

    private static final double PROBE_COST = 0.1;

    private final JoinSizes sizes;
    private final Estimator estimator;
    private final List<Part> parts = new ArrayList<>();

    /** Some relations, joined. */
    private record Part(Plan plan, BitSet relations) {}

    JoinOrder(List<Plan> relations, List<Term> conditions, Estimator estimator, Terms terms) {
        this.estimator = estimator;
        sizes = new JoinSizes(relations, conditions, estimator, terms);
        for (Plan relation : relations) {
            BitSet own = new BitSet();
            own.set(parts.size());
            parts.add(new Part(relation.where(sizes.equalitiesWithin(parts.size())), own));
        }
    }

    Plan plan() {
        while (parts.size() > MOST_TRIED) {
            joinSmallestPair();
        }
        return build((1 << parts.size()) - 1, bestSplits()).plan;
    }

    private void joinSmallestPair() {
        int first = 0;
        int second = 1;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < parts.size(); i++) {
            BitSet neighbours = sizes.neighboursOf(parts.get(i).relations);
            for (int j = i + 1; j < parts.size(); j++) {
                if (neighbours.intersects(parts.get(j).relations)) {
                    double rows = sizes.rows(union(parts.get(i).relations, parts.get(j).relations));
                    if (rows < least) {
                        least = rows;
                        first = i;
                        second = j;
                    }
                }
            }
        }
        Part other = parts.remove(second);
        parts.set(first, join(parts.get(first), other));
    }

    /** Finds for each set of parts, as a mask, the one side of its cheapest join. */
    private int[] bestSplits() {
        int sets = 1 << parts.size();
        int[] splits = new int[sets];
        int[] neighbours = new int[sets];
        double[] rows = new double[sets];
        double[] costs = new double[sets];
        BitSet[] relations = new BitSet[sets];
        for (int set = 1; set < sets; set++) {
            int lowest = set & -set;
            boolean isOne = set == lowest;
            relations[set] = isOne
                    ? parts.get(Integer.numberOfTrailingZeros(set)).relations
                    : union(relations[lowest], relations[set ^ lowest]);
            neighbours[set] =
                    isOne ? maskOf(sizes.neighboursOf(relations[set])) : neighbours[lowest] | neighbours[set ^ lowest];
            rows[set] = sizes.rows(relations[set]);
            for (int left = (set - 1) & set; left > 0; left = (left - 1) & set) {
                int right = set ^ left;
                if ((left & lowest) != 0) {
                    double work = (neighbours[left] & right) == 0 ? rows[left] * rows[right] : rows[set];
                    double cost = costs[left]
                            + costs[right]
                            + work
                            + BUILD_COST * Math.min(rows[left], rows[right])
                            + PROBE_COST * Math.max(rows[left], rows[right]);
                    if (splits[set] == 0 || cost < costs[set]) {
                        costs[set] = cost;
                        splits[set] = left;
                    }
                }
            }
        }
        return splits;
    }

    private int maskOf(BitSet relations) {
        int mask = 0;
        for (int i = 0; i < parts.size(); i++) {
            mask |= parts.get(i).relations.intersects(relations) ? 1 << i : 0;
        }
        return mask;
    }

    private Part build(int set, int[] splits) {
        return splits[set] == 0
                ? parts.get(Integer.numberOfTrailingZeros(set))
                : join(build(splits[set], splits), build(set ^ splits[set], splits));
    }

    private Part join(Part left, Part right) {
        BitSet both = union(left.relations, right.relations);
        Plan plan = new Plan.Join(
                Plan.JoinKind.INNER, left.plan, right.plan, sizes.conditionsBetween(left.relations, right.relations));
        estimator.note(plan, sizes.rows(both));
        return new Part(plan, both);
    }

    private static BitSet union(BitSet first, BitSet second) {
        BitSet both = (BitSet) first.clone();
        both.or(second);
        return both;
    }
}
