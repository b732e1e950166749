package io.colom.sql;

import io.colom.query.exec.Execution;
import io.colom.query.exec.operator.QueryCounters;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Statement;
import io.colom.query.value.DataType;
import io.colom.records.Field;
import io.colom.sql.parser.Command;
import io.colom.table.Column;
import io.colom.table.Result;
import io.colom.table.internal.Queries;
import io.colom.table.internal.RowSource;
import io.colom.table.internal.TableRows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Runs the statements that give rows. */
final class Reads {
    private static final List<String> DESCRIPTION =
            List.of("column_name", "column_type", "null", "key", "default", "extra");

    private static final List<String> ANALYSIS = List.of(
            "key_ranges",
            "sections_skipped",
            "sections_encoded",
            "sections_decoded",
            "row_batches",
            "rows",
            "threads",
            "plan");

    private Reads() {}

    /** Runs a statement, whose query a function starts. */
    static Result run(Run run, Command.Read command, BiFunction<Query, Statement.Mode, Execution> starter) {
        return switch (command) {
            case Command.Rows rows -> {
                Execution execution = starter.apply(rows.query(), rows.mode());
                yield switch (rows.mode()) {
                    case RUN ->
                        Queries.resultsWith(execution.names(), execution.types())
                                .apply(run.rowsOf(execution));
                    case EXPLAIN -> lines(run, "plan", execution.explain());
                    case EXPLAIN_ANALYZE -> analyze(run, execution);
                };
            }
            case Command.ShowTables _ -> lines(run, "name", TableInfo.names(run.database));
            case Command.Describe describe -> {
                try (Execution execution = starter.apply(describe.query(), Statement.Mode.RUN)) {
                    yield describe(run, describe.table(), execution);
                }
            }
        };
    }

    /** The columns of a statement's result, for which nothing is run. */
    static List<Column> columns(Run run, Command.Read command, BiFunction<Query, Statement.Mode, Execution> starter) {
        try (Result result = command instanceof Command.Rows rows && rows.mode() == Statement.Mode.EXPLAIN_ANALYZE
                ? analysis(run, List.of())
                : run(run, command, starter)) {
            return result.columns();
        }
    }

    private static Result lines(Run run, String name, List<String> lines) {
        return strings(
                run,
                List.of(name),
                lines.stream()
                        .<@Nullable Object[]>map(line -> new Object[] {line})
                        .toList());
    }

    private static Result strings(Run run, List<String> names, List<@Nullable Object[]> rows) {
        return Queries.resultsWith(names, Collections.nCopies(names.size(), DataType.STRING))
                .apply(new ListedRows(run.database.host(), rows));
    }

    private static Result analyze(Run run, Execution execution) {
        try (RowSource rows = run.rowsOf(execution)) {
            long count = 0;
            for (; rows.hasNext(); rows.next()) {
                count++;
            }
            QueryCounters counters = execution.counters();
            Object[] figures = {
                counters.keyRanges.sum(),
                counters.sectionsSkipped.sum(),
                counters.sectionsEncoded.sum(),
                counters.sectionsDecoded.sum(),
                counters.rowBatches.sum(),
                count,
                execution.mostThreads(),
                String.join("\n", execution.profile())
            };
            return analysis(run, Collections.singletonList(figures));
        }
    }

    private static Result analysis(Run run, List<@Nullable Object[]> rows) {
        List<DataType> types = new ArrayList<>(Collections.nCopies(ANALYSIS.indexOf("threads"), DataType.LONG));
        types.addAll(List.of(DataType.INT, DataType.STRING));
        return Queries.resultsWith(ANALYSIS, types).apply(new ListedRows(run.database.host(), rows));
    }

    private static Result describe(Run run, @Nullable Name name, Execution query) {
        String found = name == null ? null : run.catalog().findTable(name);
        TableRows table = found == null ? null : run.database.rowsOf(found);
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (String column : query.names()) {
            int position = table == null ? -1 : table.schema().indexOf(column);
            Field field = table == null || position < 0
                    ? query.types().get(rows.size()).field()
                    : table.columns.get(position);
            boolean isUnique = table != null
                    && table.indexes.stream().anyMatch(index -> index.isUnique() && index.columns.contains(position));
            rows.add(new @Nullable Object[] {
                column,
                SqlText.typeName(query.types().get(rows.size())),
                field.isKey() || field.traits().notNull() ? "NO" : "YES",
                field.isKey() ? "PRI" : isUnique ? "UNI" : null,
                field.traits().defaultSql().isEmpty() ? null : field.traits().defaultSql(),
                table != null && field.traits().isLossy() ? SqlText.lossy(table, field) : null
            });
        }
        return strings(run, DESCRIPTION, rows);
    }
}
