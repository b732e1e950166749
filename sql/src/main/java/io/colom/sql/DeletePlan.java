package io.colom.sql;

import io.colom.query.bind.RowBinder;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Statement;
import io.colom.query.value.Ranges;
import io.colom.sql.parser.Command;
import io.colom.table.internal.RowTransaction;
import io.colom.table.internal.TableRows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A DELETE: of key ranges if its condition is just those, and otherwise of each row that a lookup or a query finds. */
final class DeletePlan implements WritePlan {
    /** Range deletions slow down reads, so a long list of short ranges is deleted row by row. */
    private static final int MAX_RANGES = 16;

    private final TableRows table;
    private final Name alias;
    private final @Nullable Node where;
    private final @Nullable Lookup lookup;
    private final Query query;

    DeletePlan(TableRows table, Command.Delete delete) {
        this.table = table;
        alias = delete.target().alias();
        where = delete.where();
        lookup = Lookup.of(table, alias, where);
        query = Columns.select(table, table.key, delete.target(), List.of(), null, where);
    }

    @Override
    public TableRows table() {
        return table;
    }

    @Override
    public long run(Run run, RowTransaction transaction, @Nullable Object[] parameters) {
        List<@Nullable Object[]> found = lookup == null ? null : lookup.find(transaction, parameters);
        if (found != null) {
            found.forEach(row -> transaction.delete(table, row));
            return found.size();
        }
        Ranges keys = keyRanges(run, parameters);
        if (keys != null && keys.count() <= MAX_RANGES) {
            return transaction.deleteRanges(table, keys, run::check);
        }
        long[] count = {0};
        @Nullable Object[] row = new @Nullable Object[table.columns.size()];
        WritePlan.forEachRow(run, run.start(query, Statement.Mode.RUN, transaction, parameters), key -> {
            for (int rank = 0; rank < key.length; rank++) {
                row[table.key.get(rank)] = key[rank];
            }
            transaction.delete(table, row);
            count[0]++;
        });
        return count[0];
    }

    private @Nullable Ranges keyRanges(Run run, @Nullable Object[] parameters) {
        Node condition = where;
        if (condition == null) {
            return Ranges.ALL;
        } else if (!RowBinder.canBind(condition)) {
            return null;
        }
        try (RowBinder binder = run.newBinder(parameters).addTable(alias.text(), table.layout, false)) {
            return SqlState.INVALID.marking(() -> binder.exactKeys(table.layout, condition));
        }
    }
}
