package io.colom.cli.store;

import io.colom.Colom;
import io.colom.Options;
import io.colom.cli.command.ByteSize;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.cli.input.FileFormat;
import io.colom.cli.transfer.RowFormat;
import io.colom.sql.Sql;
import io.colom.table.Column;
import io.colom.table.Result;
import io.colom.table.Row;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

@Command(name = "query", description = "Run a SQL query, and print its rows.")
public final class QueryCommand extends StoreCommand {
    enum Style {
        TABLE,
        CSV,
        TSV,
        JSONL
    }

    @Parameters(index = "1", paramLabel = "SQL", description = "The query, in quotes.")
    String sql;

    @Option(
            names = "--format",
            paramLabel = "table|csv|tsv|jsonl",
            description = "The kind of output (default: table).")
    Style style = Style.TABLE;

    @Option(
            names = "--spreadsheet",
            description = "Put ' before text that a spreadsheet would take for a formula, a number or a date.")
    boolean spreadsheet;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "The memory budget. A query spills to disk beyond half of it (default: 256m).")
    @Nullable
    Long memory;

    @Override
    public void run(Output out) {
        if (spreadsheet && style != Style.CSV && style != Style.TSV) {
            throw new ParameterException(spec.commandLine(), "--spreadsheet needs --format csv or tsv");
        }
        // The JVM puts this character in place of bytes that it cannot decode, and the query would match other text.
        if (sql.contains("\uFFFD")) {
            throw new ParameterException(spec.commandLine(), "the query is not valid text in this locale");
        }
        Options.Builder options = Options.builder().readOnly(true);
        try (Colom db = Colom.open(dir, (memory == null ? options : options.memoryBudget(memory)).build());
                Result result = Sql.query(db, sql)) {
            List<String> names = result.columns().stream().map(Column::name).toList();
            if (style == Style.TABLE) {
                AlignedTable table = new AlignedTable(names, out::line);
                forEach(result, table::add);
                table.flush();
            } else {
                RowFormat format = rowFormat(names);
                String header = format.header();
                if (header != null) {
                    out.line(header);
                }
                forEach(result, values -> out.line(format.line(values)));
            }
        }
    }

    private RowFormat rowFormat(List<String> names) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (style == Style.JSONL && !seen.add(name)) {
                throw new CommandException("two columns are named '" + name + "', and JSON keeps only one; use AS");
            }
        }
        FileFormat format = FileFormat.valueOf(style.name());
        return spreadsheet ? RowFormat.forSpreadsheet(format, names) : RowFormat.exact(format, names);
    }

    private static void forEach(Result result, Consumer<List<@Nullable Object>> action) {
        for (Row row : result) {
            List<@Nullable Object> values = new ArrayList<>(row.size());
            for (int i = 0; i < row.size(); i++) {
                values.add(row.get(i));
            }
            action.accept(values);
        }
    }
}
