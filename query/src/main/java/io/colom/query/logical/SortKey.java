package io.colom.query.logical;

import io.colom.query.expr.Term;
import io.colom.query.syntax.Direction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A term to sort by. */
public record SortKey(Term term, Direction direction) {
    public static SortKey ascending(Term term) {
        return new SortKey(term, Direction.ASCENDING);
    }

    public static List<SortKey> map(List<SortKey> keys, UnaryOperator<Term> change) {
        List<SortKey> changed = new ArrayList<>();
        for (SortKey key : keys) {
            changed.add(new SortKey(change.apply(key.term), key.direction));
        }
        return changed;
    }

    public static List<Term> termsOf(List<SortKey> keys) {
        List<Term> terms = new ArrayList<>();
        for (SortKey key : keys) {
            terms.add(key.term);
        }
        return terms;
    }

    @Override
    public String toString() {
        return term + " " + direction;
    }
}
