package io.colom.sql;

import io.colom.query.bind.RowBinder;
import io.colom.query.syntax.Node;
import io.colom.sql.parser.Command;
import io.colom.table.internal.TableRows;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives some columns of a row the values of expressions, as SET and VALUES do. Immutable. */
final class Assignments {
    final int[] positions;
    final List<Node> values;

    private final TableRows table;

    /** For each value that needs no computing, its operand. */
    private final @Nullable Operand[] operands;

    /** The other values. */
    private final List<Node> computed;

    Assignments(TableRows table, int[] positions, List<Node> given) {
        this.table = table;
        this.positions = positions;
        values = IntStream.range(0, positions.length)
                .mapToObj(i -> Columns.orDefault(given.get(i), table.columns.get(positions[i])))
                .toList();
        operands = values.stream().map(Operand::of).toArray(Operand[]::new);
        computed = values.stream().filter(value -> Operand.of(value) == null).toList();
    }

    static Assignments of(TableRows table, List<Command.Assignment> set) {
        return new Assignments(
                table,
                Columns.assigned(
                        table, set.stream().map(Command.Assignment::name).toList()),
                set.stream().map(Command.Assignment::value).toList());
    }

    boolean hasSubquery() {
        return !computed.stream().allMatch(RowBinder::canBind);
    }

    /** Whether {@link #bind} needs a binder. */
    boolean computes() {
        return !computed.isEmpty();
    }

    /** Makes the function that {@link #apply} needs. */
    @Nullable
    UnaryOperator<@Nullable Object[]> bind(@Nullable RowBinder binder, String clause) {
        return computed.isEmpty()
                ? null
                : SqlState.INVALID.marking(() -> Objects.requireNonNull(binder).function(computed, clause));
    }

    /** Sets the columns of a row, given what the function of {@link #bind} has made of its input. */
    void apply(@Nullable Object[] row, @Nullable Object[] parameters, @Nullable Object @Nullable [] results, Run run) {
        for (int i = 0, next = 0; i < positions.length; i++) {
            Operand operand = operands[i];
            set(row, i, operand == null ? Objects.requireNonNull(results)[next++] : operand.valueIn(parameters), run);
        }
    }

    /** Gives the column of one assignment a value. */
    void set(@Nullable Object[] row, int assignment, @Nullable Object value, Run run) {
        row[positions[assignment]] = Conversions.assign(value, table.columns.get(positions[assignment]), run);
    }

    boolean setsAny(List<Integer> columns) {
        return IntStream.of(positions).anyMatch(columns::contains);
    }
}
