package io.colom.sql;

import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.records.Kind;
import io.colom.table.internal.RowTransaction;
import io.colom.table.internal.TableRows;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The way to the rows of a WHERE that only equates columns with parameters or literals, among them the whole key or the
 * first columns of an index. It needs no plan for each run. Immutable.
 */
final class Lookup {
    private final TableRows table;
    private final TableRows.@Nullable IndexRows index;

    /** The positions of the columns that are compared: first the {@link #sought} ones of the key or the index. */
    private final int[] positions;

    private final Operand[] operands;
    private final int sought;

    private Lookup(
            TableRows table, TableRows.@Nullable IndexRows index, List<Integer> sought, Map<Integer, Operand> equal) {
        this.table = table;
        this.index = index;
        this.sought = sought.size();
        positions = Stream.concat(sought.stream(), equal.keySet().stream())
                .distinct()
                .mapToInt(Integer::intValue)
                .toArray();
        operands = IntStream.of(positions).mapToObj(equal::get).toArray(Operand[]::new);
    }

    /** Gives null for any other condition. */
    static @Nullable Lookup of(TableRows table, Name alias, @Nullable Node where) {
        if (where == null) {
            return null;
        }
        Map<Integer, Operand> equal = new TreeMap<>();
        for (Node part : where.op() == Op.AND ? where.operands() : List.of(where)) {
            int side = part.op() == Op.EQUAL && part.operand(0).op() == Op.COLUMN ? 0 : 1;
            int position = part.op() == Op.EQUAL ? Columns.positionOf(table, alias, part.operand(side)) : -1;
            Operand operand = position < 0 ? null : Operand.of(part.operand(1 - side));
            // Doubles are left to a query, since their equality is not that of Java's objects.
            if (operand == null
                    || table.columns.get(position).kind() == Kind.DOUBLE
                    || equal.put(position, operand) != null) {
                return null;
            }
        }
        if (equal.keySet().containsAll(table.key)) {
            return new Lookup(table, null, table.key, equal);
        }
        Lookup best = null;
        for (TableRows.IndexRows index : table.indexes) {
            List<Integer> sought =
                    index.columns.stream().takeWhile(equal::containsKey).toList();
            if (index.isUnique() && sought.equals(index.columns)) {
                return new Lookup(table, index, sought, equal);
            } else if (sought.size() > (best == null ? 0 : best.sought)) {
                best = new Lookup(table, index, sought, equal);
            }
        }
        return best;
    }

    /** The rows in key order, in a transaction or else at the present; or null if only a query can find them. */
    @Nullable
    List<@Nullable Object[]> find(@Nullable RowTransaction transaction, @Nullable Object[] parameters) {
        Object[] values = new Object[positions.length];
        for (int i = 0; i < values.length; i++) {
            Object value = Conversions.exact(operands[i].valueIn(parameters), table.columns.get(positions[i]));
            if (value == null) {
                return null;
            }
            values[i] = value;
        }
        Object[] first = sought == values.length ? values : Arrays.copyOf(values, sought);
        List<@Nullable Object[]> rows =
                index == null ? table.get(transaction, first) : table.find(transaction, index, first);
        if (rows != null && sought < values.length) {
            rows.removeIf(row -> IntStream.range(sought, values.length)
                    .anyMatch(i -> !Objects.deepEquals(row[positions[i]], values[i])));
        }
        return rows;
    }
}
