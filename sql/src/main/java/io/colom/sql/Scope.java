package io.colom.sql;

import io.colom.table.Column;
import io.colom.table.Expr;
import io.colom.table.Schema;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The names that a query can use: its table, that table's columns, and the aliases that it has given so far. */
final class Scope {
    private final String table;
    private final Schema schema;
    private final Map<String, Expr> aliases = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** @param table its alias, if it has one */
    Scope(String table, Schema schema) {
        this.table = table;
        this.schema = schema;
    }

    List<Expr> allColumns() {
        return schema.columns().stream().map(Scope::expression).toList();
    }

    void define(String alias, Expr meaning) {
        aliases.put(alias, meaning);
    }

    @Nullable
    Expr alias(Lexeme name) {
        return aliases.get(name.text());
    }

    boolean hasColumn(Lexeme name) {
        return schema.indexOf(name.text()) >= 0;
    }

    Expr column(Lexeme name) {
        if (!hasColumn(name)) {
            String hint = name.kind() == Lexeme.Kind.QUOTED_NAME ? "; a string takes 'single' quotes" : "";
            throw name.refusal("there is no column '" + name.text() + "' in '" + table + "'" + hint);
        }
        return expression(schema.columns().get(schema.indexOf(name.text())));
    }

    void checkTable(Lexeme name) {
        if (!name.text().equalsIgnoreCase(table)) {
            throw name.refusal("the query's table is '" + table + "', not '" + name.text()
                    + "'; a name with a dot in it takes \"double\" quotes");
        }
    }

    private static Expr expression(Column column) {
        return Expr.column(column.name()).as(column.name());
    }
}
