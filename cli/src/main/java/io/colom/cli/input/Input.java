package io.colom.cli.input;

import java.io.IOException;
import java.io.Reader;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file whose encoding, format and layout are settled, so that every pass over it yields the same rows. */
public final class Input {
    private static final Pattern JSON_START = Pattern.compile("\\s*(?:\\[\\s*)?\\{\\s*[\"}]");

    private final Text text;
    private final @Nullable Layout layout; // JSON has none.
    private final ReadOptions options;
    private final Expectation expected;

    private Input(Text text, @Nullable Layout layout, ReadOptions options, Expectation expected) {
        this.text = text;
        this.layout = layout;
        this.options = options;
        this.expected = expected;
    }

    /** Works out what the options leave open, and tells {@code notes} of each choice that the user might not expect. */
    public static Input examine(Source source, ReadOptions options, Expectation expected, Consumer<String> notes)
            throws IOException {
        Text text = new Text(source, Encodings.find(source, options.encoding(), notes));
        FileFormat format = options.format() == null ? formatOf(text) : options.format();
        if (format == FileFormat.JSONL) {
            if (options.describesDelimitedFile()) {
                throw new InputException(source.name() + " is read as JSON, which has no header, footer or delimiter;"
                        + " drop those options, or add --format csv");
            }
            return new Input(text, null, options, expected);
        }
        Character delimiter = options.delimiter();
        if (delimiter == null && format == FileFormat.TSV) {
            delimiter = '\t';
        }
        return new Input(text, Layout.find(text, delimiter, options, expected, notes), options, expected);
    }

    private static FileFormat formatOf(Text text) throws IOException {
        String name = text.source().name().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        if (name.endsWith(".jsonl")
                || name.endsWith(".ndjson")
                || name.endsWith(".json")
                || JSON_START.matcher(text.head()).lookingAt()) {
            return FileFormat.JSONL;
        }
        return name.endsWith(".tsv") ? FileFormat.TSV : FileFormat.CSV;
    }

    /** Starts a pass, which progress messages call {@code activity}. */
    public Rows open(String activity) throws IOException {
        Reader reader = text.open(activity);
        return layout == null
                ? new JsonRows(reader)
                : new DelimitedRows(reader, layout, options.footerRows(), expected);
    }

    public String name() {
        return text.source().name();
    }

    /** Whether columns are known only by their position. */
    public boolean isHeaderless() {
        return layout != null && !layout.hasHeader();
    }

    /** What separates the fields. In JSON, that is a comma. */
    public char delimiter() {
        return layout == null ? ',' : layout.dialect().delimiter();
    }
}
