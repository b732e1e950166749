package io.colom.query.logical;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Constant;
import io.colom.query.expr.IsNull;
import io.colom.query.expr.Junction;
import io.colom.query.expr.Like;
import io.colom.query.expr.Membership;
import io.colom.query.expr.Not;
import io.colom.query.expr.Term;
import io.colom.query.value.Ranges;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A scan's filter in normal form. NOT has been pushed down to the leaves, so a leaf that is null simply drops the
 * row; and the sets of values that an AND or OR gives for one column have been combined into one.
 */
public sealed interface Condition {
    static Condition always() {
        return new All(List.of());
    }

    static Condition never() {
        return new Any(List.of());
    }

    /** Keeps the rows whose value is in a set, and those where it is null if {@code nulls} is true. */
    record OnColumn(ColumnRef column, Ranges ranges, boolean nulls) implements Condition {}

    /** Keeps the rows for which a boolean term equals {@code wanted}, and so is not null. */
    record Computed(Term term, boolean wanted) implements Condition {}

    /** The AND of conditions, with the cheap {@link OnColumn} ones first. */
    record All(List<Condition> parts) implements Condition {}

    /** The OR of conditions, with the cheap {@link OnColumn} ones first. */
    record Any(List<Condition> parts) implements Condition {}

    /** Gives the AND of some terms of one table's columns. */
    static Condition of(List<Term> conjuncts) {
        List<Condition> parts = new ArrayList<>();
        for (Term conjunct : conjuncts) {
            parts.add(of(conjunct, true));
        }
        return join(false, parts);
    }

    static Condition of(Term term, boolean wanted) {
        ColumnRef column = !term.operands().isEmpty() && term.operand() instanceof ColumnRef operand ? operand : null;
        return switch (term) {
            case Constant constant -> Boolean.valueOf(wanted).equals(constant.value) ? always() : never();
            case Not not -> of(not.operand(), !wanted);
            case Junction junction -> {
                List<Condition> parts = new ArrayList<>();
                for (Term part : junction.operands()) {
                    parts.add(of(part, wanted));
                }
                yield join(junction.isOr == wanted, parts);
            }
            case ColumnRef flag -> new OnColumn(flag, wanted ? Ranges.ofWords(1, 1) : Ranges.ofWords(0, 0), false);
            case IsNull _ when column != null -> new OnColumn(column, wanted ? Ranges.NONE : Ranges.ALL, wanted);
            case Membership set
            when column != null -> new OnColumn(column, wanted ? set.ranges : set.ranges.complement(), false);
            case Like like
            when column != null && wanted && !like.pattern.candidates().equals(Ranges.ALL) ->
                new All(List.of(new OnColumn(column, like.pattern.candidates(), false), new Computed(like, true)));
            default -> new Computed(term, wanted);
        };
    }

    static Condition join(boolean isOr, List<Condition> conditions) {
        Map<ColumnRef, List<OnColumn>> byColumn = new LinkedHashMap<>();
        List<Condition> others = new ArrayList<>();
        for (Condition condition : conditions) {
            for (Condition part : condition.partsOf(isOr)) {
                if (part instanceof OnColumn on) {
                    byColumn.computeIfAbsent(on.column, _ -> new ArrayList<>()).add(on);
                } else if (part.equals(isOr ? always() : never())) {
                    return part;
                } else {
                    others.add(part);
                }
            }
        }
        List<Condition> parts = new ArrayList<>();
        for (List<OnColumn> same : byColumn.values()) {
            List<Ranges> sets = new ArrayList<>();
            boolean nulls = !isOr;
            for (OnColumn on : same) {
                sets.add(on.ranges);
                nulls = isOr ? (nulls || on.nulls) : (nulls && on.nulls);
            }
            parts.add(
                    new OnColumn(same.getFirst().column, isOr ? Ranges.union(sets) : Ranges.intersection(sets), nulls));
        }
        parts.addAll(others);
        return parts.size() == 1 ? parts.getFirst() : isOr ? new Any(parts) : new All(parts);
    }

    /** Gives this condition's operands if it is an OR ({@code isOr}) or an AND (otherwise); else just itself. */
    default List<Condition> partsOf(boolean isOr) {
        return switch (this) {
            case Any any when isOr -> any.parts;
            case All all when !isOr -> all.parts;
            default -> List.of(this);
        };
    }
}
