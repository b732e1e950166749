package io.colom.sql;

import io.colom.query.exec.Execution;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Query;
import io.colom.sql.parser.Command;
import io.colom.table.internal.RowSource;
import io.colom.table.internal.RowTransaction;
import io.colom.table.internal.TableRows;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An INSERT, UPDATE or DELETE, for a table as it was defined at one moment. Immutable. */
sealed interface WritePlan permits InsertPlan, UpdatePlan, DeletePlan {
    static WritePlan of(Run run, Command.Write command) {
        Name name = command.target().table();
        for (Query.With with : run.parsed.with()) {
            if (with.name().key().equals(name.key())) {
                throw with.name().place().unsupported("a table of WITH with the name of the one that is changed");
            }
        }
        TableRows table = run.database.rowsOf(run.catalog().table(name));
        return switch (command) {
            case Command.Insert insert -> new InsertPlan(table, insert);
            case Command.Update update -> new UpdatePlan(table, update);
            case Command.Delete delete -> new DeletePlan(table, delete);
        };
    }

    TableRows table();

    /** Adds the writes to a transaction, and gives the number of rows changed. */
    long run(Run run, RowTransaction transaction, @Nullable Object[] parameters);

    /** Shows a visitor each row of a query, which sees nothing of what the visitor writes. */
    static void forEachRow(Run run, Execution query, Consumer<@Nullable Object[]> visitor) {
        try (RowSource rows = run.rowsOf(query)) {
            while (rows.hasNext()) {
                visitor.accept(rows.next());
            }
        }
    }
}
