package io.colom.query.bind;

import io.colom.query.expr.TermPool;
import io.colom.query.syntax.ColumnName;
import io.colom.query.syntax.FunctionName;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.records.ErrorField;
import io.colom.records.Field;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The function {@code error_bound}. A scan has two more columns for each lossy one, which no name finds: see
 * {@link ErrorField}. A call becomes one of those, or an aggregate of one.
 */
final class ErrorBounds {
    private static final String NAME = "error_bound";
    private static final Set<String> AGGREGATES = Set.of("sum", "avg", "mean", "min", "max");

    private ErrorBounds() {}

    /** Makes the columns of a field's errors, in the order of {@link ErrorField}; none if it is exact. */
    static List<Scope.Column> columnsOf(int id, Field field, String table, TermPool pool) {
        return Stream.of(ErrorField.values())
                .filter(_ -> field.traits().isLossy())
                .map(kind -> new Scope.Column(table, field.name(), pool.newColumn(kind.idFor(id), field), false))
                .toList();
    }

    static boolean isCall(Node node) {
        return node.op() == Op.CALL
                && node.detail(FunctionName.class).name().key().equals(NAME);
    }

    static Node rewrite(Node call, Scope scope) {
        Node argument = call.operands().size() == 1 ? call.operand(0) : call;
        Name aggregate = argument.op() == Op.CALL
                        && argument.operands().size() == 1
                        && !argument.detail(FunctionName.class).distinct()
                        && AGGREGATES.contains(
                                argument.detail(FunctionName.class).name().key())
                ? argument.detail(FunctionName.class).name()
                : null;
        Node named = aggregate == null ? argument : argument.operand(0);
        Scope.Column column = named.value() instanceof ColumnName name ? scope.find(name) : null;
        if (column == null || column.errors().isEmpty()) {
            throw call.detail(FunctionName.class)
                    .name()
                    .place()
                    .refusal(NAME + " takes a lossy column of a table in FROM, or its sum, avg, min or max; not "
                            + argument.brief());
        }
        boolean isExtreme = aggregate != null && Set.of("min", "max").contains(aggregate.key());
        ErrorField kind = aggregate == null || isExtreme ? ErrorField.OF_VALUE : ErrorField.OF_SUM;
        Node errors = new Node(Op.COLUMN, List.of(), column.errors().get(kind.number));
        return aggregate == null ? errors : Node.call(isExtreme ? Name.of("max") : aggregate, List.of(errors));
    }
}
