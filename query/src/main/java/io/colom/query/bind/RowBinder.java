package io.colom.query.bind;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.function.Functions;
import io.colom.query.logical.Condition;
import io.colom.query.logical.KeyRanges;
import io.colom.query.memory.Account;
import io.colom.query.memory.MemoryQuota;
import io.colom.query.memory.QueryMemory;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Select;
import io.colom.query.syntax.Statement;
import io.colom.query.typing.Terms;
import io.colom.query.value.Interval;
import io.colom.query.value.Ranges;
import io.colom.query.value.Vector;
import io.colom.records.Layout;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Binds expressions of one row of a table, which have no subquery, aggregate or window. For one thread. Close it. */
public final class RowBinder implements AutoCloseable {
    private static final Statement NO_QUERY =
            new Statement(Query.of(Select.allOf(null)), Statement.Mode.RUN, 0, Map.of());

    private final QueryMemory memory;
    private final Account account;
    private final Binding binding;
    private final List<Scope.Column> columns = new ArrayList<>();

    /** Makes a binder that knows no columns yet. {@code parameters} has a literal for each. */
    public RowBinder(MemoryQuota quota, Functions functions, List<Node> parameters) {
        memory = new QueryMemory(quota);
        account = memory.newAccount("its expressions");
        binding = new Binding(new Terms(account), NO_QUERY, parameters, functions, name -> {
            throw new AssertionError(name);
        });
    }

    public static boolean canBind(Node expression) {
        return !expression.contains(node -> ExpressionBinder.isSubquery(node) || ErrorBounds.isCall(node));
    }

    /** Whether an expression has an aggregate or a window, outside its subqueries. */
    public static boolean needsOtherRows(Node expression) {
        return expression.contains(node -> ExpressionBinder.isAggregate(node) || node.op() == Op.OVER);
    }

    /** Adds a table's columns to those of the row. If {@code needsName}, only the table's name finds them. */
    public RowBinder addTable(String name, Layout layout, boolean needsName) {
        for (Scope.Column column : RelationBinder.columnsOf(layout, name, binding.terms)) {
            columns.add(new Scope.Column(name, column.name(), column.term(), needsName));
        }
        return this;
    }

    private ExpressionBinder binder(String clause) {
        return new ExpressionBinder(binding, Scope.EMPTY.inner(columns), new Steps(), clause);
    }

    /** Makes a function from the values of a row to those of some expressions, which must not be changed. */
    public UnaryOperator<@Nullable Object[]> function(List<Node> expressions, String clause) {
        return compile(binder(clause).bindAll(expressions));
    }

    public Predicate<@Nullable Object[]> predicate(Node condition) {
        UnaryOperator<@Nullable Object[]> function =
                compile(List.of(binder("WHERE").condition(condition)));
        return row -> Objects.equals(function.apply(row)[0], true);
    }

    private UnaryOperator<@Nullable Object[]> compile(List<Term> terms) {
        if (terms.stream().allMatch(Constant.class::isInstance)) {
            @Nullable
            Object[] constants =
                    terms.stream().map(term -> valueOf(((Constant) term).value)).toArray();
            return _ -> constants;
        }
        Frame frame = new Frame(account, () -> {});
        BitSet used = Terms.columnsOf(terms);
        Map<Integer, Vector> inputs = new HashMap<>();
        Map<Integer, Vector> byPosition = new HashMap<>();
        for (int position = 0; position < columns.size(); position++) {
            if (columns.get(position).term() instanceof ColumnRef column && column.usesAny(used)) {
                inputs.put(column.columnId, new Vector());
                byPosition.put(position, inputs.get(column.columnId));
            }
        }
        return row -> {
            byPosition.forEach((position, vector) -> {
                vector.reset(columns.get(position).term().type, 1);
                vector.set(0, row[position]);
                vector.measure();
            });
            frame.enter(column -> Objects.requireNonNull(inputs.get(column.columnId)), 1);
            @Nullable Object[] values = new @Nullable Object[terms.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = valueOf(frame.get(terms.get(i)).get(0));
            }
            return values;
        };
    }

    private static @Nullable Object valueOf(@Nullable Object computed) {
        return computed instanceof Interval span ? span.toDuration() : computed;
    }

    /**
     * The ranges of the only table's key whose rows are just those that satisfy a condition, or null if there are no
     * such, or they are single keys.
     */
    public @Nullable Ranges exactKeys(Layout layout, Node condition) {
        KeyRanges keys = new KeyRanges(layout, Condition.of(binder("WHERE").condition(condition), true));
        return keys.isExactSpan() ? keys.ranges() : null;
    }

    @Override
    public void close() {
        memory.close();
    }
}
