package io.colom.sql;

import io.colom.query.syntax.ColumnName;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Relation;
import io.colom.query.syntax.Select;
import io.colom.records.Field;
import io.colom.sql.parser.Command;
import io.colom.sql.parser.Parser;
import io.colom.table.internal.TableRows;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the columns of a table that a statement names. */
final class Columns {
    private Columns() {}

    /** The position of a column that must exist. */
    static int positionOf(TableRows table, Name column) {
        int position = table.schema().indexOf(column.text());
        if (position < 0) {
            throw column.place().refusal("there is no column '" + column + "' in '" + table.table.name() + "'");
        }
        return position;
    }

    /** The positions of columns that are given values, each once. */
    static int[] assigned(TableRows table, List<Name> columns) {
        BitSet seen = new BitSet();
        int[] positions = new int[columns.size()];
        for (int i = 0; i < positions.length; i++) {
            Name column = columns.get(i);
            positions[i] = positionOf(table, column);
            if (seen.get(positions[i])
                    || table.columns.get(positions[i]).traits().hidden()) {
                throw column.place()
                        .refusal("column '" + column + "' "
                                + (seen.get(positions[i]) ? "is given twice" : "is the hidden key, and cannot be set"));
            }
            seen.set(positions[i]);
        }
        return positions;
    }

    /** The positions of the columns that {@code *} stands for. */
    static int[] visible(TableRows table) {
        return IntStream.range(0, table.columns.size())
                .filter(position -> !table.columns.get(position).traits().hidden())
                .toArray();
    }

    /** The position of the column that an expression is, in a table that goes by a name; or -1. */
    static int positionOf(TableRows table, Name alias, Node node) {
        return node.op() == Op.COLUMN
                        && node.value() instanceof ColumnName name
                        && (name.table() == null || name.table().text().equalsIgnoreCase(alias.text()))
                ? table.schema().indexOf(name.column().text())
                : -1;
    }

    /** Gives a column's default in place of the word DEFAULT, and any other expression as it is. */
    static Node orDefault(Node value, Field column) {
        return value.op() == Op.COLUMN
                        && value.value() instanceof ColumnName name
                        && name.table() == null
                        && !name.column().quoted()
                        && name.column().key().equals("default")
                ? defaultOf(column.traits().defaultSql())
                : value;
    }

    /** Parses the text of a default, which is null if that is empty. */
    static Node defaultOf(String sql) {
        if (sql.isEmpty()) {
            return Node.literal(null);
        }
        Command.Rows query = (Command.Rows) Parser.parseStored("SELECT " + sql).command();
        return ((Select) query.query().body()).items().getFirst().node();
    }

    /** The query for some columns of a statement's table, and then for some expressions. */
    static Query select(
            TableRows table,
            List<Integer> positions,
            Command.Target target,
            List<Node> more,
            @Nullable Relation others,
            @Nullable Node where) {
        List<Select.Item> items = new ArrayList<>();
        for (int position : positions) {
            Field column = table.columns.get(position);
            items.add(item(new Node(Op.COLUMN, List.of(), new ColumnName(target.alias(), Name.of(column.name())))));
        }
        more.forEach(node -> items.add(item(node)));
        Relation own = new Relation.Aliased(new Relation.Table(Name.of(table.table.name())), target.alias(), List.of());
        return Query.of(Select.of(
                items,
                others == null
                        ? own
                        : new Relation.Join(
                                Relation.JoinType.INNER,
                                false,
                                false,
                                own,
                                others,
                                null,
                                List.of(),
                                target.table().place()),
                where));
    }

    private static Select.Item item(Node node) {
        return new Select.Item(node, "", false);
    }
}
