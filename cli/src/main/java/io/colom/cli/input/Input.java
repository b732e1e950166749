package io.colom.cli.input;

import java.io.IOException;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file whose format and layout are settled, so that every pass over it yields the same rows. */
public final class Input {
    private static final Pattern JSON_START =
            Pattern.compile("\\s*(?:(?:\\[\\s*)?\\{\\s*[\"}]|\\[\\s*\\[\\s*[\"\\d-])");

    private final Text text;
    private final @Nullable TableRegion layout; // JSON has none.
    private final ReadOptions options;
    private final Expectation expected;
    private Consumer<String> notes;

    private Input(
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

    /** Works out what the options leave open, and tells {@code notes} of each choice that the user might not expect. */
    public static Input examine(Source source, ReadOptions options, Expectation expected, Consumer<String> notes)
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
            return new Input(text, null, options, expected, notes);
        }
        String delimiter = options.delimiter == null && format == FileFormat.TSV ? "\t" : options.delimiter;
        return new Input(text, TableRegion.find(text, delimiter, options, expected, notes), options, expected, notes);
    }

    private static FileFormat formatOf(Text text) throws IOException {
        String name = text.source.name().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        if (name.endsWith(".jsonl")
                || name.endsWith(".ndjson")
                || name.endsWith(".json")
                || JSON_START.matcher(text.head()).lookingAt()) {
            return FileFormat.JSONL;
        }
        return name.endsWith(".tsv") ? FileFormat.TSV : FileFormat.CSV;
    }

    /** Starts a pass, which progress messages call {@code activity}. Only the first pass makes notes. */
    public InputRows open(String activity) throws IOException {
        Consumer<String> listener = notes;
        notes = _ -> {};
        return layout == null
                ? new JsonRows(text.open(activity), options, expected)
                : new DelimitedRows(text, activity, layout, options, expected, listener);
    }

    public String name() {
        return text.source.name();
    }

    /** What separates the fields. In JSON, that is a comma. */
    public char delimiter() {
        return layout == null ? ',' : layout.dialect().separator();
    }
}
