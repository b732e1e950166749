package io.colom.cli.input;

import java.io.IOException;
import java.util.ArrayList;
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
 * @param firstLine that of the header, or else of the first row
 * @param dataLine the first line that may hold data
 * @param names as in {@link InputRows#names}
 * @param heading the rows above the data, which recur where files were joined
 */
record TableRegion(
        Dialect dialect, long firstLine, int dataLine, boolean hasHeader, List<String> names, List<InputRow> heading) {
    /** The first line by which Excel is told the delimiter. */
    private static final Pattern DELIMITER_LINE = Pattern.compile("sep=([^\"\\r\\n])[,;\\t]*[\\r\\n]");

    static TableRegion find(
            Text text, @Nullable String delimiter, ReadOptions options, Expectation expected, Consumer<String> notes)
            throws IOException {
        Matcher hint = DELIMITER_LINE.matcher(text.head());
        boolean hinted = hint.lookingAt();
        int skipLines = Objects.requireNonNullElse(options.skipLines, hinted ? 1 : 0);
        String known = delimiter == null && hinted ? hint.group(1) : delimiter;
        Sample sample = known == null
                ? Delimiters.bestSample(text, options, skipLines, expected)
                : new Sample(text, options.dialect(known), skipLines);
        sample.checkReadable(text, options);
        if (sample.rows.isEmpty()) {
            return new TableRegion(sample.dialect, skipLines + 1L, skipLines + 1, false, List.of(), List.of());
        }
        Heading heading = new Heading(sample, options, expected, notes);
        int first = new Titles(sample, heading, options, expected, notes).firstRow();
        InputRow row = sample.rows.get(first);
        if (!heading.isHeader(first)) {
            List<String> names = Collections.nCopies(Math.max(row.width(), sample.width), "");
            return new TableRegion(sample.dialect, row.line(), Math.toIntExact(row.line()), false, names, List.of());
        }
        List<String> names = new ArrayList<>(row.texts());
        if (heading.lacksFirstName(first)) {
            names.addFirst("");
        } else if (heading.isMarkedAsComment(first)) {
            names.removeFirst();
        }
        List<InputRow> above = sample.rows.subList(0, first + 1 + heading.unitRows(first));
        return new TableRegion(
                sample.dialect, row.line(), Math.toIntExact(above.getLast().line() + 1), true, names, above);
    }

    /** The fields of a whole row. A header may end in delimiters that the rows lack. */
    int width() {
        int width = names.size();
        while (hasHeader && width > 0 && names.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }
}
