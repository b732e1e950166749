package io.colom.query.bind;

import io.colom.query.expr.Term;
import io.colom.query.syntax.ColumnName;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names that an expression can use: the columns of its FROM, and then those of the queries around it. */
final class Scope {
    static final Scope EMPTY = new Scope(List.of(), null, Map.of(), null);

    final List<Column> columns;
    private final @Nullable Scope outer;
    private final Map<String, CommonTable> commonTables;

    /** The groups of this scope's rows, in the clauses that come after those. */
    final @Nullable Grouping grouping;

    /**
     * A column of FROM.
     *
     * @param table empty if it has none
     * @param needsTable whether only its table's name finds it, as for one that USING has merged with another
     * @param hidden whether SQL's {@code *} leaves it out
     * @param errors the columns of its {@link ErrorBounds}, if it is a lossy column of a table
     */
    record Column(String table, String name, Term term, boolean needsTable, boolean hidden, List<Column> errors) {
        Column(String table, String name, Term term, boolean needsTable, boolean hidden) {
            this(table, name, term, needsTable, hidden, List.of());
        }

        Column(String table, String name, Term term, boolean needsTable) {
            this(table, name, term, needsTable, false);
        }

        Column with(Term other) {
            return new Column(table, name, other, needsTable, hidden);
        }

        boolean isNamed(Name wanted) {
            return name.equalsIgnoreCase(wanted.text());
        }

        boolean isOf(@Nullable Name wanted) {
            return wanted == null ? !needsTable : table.equalsIgnoreCase(wanted.text());
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private Scope(
            List<Column> columns,
            @Nullable Scope outer,
            Map<String, CommonTable> commonTables,
            @Nullable Grouping grouping) {
        this.columns = columns;
        this.outer = outer;
        this.commonTables = commonTables;
        this.grouping = grouping;
    }

    /** Makes a scope within this one. */
    Scope inner(List<Column> own) {
        return new Scope(own, this, Map.of(), null);
    }

    Scope defining(Name name, CommonTable table) {
        return new Scope(List.of(), this, Map.of(name.key(), table), null);
    }

    Scope grouped(Grouping groups) {
        return new Scope(columns, outer, commonTables, groups);
    }

    /** Gives the scope whose rows an aggregate is of: the innermost that has a column of it, or else this one. */
    Scope ownerOf(Node aggregate) {
        for (Scope owner = this; owner != null; owner = owner.outer) {
            if (aggregate.contains(owner::mayHave)) {
                return owner;
            }
        }
        return this;
    }

    private boolean mayHave(Node node) {
        return ExpressionBinder.isSubquery(node)
                || (node.op() == Op.COLUMN && !(node.value() instanceof ColumnName name && find(name) == null));
    }

    @Nullable
    CommonTable commonTable(Name name) {
        CommonTable own = commonTables.get(name.key());
        return own != null || outer == null ? own : outer.commonTable(name);
    }

    /** Finds a column of this scope's own FROM, or gives null. */
    @Nullable
    Column find(ColumnName name) {
        Column found = null;
        for (Column column : columns) {
            if (column.isNamed(name.column()) && column.isOf(name.table())) {
                if (found != null) {
                    throw name.column()
                            .place()
                            .refusal("the column '" + name + "' could be that of '" + found.table + "' or of '"
                                    + column.table + "'");
                }
                found = column;
            }
        }
        return found;
    }

    Term termOf(Column column) {
        return grouping == null ? column.term : grouping.termOf(column);
    }

    /** Finds a column here or in a query around, or gives null. */
    @Nullable
    Term resolve(ColumnName name) {
        Column own = find(name);
        return own != null ? termOf(own) : outer == null ? null : outer.resolve(name);
    }

    IllegalArgumentException missing(ColumnName name) {
        Name table = name.table();
        Name column = name.column();
        if (table != null && columns.stream().noneMatch(known -> known.isOf(table))) {
            return missing(table);
        } else if (column.place().offset() < 0) {
            return new IllegalArgumentException("there is no column '" + column + "' among " + columns);
        }
        String where = table != null
                ? " in '" + table + "'"
                : tables().isEmpty() ? "" : " in " + String.join(" or ", tables());
        return column.place()
                .refusal("there is no column '" + column + "'" + where
                        + (column.quoted() ? "; a string takes 'single' quotes" : ""));
    }

    IllegalArgumentException missing(Name table) {
        List<String> tables = tables();
        String known = tables.isEmpty()
                ? "the query has no table"
                : (tables.size() == 1 ? "the query's table is " : "the query's tables are ") + String.join(", ", tables)
                        + ", not";
        return table.place().refusal(known + " '" + table + "'; a name with a dot in it takes \"double\" quotes");
    }

    private List<String> tables() {
        return columns.stream()
                .map(Column::table)
                .filter(name -> !name.isEmpty())
                .distinct()
                .map(name -> "'" + name + "'")
                .toList();
    }
}
