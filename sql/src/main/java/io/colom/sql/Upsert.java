package io.colom.sql;

import io.colom.query.bind.RowBinder;
import io.colom.query.syntax.ColumnName;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.sql.parser.Command;
import io.colom.table.internal.RowTransaction;
import io.colom.table.internal.TableRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What an INSERT does with a row whose key or unique values are taken. Rows are dealt with in turn. Immutable. */
final class Upsert {
    private static final Name EXCLUDED = Name.of("excluded");

    private final TableRows table;
    private final Name alias;
    private final @Nullable Node where;

    /** The unique indexes in which a conflict counts, and null for the key. */
    private final List<TableRows.@Nullable IndexRows> arbiters = new ArrayList<>();

    /** Null to do nothing. */
    private final @Nullable Assignments assignments;

    /** Takes the positions of the columns that the INSERT has {@code given} values. */
    Upsert(TableRows table, Name alias, Command.OnConflict clause, int[] given) {
        this.table = table;
        this.alias = alias;
        where = clause.where();
        Set<Integer> named = clause.columns().stream()
                .map(column -> Columns.positionOf(table, column))
                .collect(Collectors.toSet());
        Predicate<List<Integer>> isMeant = columns -> named.isEmpty() || named.equals(Set.copyOf(columns));
        if (!table.hasHiddenKey() && isMeant.test(table.key)) {
            arbiters.add(null);
        }
        table.indexes.stream()
                .filter(index -> index.isUnique() && isMeant.test(index.columns))
                .forEach(arbiters::add);
        List<Command.Assignment> set = clause.assignments() == null ? takeAll(given) : clause.assignments();
        if (arbiters.isEmpty()) {
            throw clause.place()
                    .refusal("table '" + table.table.name() + "' has no primary key or unique index"
                            + (named.isEmpty() ? "" : " on just these columns") + ", so no row can conflict");
        } else if (named.isEmpty() && arbiters.size() > 1 && !set.isEmpty()) {
            throw clause.place()
                    .refusal("table '" + table.table.name()
                            + "' has several unique keys: name the columns of one, as in ON CONFLICT (id) DO UPDATE");
        }
        assignments = set.isEmpty() ? null : Assignments.of(table, set);
        if ((assignments != null && assignments.hasSubquery()) || (where != null && !RowBinder.canBind(where))) {
            throw clause.place().unsupported("a subquery in ON CONFLICT");
        }
    }

    private List<Command.Assignment> takeAll(int[] given) {
        return IntStream.of(given)
                .mapToObj(position -> Name.of(table.columns.get(position).name()))
                .map(column -> new Command.Assignment(
                        column, new Node(Op.COLUMN, List.of(), new ColumnName(EXCLUDED, column))))
                .toList();
    }

    /** Begins one run. Close the result. */
    Resolver begin(Run run, RowTransaction transaction, @Nullable Object[] parameters) {
        transaction.checkUniquesAtOnce();
        RowBinder binder = where != null || (assignments != null && assignments.computes())
                ? run.newBinder(parameters)
                        .addTable(alias.text(), table.layout, false)
                        .addTable(EXCLUDED.text(), table.layout, true)
                : null;
        try {
            return new Resolver(run, transaction, parameters, binder);
        } catch (RuntimeException | Error e) {
            if (binder != null) {
                binder.close();
            }
            throw e;
        }
    }

    /** Writes the rows of one run. */
    final class Resolver implements AutoCloseable {
        private final Run run;
        private final RowTransaction transaction;
        private final @Nullable Object[] parameters;
        private final @Nullable RowBinder binder;
        private final Predicate<@Nullable Object[]> condition;
        private final @Nullable UnaryOperator<@Nullable Object[]> function;

        private Resolver(
                Run run, RowTransaction transaction, @Nullable Object[] parameters, @Nullable RowBinder binder) {
            this.run = run;
            this.transaction = transaction;
            this.parameters = parameters;
            this.binder = binder;
            Node test = where;
            condition =
                    test == null || binder == null ? _ -> true : SqlState.INVALID.marking(() -> binder.predicate(test));
            function = assignments == null ? null : assignments.bind(binder, "SET");
        }

        /** Inserts a row or updates its rival, and gives false if it does neither. */
        boolean write(@Nullable Object[] row) {
            for (TableRows.IndexRows arbiter : arbiters) {
                @Nullable Object[] rival = transaction.rivalOf(table, arbiter, row);
                if (rival != null) {
                    return assignments != null && update(rival, row, assignments);
                }
            }
            transaction.insert(table, row);
            return true;
        }

        private boolean update(@Nullable Object[] old, @Nullable Object[] excluded, Assignments set) {
            @Nullable Object[] both = Arrays.copyOf(old, 2 * old.length);
            System.arraycopy(excluded, 0, both, old.length, old.length);
            if (!condition.test(both)) {
                return false;
            }
            @Nullable Object[] row = old.clone();
            set.apply(row, parameters, function == null ? null : function.apply(both), run);
            if (table.key.stream().allMatch(position -> Objects.deepEquals(old[position], row[position]))) {
                transaction.replace(table, row);
            } else {
                transaction.move(table, old, row);
            }
            return true;
        }

        @Override
        public void close() {
            if (binder != null) {
                binder.close();
            }
        }
    }
}
