package io.colom.cli.input;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the table lies in a delimited file.
 *
 * @param skipLines the lines above its first row
 * @param names as in {@link Rows#names}
 */
record Layout(Dialect dialect, int skipLines, boolean hasHeader, List<String> names) {
    /** The first line by which Excel is told the delimiter. */
    private static final Pattern DELIMITER_LINE = Pattern.compile("sep=([^\"\\r\\n])[,;\\t]*[\\r\\n]");

    static Layout find(
            Text text, @Nullable Character delimiter, ReadOptions options, Expectation expected, Consumer<String> notes)
            throws IOException {
        Matcher hint = DELIMITER_LINE.matcher(text.head());
        boolean hinted = hint.lookingAt();
        int skipLines = Objects.requireNonNullElse(options.skipLines(), hinted ? 1 : 0);
        Character known =
                delimiter == null && hinted ? Character.valueOf(hint.group(1).charAt(0)) : delimiter;
        Sample sample = known == null
                ? Delimiters.bestSample(text, options.quotes(), skipLines, expected)
                : new Sample(text, new Dialect(known, options.quotes()), skipLines);
        sample.checkReadable();
        if (sample.rows.isEmpty()) {
            return new Layout(sample.dialect, skipLines, false, List.of());
        }
        Heading heading = new Heading(sample, expected, notes);
        Boolean header = options.header();
        int first = options.skipLines() == null ? heading.firstRow(header == null || header) : 0;
        boolean hasHeader = header == null ? heading.isHeader(first) : header;
        InputRow row = sample.rows.get(first);
        List<String> names =
                hasHeader ? row.cells().stream().map(Cell::text).toList() : Collections.nCopies(row.width(), "");
        return new Layout(sample.dialect, Math.toIntExact(row.line() - 1), hasHeader, names);
    }

    /** The fields that every row must have. A header may end in delimiters that the rows lack. */
    int requiredWidth() {
        int width = names.size();
        while (hasHeader && width > 0 && names.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }
}
