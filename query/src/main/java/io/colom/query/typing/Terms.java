package io.colom.query.typing;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Comparison;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Junction;
import io.colom.query.expr.Term;
import io.colom.query.expr.TermPool;
import io.colom.query.memory.Account;
import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Makes and rewrites the terms of one query. For one thread at a time. */
public final class Terms {
    public final TermPool pool;
    public final Casts casts;
    public final Logic logic;
    public final Arithmetic arithmetic;
    public final TimeArithmetic times;

    public Terms(Account account) {
        pool = new TermPool(account);
        casts = new Casts(pool);
        logic = new Logic(pool, casts);
        arithmetic = new Arithmetic(pool, casts);
        times = arithmetic.times;
    }

    public Term literal(@Nullable Object value) {
        return casts.literal(value);
    }

    public ColumnRef newColumn(String name, DataType type) {
        return pool.newColumn(name, type);
    }

    /** Makes a column to hold a term's values, and names it after the term if that is a column. */
    public ColumnRef newColumnFor(Term term) {
        return newColumn(term instanceof ColumnRef column ? column.name : "value", term.type);
    }

    public List<ColumnRef> newColumnsFor(Collection<? extends Term> terms) {
        List<ColumnRef> columns = new ArrayList<>();
        for (Term term : terms) {
            columns.add(newColumnFor(term));
        }
        return columns;
    }

    /** Gives a function that replaces each of some terms by the one at its position in another list. */
    public UnaryOperator<Term> substitution(List<? extends Term> old, List<? extends Term> replacements) {
        Map<Term, Term> pairs = new HashMap<>();
        for (int i = 0; i < old.size(); i++) {
            pairs.putIfAbsent(old.get(i), replacements.get(i));
        }
        return substitution(pairs);
    }

    /** Gives the conditions under which two rows are the same, where null is the same as null. */
    public List<Term> sameness(List<? extends Term> left, List<? extends Term> right) {
        List<Term> conditions = new ArrayList<>();
        for (int i = 0; i < left.size(); i++) {
            conditions.add(logic.compare(Op.NOT_DISTINCT, left.get(i), right.get(i)));
        }
        return conditions;
    }

    /** Gives a function that replaces, wherever they occur in a term, the keys of a map by their values. */
    public UnaryOperator<Term> substitution(Map<? extends Term, ? extends Term> replacements) {
        Map<Term, Term> known = new HashMap<>(replacements);
        return new UnaryOperator<>() {
            @Override
            public Term apply(Term term) {
                Term result = known.get(term);
                if (result == null) {
                    result = rebuild(term, this);
                    known.put(term, result);
                }
                return result;
            }
        };
    }

    private Term rebuild(Term term, UnaryOperator<Term> change) {
        boolean changes = false;
        for (Term operand : term.operands()) {
            changes |= !change.apply(operand).equals(operand);
        }
        if (!changes) {
            return term;
        } else if (term instanceof Comparison comparison) {
            // An operand may have become a constant, and then the comparison can use encodings and seek.
            return logic.compare(
                    comparison.op,
                    change.apply(term.operand()),
                    change.apply(term.operands().getLast()));
        }
        return pool.add(term.map(change));
    }

    /** Gives a null or string literal its default type for good, so that no later use can read it as another. */
    public Term settle(Term term) {
        return casts.adapt(term, term.type);
    }

    /** Adds the operands of a condition's ANDs to a collection, and leaves out those that are always true. */
    public static void addConjuncts(Term condition, Collection<Term> conjuncts) {
        if (condition instanceof Junction junction && !junction.isOr) {
            junction.operands().forEach(part -> addConjuncts(part, conjuncts));
        } else if (!(condition instanceof Constant constant && Objects.equals(constant.value, true))) {
            conjuncts.add(condition);
        }
    }

    public static BitSet columnsOf(Collection<? extends Term> terms) {
        BitSet columns = new BitSet();
        for (Term term : terms) {
            columns.or(term.columns());
        }
        return columns;
    }

    public static List<DataType> typesOf(Collection<? extends Term> terms) {
        List<DataType> types = new ArrayList<>();
        for (Term term : terms) {
            types.add(term.type);
        }
        return types;
    }

    public static List<Term> map(Collection<? extends Term> terms, UnaryOperator<Term> change) {
        List<Term> changed = new ArrayList<>(terms);
        changed.replaceAll(change);
        return changed;
    }

    public static <T> List<T> concat(Collection<? extends T> first, Collection<? extends T> second) {
        List<T> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }
}
