package io.colom.sql;

import io.colom.query.bind.RowBinder;
import io.colom.query.exec.Execution;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Statement;
import io.colom.sql.parser.Command;
import io.colom.table.internal.RowTransaction;
import io.colom.table.internal.TableRows;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An INSERT. Rows of VALUES are made one by one, without a query. */
final class InsertPlan implements WritePlan {
    private static final Object[] NO_ROW = {};

    private final TableRows table;
    private final Query source;
    private final int[] positions;
    private final Name name;

    /** Each row of VALUES, or null if the rows are those of a query. */
    private final @Nullable List<Assignments> rows;

    /** The defaults of the columns that are left out. */
    private final Assignments defaults;

    private final @Nullable Upsert upsert;
    private final boolean needsBinder;

    InsertPlan(TableRows table, Command.Insert insert) {
        this.table = table;
        source = insert.source();
        name = insert.target().table();
        positions = insert.columns() == null ? Columns.visible(table) : Columns.assigned(table, insert.columns());
        int[] defaulted = IntStream.range(0, table.columns.size())
                .filter(position ->
                        !table.columns.get(position).traits().defaultSql().isEmpty()
                                && IntStream.of(positions).noneMatch(given -> given == position))
                .toArray();
        defaults = new Assignments(
                table,
                defaulted,
                IntStream.of(defaulted)
                        .mapToObj(position -> Columns.defaultOf(
                                table.columns.get(position).traits().defaultSql()))
                        .toList());
        List<Assignments> listed = null;
        if (source.body() instanceof Query.Values values && source.equals(Query.of(values))) {
            values.rows().forEach(row -> checkWidth(row.size()));
            listed = values.rows().stream()
                    .map(row -> new Assignments(table, positions, row))
                    .toList();
        }
        rows = listed == null || listed.stream().anyMatch(Assignments::hasSubquery) ? null : listed;
        upsert = insert.onConflict() == null
                ? null
                : new Upsert(table, insert.target().alias(), insert.onConflict(), positions);
        needsBinder = defaults.computes() || (rows != null && rows.stream().anyMatch(Assignments::computes));
    }

    private void checkWidth(int values) {
        if (values != positions.length) {
            throw SqlState.INVALID.mark(name.place()
                    .refusal(positions.length + " columns of '" + name + "' are to be filled, but a row has " + values
                            + " values"));
        }
    }

    @Override
    public TableRows table() {
        return table;
    }

    @Override
    public long run(Run run, RowTransaction transaction, @Nullable Object[] parameters) {
        try (RowBinder binder = needsBinder ? run.newBinder(parameters) : null;
                Upsert.Resolver resolver = upsert == null ? null : upsert.begin(run, transaction, parameters)) {
            Inserter inserter = new Inserter(run, transaction, defaults.bind(binder, "DEFAULT"), resolver);
            if (rows == null) {
                insertQueried(inserter, parameters);
                return inserter.count;
            }
            for (Assignments values : rows) {
                run.check();
                UnaryOperator<@Nullable Object[]> function = values.bind(binder, "VALUES");
                @Nullable Object[] row = new @Nullable Object[table.columns.size()];
                values.apply(row, parameters, function == null ? null : function.apply(NO_ROW), run);
                inserter.add(row);
            }
            return inserter.count;
        }
    }

    private void insertQueried(Inserter inserter, @Nullable Object[] parameters) {
        Run run = inserter.run;
        try (Execution query = run.start(source, Statement.Mode.RUN, inserter.transaction, parameters)) {
            checkWidth(query.names().size());
            WritePlan.forEachRow(run, query, values -> {
                @Nullable Object[] row = new @Nullable Object[table.columns.size()];
                for (int i = 0; i < positions.length; i++) {
                    row[positions[i]] = Conversions.assign(values[i], table.columns.get(positions[i]), run);
                }
                inserter.add(row);
            });
        }
    }

    /** Completes and writes the rows of one run. */
    private final class Inserter {
        final Run run;
        final RowTransaction transaction;
        private final @Nullable UnaryOperator<@Nullable Object[]> computedDefaults;
        private final Upsert.@Nullable Resolver resolver;
        long count;

        Inserter(
                Run run,
                RowTransaction transaction,
                @Nullable UnaryOperator<@Nullable Object[]> computedDefaults,
                Upsert.@Nullable Resolver resolver) {
            this.run = run;
            this.transaction = transaction;
            this.computedDefaults = computedDefaults;
            this.resolver = resolver;
        }

        void add(@Nullable Object[] row) {
            defaults.apply(row, NO_ROW, computedDefaults == null ? null : computedDefaults.apply(NO_ROW), run);
            if (resolver == null) {
                transaction.insert(table, row);
            }
            count += resolver == null || resolver.write(row) ? 1 : 0;
        }
    }
}
