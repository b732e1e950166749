package io.colom.cli.transfer;

import io.colom.Colom;
import io.colom.Estimate;
import io.colom.cli.command.ByteSize;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.cli.folder.DraftFile;
import io.colom.cli.input.FileFormat;
import io.colom.cli.input.Progress;
import io.colom.table.Excerpts;
import io.colom.table.RowRange;
import io.colom.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Write a table in key order, as CSV, TSV, JSON Lines, Parquet or an excerpt.")
public final class ExportCommand extends StoreCommand {
    @Parameters(index = "1", paramLabel = "TABLE", description = "The table.")
    String table;

    @Option(
            names = "--format",
            paramLabel = "csv|tsv|jsonl|parquet",
            description = "The kind of output (default: as the file's name ends, or else csv).")
    FileFormat format = FileFormat.CSV;

    @Option(names = "--output", paramLabel = "FILE", description = "Write this file, and not to standard output.")
    @Nullable
    Path output;

    @Option(names = "--schema", paramLabel = "FILE", description = "Also write the schema, for import --schema.")
    @Nullable
    Path schemaFile;

    @Option(
            names = "--spreadsheet",
            description = "Put ' before text that a spreadsheet would take for a formula, a number or a date.")
    boolean spreadsheet;

    @Option(
            names = "--size",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "Write an excerpt of at most this size, for colom import; lossy columns get coarser.")
    @Nullable
    Long size;

    @Option(
            names = "--from",
            paramLabel = "VALUE",
            description = "Begin at this key; repeat it for further key columns.")
    List<String> from = new ArrayList<>();

    @Option(names = "--before", paramLabel = "VALUE", description = "End before this key; repeat it in the same way.")
    List<String> before = new ArrayList<>();

    @Override
    public void run(Output out) throws IOException {
        if (output != null && !isGiven("--format")) {
            format = FileFormat.ofName(output.toString());
        }
        boolean isDelimited = format == FileFormat.CSV || format == FileFormat.TSV;
        if (spreadsheet && (!isDelimited || schemaFile != null)) {
            throw new ParameterException(
                    spec.commandLine(),
                    "--spreadsheet changes text, and so cannot be combined with --schema or --format jsonl or parquet");
        }
        if (size != null && (size <= 0 || output == null || spreadsheet || isGiven("--format"))) {
            throw new ParameterException(
                    spec.commandLine(),
                    "--size must be above zero, needs --output FILE, and takes no --format or --spreadsheet");
        }
        if (format == FileFormat.PARQUET && output == null) {
            throw new ParameterException(spec.commandLine(), "--format parquet needs --output FILE");
        }
        try (Colom db = openToRead(dir)) {
            Table rows = existingTable(db, table);
            RowRange range = fromArguments(() -> rangeOf(rows));
            if (schemaFile != null) {
                SchemaFile.write(schemaFile, rows.schema());
            }
            Progress progress = new Progress(this::note);
            if (output == null) {
                Exporter.export(rows, range, this::rowFormat, out::line, progress);
            } else {
                writeFile(rows, range, output, progress);
            }
        }
    }

    private RowRange rangeOf(Table rows) {
        RowRange rest = RowRange.all().from(KeyText.parse("--from", from, rows.schema()));
        RowRange range = before.isEmpty() ? rest : rest.before(KeyText.parse("--before", before, rows.schema()));
        Estimate _ = rows.estimate(range); // It refuses a range that is reversed.
        return range;
    }

    private void writeFile(Table rows, RowRange range, Path path, Progress progress) throws IOException {
        try (DraftFile file = root().cleanup.open(() -> new DraftFile(path, dir))) {
            if (size != null) {
                if (Excerpts.write(rows, range, size, file.stream()) == 0) {
                    throw new CommandException("the range has no rows");
                }
            } else if (format == FileFormat.PARQUET) {
                Exporter.exportParquet(rows, range, file.stream(), progress);
            } else {
                Output lines = new Output(file.stream());
                Exporter.export(rows, range, this::rowFormat, lines::line, progress);
                lines.flush();
            }
            file.finish();
        }
    }

    private RowFormat rowFormat(List<String> names) {
        return spreadsheet ? RowFormat.forSpreadsheet(format, names) : RowFormat.exact(format, names);
    }
}
