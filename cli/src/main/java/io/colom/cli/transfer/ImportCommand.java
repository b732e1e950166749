package io.colom.cli.transfer;

import com.google.common.io.Closer;
import io.colom.Colom;
import io.colom.bench.TextTable;
import io.colom.cli.command.ByteSize;
import io.colom.cli.command.Output;
import io.colom.cli.command.StoreCommand;
import io.colom.cli.folder.TentativeStore;
import io.colom.cli.input.Dialect;
import io.colom.cli.input.FileFormat;
import io.colom.cli.input.InputException;
import io.colom.cli.input.Progress;
import io.colom.cli.input.ReadOptions;
import io.colom.cli.input.Source;
import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import io.colom.table.Column;
import io.colom.table.Excerpts;
import io.colom.table.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

@Command(name = "import", description = "Load CSV, TSV, JSON or Parquet files into a table, creating it if need be.")
public final class ImportCommand extends StoreCommand {
    private static final int MAX_TABLE_NAME = 255;

    @Parameters(index = "1", paramLabel = "TABLE", description = "The table.")
    String table;

    @Parameters(index = "2", paramLabel = "FILE", description = "The file, plain or in gzip; - for standard input.")
    Path firstFile;

    @Parameters(index = "3..*", paramLabel = "FILE", description = "More files, for the same atomic import.")
    List<Path> moreFiles = new ArrayList<>();

    @Option(
            names = "--key",
            paramLabel = "COL",
            split = ",",
            description = "The key columns. Without it, rows are numbered.")
    List<String> key = new ArrayList<>();

    @Option(
            names = "--type",
            paramLabel = "COL=TYPE",
            description = "A column's type: boolean, int, long, double, decimal(P,S), string, bytes, date, timestamp,"
                    + " timestamp_nanos; or epoch_s, epoch_ms, epoch_us, epoch_ns for a number that is a timestamp;"
                    + " or serial_date, serial_time for a spreadsheet's count of days.")
    List<String> types = new ArrayList<>();

    @Option(names = "--aim", paramLabel = "speed|balance|size", description = "What encodings are chosen for.")
    @Nullable
    String aim;

    @Option(
            names = "--pin",
            paramLabel = "COL=ENCODING",
            description = "A column's encoding: plain, dictionary, mop, run_length, delta, leco, buff, alp,"
                    + " bit_split, symbols, lz4, pattern or deflate.")
    List<String> pins = new ArrayList<>();

    @Option(
            names = "--lossy",
            paramLabel = "COL=ERROR[,TARGET]",
            description = "Let a column of doubles be off by up to ERROR, which may be infinity, to keep the budget."
                    + " The target is values, sums or extremes.")
    List<String> lossy = new ArrayList<>();

    @Option(
            names = "--disk-budget",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "The most that the table may take on disk from now on, such as 10m.")
    @Nullable
    Long diskBudget;

    @Option(names = "--schema", paramLabel = "FILE", description = "The table's schema, as export --schema writes it.")
    @Nullable
    Path schemaFile;

    @Option(names = "--header", description = "The first row names the columns.")
    boolean header;

    @Option(names = "--no-header", description = "The first row is data.")
    boolean noHeader;

    @Option(names = "--format", paramLabel = "csv|tsv|jsonl|parquet", description = "The kind of file.")
    @Nullable
    FileFormat format;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The file's encoding, such as windows-1251.")
    @Nullable
    String encoding;

    @Option(
            names = "--delimiter",
            paramLabel = "CHAR",
            description = "What separates fields: one character, tab, or spaces.")
    @Nullable
    String delimiter;

    @Option(names = "--quotes", description = "A field may stand in double quotes, also over several lines.")
    boolean quotes;

    @Option(names = "--no-quotes", description = "A double quote is an ordinary character.")
    boolean noQuotes;

    @Option(
            names = "--backslashes",
            description = "A backslash escapes the next character, as in PostgreSQL and MySQL.")
    boolean backslashes;

    @Option(names = "--no-backslashes", description = "A backslash is an ordinary character.")
    boolean noBackslashes;

    @Option(names = "--units", paramLabel = "N", description = "Leave out N rows under the header.")
    @Nullable
    Integer unitRows;

    @Option(names = "--row-names", description = "The header has no field for the first column.")
    boolean rowNames;

    @Option(names = "--ragged", description = "Rows may have any number of fields; longer ones add columns.")
    boolean ragged;

    @Option(
            names = "--records",
            paramLabel = "PATH",
            description = "Where the rows lie inside a JSON object, such as /data.")
    @Nullable
    String records;

    @Option(
            names = "--null",
            paramLabel = "TEXT",
            parameterConsumer = AnyText.class,
            description = "A cell with this text is null; repeat it for more.")
    List<String> nulls = new ArrayList<>();

    @Option(
            names = "--zone",
            paramLabel = "NAME=OFFSET",
            description = "What a time zone's abbreviation means: PST=-08:00.")
    List<String> zones = new ArrayList<>();

    @Option(names = "--update", description = "Set only the file's columns in rows that exist.")
    boolean update;

    @Option(names = "--replace", description = "Replace rows whole, with null in the columns that the file lacks.")
    boolean replace;

    @Option(names = "--alter", description = "Add the file's new columns to the table, and widen those that need it.")
    boolean alter;

    @Option(names = "--skip", paramLabel = "N", description = "The table starts after N lines.")
    @Nullable
    Integer skipLines;

    @Option(names = "--footer", paramLabel = "N", description = "Leave out the last N rows.")
    @Nullable
    Integer footerRows;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "What stands before a fraction.")
    @Nullable
    DecimalMark decimalMark;

    @Option(
            names = "--dates",
            paramLabel = "dmy|mdy|ymd",
            description = "Whether 01/02/24 starts with day, month or year.")
    @Nullable
    DateOrder dateOrder;

    /** Takes the next argument whatever it is, since files mark their gaps with {@code --} too. */
    static final class AnyText implements IParameterConsumer {
        @Override
        public void consumeParameters(Stack<String> arguments, ArgSpec option, CommandSpec command) {
            if (arguments.isEmpty()) {
                throw new ParameterException(command.commandLine(), "--null needs a text");
            }
            option.<List<String>>getValue().add(arguments.pop());
        }
    }

    /** Lets the later of two options win, so that an advised one can be added to a command as it stands. */
    @Spec
    void allowRepeatedOptions(CommandSpec own) {
        own.parser().overwrittenOptionsAllowed(true);
    }

    @Override
    public void run(Output out) throws IOException {
        ReadOptions reading = fromArguments(this::readOptions);
        ColumnOptions columns = fromArguments(this::columnOptions);
        if (table.isEmpty() || table.length() > MAX_TABLE_NAME) {
            throw new ParameterException(
                    spec.commandLine(), "a table name must have 1 to " + MAX_TABLE_NAME + " characters");
        }
        Importer.Summary summary;
        // The input ends before the store is opened, so it may come from a command that holds the same store.
        try (Closer closer = Closer.create()) {
            List<Source> sources = new ArrayList<>();
            sources.add(closer.register(openSource(firstFile)));
            for (Path file : moreFiles) {
                sources.add(closer.register(openSource(file)));
            }
            if (sources.getFirst().isExcerpt()) {
                importExcerpt(sources, out);
                return;
            }
            Schema schema = schemaFile == null ? null : SchemaFile.read(schemaFile);
            try (TentativeStore store = root().cleanup.open(() -> new TentativeStore(dir))) {
                Colom db = store.db();
                Importer.Scratch scratch = () -> root().cleanup.open(TentativeStore::temporary);
                summary = new Importer(db, table, scratch, this::note).run(sources, reading, columns, schema);
                store.keep();
            }
        }
        report(summary, out);
    }

    private void importExcerpt(List<Source> sources, Output out) throws IOException {
        if (sources.size() > 1
                || spec.commandLine().getParseResult().matchedOptions().stream()
                        .anyMatch(option -> option.scopeType() != ScopeType.INHERIT)) {
            throw new ParameterException(spec.commandLine(), "an excerpt is imported by itself, and takes no options");
        }
        long count;
        try (TentativeStore store = root().cleanup.open(() -> new TentativeStore(dir));
                InputStream in = sources.getFirst().openExcerpt()) {
            count = Excerpts.load(store.db(), table, in);
            store.keep();
        } catch (IllegalArgumentException e) {
            throw new InputException(sources.getFirst().name() + ": " + e.getMessage(), e);
        }
        out.line("imported " + rows(count) + " into " + table);
    }

    private Source openSource(Path file) throws IOException {
        Progress progress = new Progress(this::note);
        return file.toString().equals("-")
                ? Source.spool("standard input", root().in, progress)
                : Source.of(file, progress);
    }

    private ReadOptions readOptions() {
        ReadOptions options = new ReadOptions();
        options.format = format;
        options.encoding = charset();
        options.delimiter = delimiterText();
        options.header = either("--header", header, "--no-header", noHeader);
        options.quotes = either("--quotes", quotes, "--no-quotes", noQuotes);
        options.backslashes = either("--backslashes", backslashes, "--no-backslashes", noBackslashes);
        options.skipLines = skipLines;
        options.unitRows = unitRows;
        options.footerRows = footerRows;
        options.decimalMark = decimalMark;
        options.ragged = ragged;
        options.rowNames = rowNames;
        options.records = records;
        options.nulls.addAll(nulls);
        return options.checked();
    }

    private ColumnOptions columnOptions() {
        var _ = either("--update", update, "--replace", replace);
        var _ = either("--alter", alter, "--schema", schemaFile != null);
        var _ = either("--no-header", noHeader, "--units", unitRows != null && unitRows > 0);
        ColumnOptions options = new ColumnOptions(key, types, decimalMark, dateOrder, aim, pins, zones);
        options.setLossy(lossy);
        if (diskBudget != null && diskBudget <= 0) {
            throw new IllegalArgumentException("--disk-budget must be above zero");
        }
        options.diskBudget = diskBudget == null ? 0 : diskBudget;
        options.alter = alter;
        options.update = update;
        options.replace = replace;
        return options;
    }

    /** Whether the first of two options that exclude each other was given, or null if neither was. */
    private static @Nullable Boolean either(String one, boolean hasOne, String other, boolean hasOther) {
        if (hasOne && hasOther) {
            throw new IllegalArgumentException(one + " cannot be combined with " + other);
        }
        return (hasOne || hasOther) ? hasOne : null;
    }

    private @Nullable Charset charset() {
        Charset charset = encoding == null ? null : Charset.forName(encoding, null);
        if (encoding != null && charset == null) {
            throw new IllegalArgumentException("there is no encoding '" + encoding + "'");
        }
        return charset;
    }

    private @Nullable String delimiterText() {
        if (delimiter == null) {
            return null;
        }
        if (delimiter.equalsIgnoreCase("tab") || delimiter.equals("\\t")) {
            return "\t";
        }
        if (delimiter.equalsIgnoreCase(Dialect.SPACES)) {
            return Dialect.SPACES;
        }
        if (delimiter.length() != 1 || "\"\r\n".contains(delimiter)) {
            throw new IllegalArgumentException(
                    "--delimiter takes tab, spaces, or one character that is no quote or line end");
        }
        return delimiter;
    }

    private void report(Importer.Summary summary, Output out) {
        List<Column> keyColumns = summary.schema().keyColumns();
        TextTable columns = new TextTable(3, List.of("column", "type", "key"));
        for (Column column : summary.schema().columns()) {
            String place = column.isKey() ? Integer.toString(keyColumns.indexOf(column) + 1) : "";
            columns.add(List.of(column.name(), column.type().toString(), place));
        }
        columns.lines().forEach(out::line);
        out.line("");
        out.line("imported " + rows(summary.rows()) + " into " + table);
        String verb = update ? " updated " : " replaced ";
        if (summary.existingKeys() > 0) {
            out.line(rows(summary.existingKeys()) + verb + "what the table held under the same key");
        }
        if (summary.repeatedKeys() > 0) {
            out.line(rows(summary.repeatedKeys()) + verb + "an earlier row of the import with the same key");
        }
    }

    private static String rows(long count) {
        return count + (count == 1 ? " row" : " rows");
    }
}
