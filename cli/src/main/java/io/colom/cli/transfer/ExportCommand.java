package io.colom.cli.transfer;

import io.colom.Colom;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.cli.input.FileFormat;
import io.colom.cli.input.Progress;
import io.colom.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Print a table in key order, as CSV, TSV or JSON Lines.")
public final class ExportCommand extends StoreCommand {
    @Parameters(index = "1", paramLabel = "TABLE", description = "The table.")
    String table;

    @Option(names = "--format", paramLabel = "csv|tsv|jsonl", description = "The kind of output (default: csv).")
    FileFormat format = FileFormat.CSV;

    @Option(names = "--schema", paramLabel = "FILE", description = "Also write the schema, for import --schema.")
    @Nullable
    Path schemaFile;

    @Option(
            names = "--spreadsheet",
            description = "Put ' before text that a spreadsheet would take for a formula, a number or a date.")
    boolean spreadsheet;

    @Override
    public void run(Output out) throws IOException {
        if (spreadsheet && (format == FileFormat.JSONL || schemaFile != null)) {
            throw new ParameterException(
                    spec.commandLine(),
                    "--spreadsheet changes text, and so cannot be combined with --schema or --format jsonl");
        }
        try (Colom db = openToRead(dir)) {
            Table rows = existingTable(db, table);
            if (schemaFile != null) {
                SchemaFile.write(schemaFile, rows.schema());
            }
            Exporter.export(rows, this::rowFormat, out::line, new Progress(this::note));
        }
    }

    private RowFormat rowFormat(List<String> names) {
        return spreadsheet ? RowFormat.forSpreadsheet(format, names) : RowFormat.exact(format, names);
    }
}
