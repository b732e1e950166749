package io.colom.query.bind;

import io.colom.query.expr.ColumnRead;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.expr.TermPool;
import io.colom.query.memory.QueryMemory;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.LikePattern;
import io.colom.query.value.Texts;
import io.colom.query.value.Windows;
import io.colom.records.Field;
import io.colom.records.Layout;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Binds syntax to typed terms, over the table's rows or over groups of them, and checks names and types. */
public final class Binder {
    final TermPool pool;
    public final Casts casts;
    public final Logic logic;
    final Arithmetic arithmetic;

    /** The field ids of the columns that the terms bound so far read. */
    public final BitSet fieldIds = new BitSet();

    private final Layout layout;
    private final Map<String, Integer> idsByName = new HashMap<>();
    private final IdentityHashMap<Node, Term> bound = new IdentityHashMap<>();

    public Binder(Layout layout, QueryMemory memory) {
        this.layout = layout;
        pool = new TermPool(memory.newAccount("its expressions"));
        casts = new Casts(pool);
        logic = new Logic(pool, casts);
        arithmetic = new Arithmetic(pool, casts);
    }

    /** Binds an expression over the table's rows. An aggregate is refused, by a message naming {@code clause}. */
    public Term overRows(Node node, String clause) {
        if (node.hasAggregate()) {
            throw new IllegalArgumentException(clause + " cannot have an aggregate, as it does in " + node.brief());
        } else if (node.op() == Op.LITERAL) {
            return naming(node, () -> casts.literal(node.value()));
        }
        Term term = bound.get(node);
        if (term == null) {
            List<Term> operands = new ArrayList<>();
            for (Node operand : node.operands()) {
                operands.add(overRows(operand, clause));
            }
            term = node.op() == Op.COLUMN ? column(idOf(node.detail(String.class))) : apply(node, operands);
            bound.put(node, term);
        }
        return term;
    }

    public Term overGroups(Node node, GroupScope scope) {
        if (!node.hasAggregate()) {
            Term term = overRows(node, "");
            Term known = term instanceof Constant ? term : scope.findKey(term);
            if (known != null) {
                return known;
            } else if (term instanceof ColumnRead column) {
                throw new IllegalArgumentException(
                        "column '" + column.field.name() + "' must be in GROUP BY or in an aggregate");
            }
        }
        List<Term> operands = new ArrayList<>();
        for (Node operand : node.operands()) {
            operands.add(node.op().isAggregate() ? overRows(operand, "an aggregate") : overGroups(operand, scope));
        }
        return node.op().isAggregate()
                ? naming(node, () -> scope.aggregate(node.op(), operands))
                : apply(node, operands);
    }

    public Term condition(Node node, Term term) {
        return naming(node, () -> logic.condition(term));
    }

    private Term column(int id) {
        fieldIds.set(id);
        return pool.add(new ColumnRead(id, layout.fields().get(id), 0));
    }

    private int idOf(String name) {
        return idsByName.computeIfAbsent(name, _ -> {
            for (int id = 0; id < layout.fields().size(); id++) {
                Field field = layout.fields().get(id);
                if (field.isLive() && field.name().equalsIgnoreCase(name)) {
                    return id;
                }
            }
            throw new IllegalArgumentException("there is no column '" + name + "' among "
                    + layout.live().stream().map(Field::name).toList());
        });
    }

    private Term apply(Node node, List<Term> operands) {
        return naming(node, () -> operate(node, operands));
    }

    private static Term naming(Node node, Supplier<Term> binding) {
        try {
            return binding.get();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("in " + node.brief() + ": " + e.getMessage(), e);
        } catch (ArithmeticException e) {
            throw new IllegalArgumentException("in " + node.brief() + ": the interval is too long", e);
        }
    }

    private Term operate(Node node, List<Term> operands) {
        Op op = node.op();
        Term first = operands.getFirst();
        Term last = operands.getLast();
        return switch (op) {
            case APPROX -> approx(first, node.detail(Double.class));
            case ADD, SUBTRACT, MULTIPLY, DIVIDE -> arithmetic.binary(op, first, last);
            case NEGATE -> arithmetic.negate(first);
            case ADD_INTERVAL -> arithmetic.shift(first, node.detail(TemporalAmount.class), 1);
            case SUBTRACT_INTERVAL -> arithmetic.shift(first, node.detail(TemporalAmount.class), -1);
            case EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST -> logic.compare(op, first, last);
            case BETWEEN -> logic.between(first, operands.get(1), last);
            case IN -> logic.in(first, operands.subList(1, operands.size()));
            case LIKE -> logic.like(first, last, LikePattern.NO_ESCAPE);
            case LIKE_ESCAPED -> logic.like(first, last, node.detail(Character.class));
            case IS_NULL -> logic.isNull(first);
            case IS_NOT_NULL -> logic.not(logic.isNull(first));
            case AND, OR -> logic.junction(op == Op.OR, operands);
            case NOT -> logic.not(first);
            case CASE -> logic.choice(operands);
            case COALESCE -> logic.coalesce(operands);
            case CAST -> casts.cast(first, node.detail(DataType.class));
            case ROUND -> arithmetic.round(first, node.detail(Integer.class));
            case ABS -> arithmetic.abs(first);
            case LOWER ->
                casts.values(
                        "lower", casts.expect(first, DataType.STRING), DataType.STRING, s -> Texts.lower((String) s));
            case EXTRACT -> arithmetic.extract(first, node.detail(String.class));
            case DATE_TRUNC -> arithmetic.truncate(first, Windows.ofUnit(node.detail(String.class)));
            case TIME_BUCKET -> arithmetic.bucket(first, node.detail(TemporalAmount.class));
            default -> throw new AssertionError(op);
        };
    }

    private Term approx(Term term, double tolerance) {
        ColumnRead column = (ColumnRead) casts.expect(term, DataType.DOUBLE);
        return pool.add(new ColumnRead(column.fieldId, column.field, tolerance));
    }
}
