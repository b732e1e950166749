package io.colom.query.typing;

import io.colom.query.expr.Choice;
import io.colom.query.expr.Comparison;
import io.colom.query.expr.Constant;
import io.colom.query.expr.IsNull;
import io.colom.query.expr.Junction;
import io.colom.query.expr.Like;
import io.colom.query.expr.Membership;
import io.colom.query.expr.Not;
import io.colom.query.expr.Term;
import io.colom.query.expr.TermPool;
import io.colom.query.syntax.Op;
import io.colom.query.value.Cuts;
import io.colom.query.value.DataType;
import io.colom.query.value.LikePattern;
import io.colom.query.value.Ranges;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongUnaryOperator;

/** Binds comparisons, boolean operators, LIKE, CASE and COALESCE. */
public final class Logic {
    private static final int MAX_INVERTED_RANGES = 256;

    private final TermPool pool;
    private final Casts casts;

    Logic(TermPool pool, Casts casts) {
        this.pool = pool;
        this.casts = casts;
    }

    public Term condition(Term term) {
        return casts.expect(term, DataType.BOOLEAN);
    }

    private Term unknown() {
        return pool.constant(DataType.BOOLEAN, null);
    }

    public Term compare(Op op, Term first, Term second) {
        Term left = Casts.isUntypedNull(second) ? first : casts.adapt(first, second.type);
        Term right = casts.adapt(second, left.type);
        DataType common = Casts.common(left.type, right.type);
        if (Casts.isNull(left) || Casts.isNull(right)) {
            return op == Op.NOT_DISTINCT ? isNull(Casts.isNull(left) ? right : left) : unknown();
        } else if (op == Op.NOT_DISTINCT && (left instanceof Constant || right instanceof Constant)) {
            return and(List.of(not(isNull(left)), not(isNull(right)), compare(Op.EQUAL, left, right)));
        } else if (right instanceof Constant constant && constant.value != null && !left.type.isWide()) {
            return member(left, rangesOf(op, Cuts.of(left.type, constant.value)));
        } else if (left instanceof Constant && !(right instanceof Constant)) {
            return compare(op.mirror(), right, left);
        }
        return pool.add(new Comparison(
                op, List.of(left, right), casts.comparable(left, common), casts.comparable(right, common)));
    }

    /** Tests for a set of values. A test of a time's day, year or window becomes one of the time, which can seek. */
    public Term member(Term term, Ranges ranges) {
        LongUnaryOperator function = term.asAscendingFunction();
        if (function != null && term.operand().type.isTime() && ranges.count() <= MAX_INVERTED_RANGES) {
            return member(term.operand(), Cuts.inverse(ranges, function, term.operand().type));
        }
        return pool.add(new Membership(term, ranges));
    }

    /**
     * Compares rows of equal length: for equality in every place, and for order by the first that differs. If {@code
     * nullsAreLast}, null equals itself and follows any other value, as in a sort; otherwise it is unknown.
     */
    public Term compareRows(Op op, List<Term> left, List<Term> right, boolean nullsAreLast) {
        if (left.size() != right.size()) {
            throw new IllegalArgumentException(
                    "a row of " + left.size() + " values cannot be compared with one of " + right.size());
        }
        boolean isEquality = op == Op.EQUAL || op == Op.NOT_EQUAL || op == Op.NOT_DISTINCT;
        Op strict = op == Op.AT_MOST ? Op.LESS : op == Op.AT_LEAST ? Op.GREATER : op;
        Term first = compareInRow(left.size() == 1 ? op : strict, left.getFirst(), right.getFirst(), nullsAreLast);
        if (left.size() == 1) {
            return first;
        }
        Term rest = compareRows(op, left.subList(1, left.size()), right.subList(1, right.size()), nullsAreLast);
        if (isEquality) {
            return junction(op == Op.NOT_EQUAL, List.of(first, rest));
        }
        Term ties = compareInRow(Op.EQUAL, left.getFirst(), right.getFirst(), nullsAreLast);
        return junction(true, List.of(first, and(List.of(ties, rest))));
    }

    private Term compareInRow(Op op, Term left, Term right, boolean nullsAreLast) {
        if (!nullsAreLast) {
            return compare(op, left, right);
        }
        return switch (op) {
            case LESS ->
                and(List.of(isNotNull(left), junction(true, List.of(isNull(right), compare(op, left, right)))));
            case AT_LEAST -> not(compareInRow(Op.LESS, left, right, true));
            case GREATER, AT_MOST -> compareInRow(op.mirror(), right, left, true);
            case NOT_EQUAL -> not(compare(Op.NOT_DISTINCT, left, right));
            default -> compare(Op.NOT_DISTINCT, left, right);
        };
    }

    private static Ranges rangesOf(Op op, Cuts cuts) {
        return switch (op) {
            case EQUAL -> cuts.equal();
            case NOT_EQUAL -> cuts.equal().complement();
            case LESS -> cuts.below();
            case AT_MOST -> cuts.atMost();
            case GREATER -> cuts.above();
            default -> cuts.atLeast();
        };
    }

    public Term between(Term term, Term low, Term high) {
        List<Term> bounds = casts.adaptAll(term, List.of(low, high));
        return pool.add(new Junction(
                false,
                List.of(compare(Op.AT_LEAST, term, bounds.getFirst()), compare(Op.AT_MOST, term, bounds.getLast())),
                term));
    }

    /** Binds IN. Constant candidates are folded into one set, and the others are compared one by one. */
    public Term in(Term term, List<Term> candidates) {
        List<Ranges> sets = new ArrayList<>();
        List<Term> tests = new ArrayList<>();
        for (Term candidate : casts.adaptAll(term, candidates)) {
            if (!(term instanceof Constant)
                    && !term.type.isWide()
                    && casts.adapt(candidate, term.type) instanceof Constant constant
                    && constant.value != null) {
                DataType _ = Casts.common(term.type, constant.type); // Refuses types that do not go together.
                sets.add(Cuts.of(term.type, constant.value).equal());
            } else {
                tests.add(compare(Op.EQUAL, term, candidate));
            }
        }
        if (!sets.isEmpty()) {
            tests.addFirst(member(term, Ranges.union(sets)));
        }
        return switch (tests.size()) {
            case 0 -> pool.constant(DataType.BOOLEAN, false);
            case 1 -> tests.getFirst();
            default -> pool.add(new Junction(true, tests, term));
        };
    }

    public Term like(Term operand, Term patternOperand, int escape) {
        Term text = casts.expect(operand, DataType.STRING);
        Term pattern = casts.expect(patternOperand, DataType.STRING);
        if (pattern instanceof Constant constant && constant.value instanceof String written) {
            LikePattern fixed = new LikePattern(written, escape);
            return pool.add(fixed.isRange() ? new Membership(text, fixed.candidates()) : new Like(text, fixed));
        }
        return casts.rows("like " + escape, List.of(text, pattern), DataType.BOOLEAN, (in, row, out) -> {
            LikePattern own = new LikePattern((String) Objects.requireNonNull(in[1].get(row)), escape);
            out.words[row] = own.matches(in[0].strings.array(), in[0].start(row), in[0].end(row)) ? 1 : 0;
        });
    }

    /** Gives the character that ESCAPE names. */
    public static char escapeOf(Term term) {
        if (term instanceof Constant constant && constant.value instanceof String escape && escape.length() == 1) {
            return escape.charAt(0);
        }
        throw new IllegalArgumentException("ESCAPE takes a string of one character");
    }

    public Term isNull(Term term) {
        return pool.add(new IsNull(term));
    }

    public Term isNotNull(Term term) {
        return not(isNull(term));
    }

    public Term and(List<Term> terms) {
        return terms.size() == 1 ? terms.getFirst() : terms.isEmpty() ? casts.literal(true) : junction(false, terms);
    }

    /** Gives a value where a condition is true, and null elsewhere. */
    public Term onlyIf(Term condition, Term value) {
        return choice(List.of(condition, value, casts.literal(null)));
    }

    public Term not(Term term) {
        return pool.add(new Not(condition(term)));
    }

    public Term junction(boolean isOr, List<Term> terms) {
        return pool.add(new Junction(isOr, terms.stream().map(this::condition).toList(), null));
    }

    /** Binds CASE. The operands are a condition and a result for each branch, and then the ELSE result. */
    public Term choice(List<Term> operands) {
        List<Term> results = new ArrayList<>();
        for (int i = 1; i < operands.size(); i += 2) {
            results.add(operands.get(i));
        }
        results.add(operands.getLast());
        boolean untyped = results.stream().allMatch(Casts::isUntypedNull);
        results = casts.toCommon(results);
        List<Term> typed = new ArrayList<>();
        for (int i = 0; i + 1 < results.size(); i++) {
            typed.add(condition(operands.get(2 * i)));
            typed.add(results.get(i));
        }
        typed.add(results.getLast());
        return untyped ? casts.literal(null) : pool.add(new Choice(typed));
    }

    public Term coalesce(List<Term> terms) {
        List<Term> operands = new ArrayList<>();
        for (Term term : terms.subList(0, terms.size() - 1)) {
            operands.add(not(isNull(term)));
            operands.add(term);
        }
        operands.add(terms.getLast());
        return choice(operands);
    }
}
