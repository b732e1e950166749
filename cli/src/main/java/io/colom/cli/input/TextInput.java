package io.colom.cli.input;

import java.io.IOException;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file of CSV, TSV or JSON. */
final class TextInput implements Input {
    private static final Pattern JSON_START =
            Pattern.compile("\\s*(?:(?:\\[\\s*)?\\{\\s*[\"}]|\\[\\s*\\[\\s*[\"\\d-])");

    private final Text text;
    private final @Nullable TableRegion layout; // JSON has none.
    private final ReadOptions options;
    private final Expectation expected;
    private Consumer<String> notes;

    private TextInput(
            Text text,
            @Nullable TableRegion layout,
            ReadOptions options,
            Expectation expected,
            Consumer<String> notes) {
        this.text = text;
        this.layout = layout;
        this.options = options;
        this.expected = expected;
        this.notes = notes;
    }

    static Input examine(Source source, ReadOptions options, Expectation expected, Consumer<String> notes)
            throws IOException {
        Text text = new Text(source, options.encoding, notes);
        FileFormat format = options.format == null ? formatOf(text) : options.format;
        if (format == FileFormat.JSONL) {
            if (options.describesDelimitedFile()) {
                throw new InputException(source.name() + " is read as JSON, which has no title, footer or delimiter;"
                        + " drop those options, or add --format csv");
            }
            boolean hasLines = source.name().matches("(?is).*\\.(jsonl|ndjson)(\\.gz)?");
            if (options.records == null && !hasLines && !expected.exported()) {
                JsonShape.check(text);
            }
            return new TextInput(text, null, options, expected, notes);
        }
        String delimiter = options.delimiter == null && format == FileFormat.TSV ? "\t" : options.delimiter;
        return new TextInput(
                text, TableRegion.find(text, delimiter, options, expected, notes), options, expected, notes);
    }

    private static FileFormat formatOf(Text text) throws IOException {
        return JSON_START.matcher(text.head()).lookingAt()
                ? FileFormat.JSONL
                : FileFormat.ofName(text.source.name().replaceFirst("(?i)\\.gz$", ""));
    }

    @Override
    public InputRows open(String activity) throws IOException {
        Consumer<String> listener = notes;
        notes = _ -> {};
        return layout == null
                ? new JsonRows(text.open(activity), options, expected)
                : new DelimitedRows(text, activity, layout, options, expected, listener);
    }

    @Override
    public String name() {
        return text.source.name();
    }

    @Override
    public String rowWord() {
        return "line";
    }

    @Override
    public char delimiter() {
        return layout == null ? ',' : layout.dialect().separator();
    }
}
