package io.colom.query.optimize;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Junction;
import io.colom.query.expr.Term;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Takes conditions apart into the smallest ones whose AND they are, and reasons about those. */
final class Conjuncts {
    private Conjuncts() {}

    /** Lists the conjuncts of some conditions. What all branches of an OR have in common is one by itself. */
    static List<Term> of(Collection<Term> conditions, Terms terms) {
        Set<Term> flat = new LinkedHashSet<>();
        for (Term condition : conditions) {
            Terms.addConjuncts(condition, flat);
        }
        List<Term> conjuncts = new ArrayList<>();
        for (Term conjunct : flat) {
            List<Set<Term>> branches = branchesOf(conjunct);
            Set<Term> common = new LinkedHashSet<>(branches.getFirst());
            branches.forEach(common::retainAll);
            if (branches.size() == 1 || common.isEmpty()) {
                conjuncts.add(conjunct);
                continue;
            }
            conjuncts.addAll(common);
            branches.forEach(branch -> branch.removeAll(common));
            if (branches.stream().noneMatch(Set::isEmpty)) {
                conjuncts.add(anyOf(branches, terms));
            }
        }
        return conjuncts;
    }

    private static List<Set<Term>> branchesOf(Term condition) {
        List<Set<Term>> branches = new ArrayList<>();
        for (Term branch :
                condition instanceof Junction junction && junction.isOr ? junction.operands() : List.of(condition)) {
            branches.add(new LinkedHashSet<>());
            Terms.addConjuncts(branch, branches.getLast());
        }
        return branches;
    }

    private static Term anyOf(List<? extends Collection<Term>> branches, Terms terms) {
        return terms.logic.junction(
                true,
                branches.stream()
                        .map(branch -> terms.logic.and(List.copyOf(branch)))
                        .toList());
    }

    /**
     * Gives what conditions on several relations imply for the columns of one: an OR, each of whose branches limits
     * them.
     */
    static List<Term> implied(Collection<Term> conditions, BitSet columns, Terms terms) {
        List<Term> implied = new ArrayList<>();
        for (Term condition : conditions) {
            if (condition instanceof Junction && condition.usesAny(columns)) {
                List<List<Term>> branches = branchesOf(condition).stream()
                        .map(branch -> Optimizer.take(branch, columns))
                        .toList();
                if (branches.stream().noneMatch(List::isEmpty)) {
                    implied.add(anyOf(branches, terms));
                }
            }
        }
        return implied;
    }

    /** Whether some condition cannot be true in a row where all of some columns are null. */
    static boolean rejectNulls(Collection<Term> conditions, BitSet columns, Terms terms) {
        Map<Term, Term> nulls = new HashMap<>();
        for (ColumnRef column : terms.pool.columns(columns)) {
            nulls.put(column, terms.pool.constant(column.type, null));
        }
        UnaryOperator<Term> withNulls = terms.substitution(nulls);
        return conditions.stream()
                .anyMatch(condition -> condition.usesAny(columns) && isNeverTrue(withNulls.apply(condition)));
    }

    private static boolean isNeverTrue(Term condition) {
        if (condition instanceof Junction junction) {
            return junction.isOr
                    ? junction.operands().stream().allMatch(Conjuncts::isNeverTrue)
                    : junction.operands().stream().anyMatch(Conjuncts::isNeverTrue);
        }
        return condition instanceof Constant constant && !Objects.equals(constant.value, true);
    }
}
