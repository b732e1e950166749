package io.colom.sql;

import io.colom.query.bind.RowBinder;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Statement;
import io.colom.sql.parser.Command;
import io.colom.table.internal.RowTransaction;
import io.colom.table.internal.TableRows;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An UPDATE: a lookup or a query for the old rows with their new values, and a put of each. */
final class UpdatePlan implements WritePlan {
    private final TableRows table;
    private final Name alias;
    private final Assignments assignments;
    private final @Nullable Lookup lookup;
    private final Query query;

    /** Whether keys or unique values may change hands, or a join may give a row twice. */
    private final boolean needsExchange;

    UpdatePlan(TableRows table, Command.Update update) {
        this.table = table;
        alias = update.target().alias();
        assignments = Assignments.of(table, update.assignments());
        lookup = update.from() != null || assignments.hasSubquery() ? null : Lookup.of(table, alias, update.where());
        for (Node value : assignments.values) {
            if (RowBinder.needsOtherRows(value)) {
                throw alias.place().refusal("SET cannot have an aggregate or a window, as it does in " + value.brief());
            }
        }
        query = Columns.select(
                table,
                IntStream.range(0, table.columns.size()).boxed().toList(),
                update.target(),
                assignments.values,
                update.from(),
                update.where());
        needsExchange = update.from() != null
                || assignments.setsAny(table.key)
                || table.indexes.stream().anyMatch(index -> index.isUnique() && assignments.setsAny(index.columns));
    }

    @Override
    public TableRows table() {
        return table;
    }

    @Override
    public long run(Run run, RowTransaction transaction, @Nullable Object[] parameters) {
        if (needsExchange) {
            try (RowTransaction.Exchange exchange = transaction.newExchange(table)) {
                forEachChange(run, transaction, parameters, exchange::add);
                return exchange.apply(run::check);
            }
        }
        long[] count = {0};
        forEachChange(run, transaction, parameters, (_, row) -> {
            transaction.replace(table, row);
            count[0]++;
        });
        return count[0];
    }

    /** Shows a visitor each old row, and the one that is to replace it. */
    private void forEachChange(
            Run run,
            RowTransaction transaction,
            @Nullable Object[] parameters,
            BiConsumer<@Nullable Object[], @Nullable Object[]> visitor) {
        List<@Nullable Object[]> found = lookup == null ? null : lookup.find(transaction, parameters);
        if (found == null) {
            int width = table.columns.size();
            WritePlan.forEachRow(run, run.start(query, Statement.Mode.RUN, transaction, parameters), old -> {
                @Nullable Object[] row = Arrays.copyOf(old, width);
                for (int i = 0; i < assignments.positions.length; i++) {
                    assignments.set(row, i, old[width + i], run);
                }
                visitor.accept(old, row);
            });
            return;
        }
        try (RowBinder binder =
                assignments.computes() ? run.newBinder(parameters).addTable(alias.text(), table.layout, false) : null) {
            UnaryOperator<@Nullable Object[]> function = assignments.bind(binder, "SET");
            for (@Nullable Object[] old : found) {
                @Nullable Object[] row = old.clone();
                assignments.apply(row, parameters, function == null ? null : function.apply(old), run);
                visitor.accept(old, row);
            }
        }
    }
}
