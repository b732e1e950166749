package io.colom.cli.input;

import static io.colom.cli.input.InputException.quote;

import io.colom.cli.spelling.Shape;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The data rows of a CSV or TSV file: those between header and footer, each checked for its shape. */
final class DelimitedRows implements Rows {
    private static final Pattern TOTAL = Pattern.compile("(?i)(?:(?:grand )?totals?|sum):?");

    private final Text text;
    private final FieldReader reader;
    private final Layout layout;
    private final ReadOptions options;
    private final Expectation expected;
    private final Consumer<String> notes;
    private final int width;
    private final int footerRows;
    private final List<String> names;
    private final Deque<InputRow> ahead = new ArrayDeque<>();
    private @Nullable InputRow previous;
    private boolean hasNotedRepeat;
    private boolean hasNotedShortRow;

    DelimitedRows(
            Text text,
            String activity,
            Layout layout,
            ReadOptions options,
            Expectation expected,
            Consumer<String> notes)
            throws IOException {
        this.text = text;
        this.layout = layout;
        this.options = options;
        this.expected = expected;
        this.notes = notes;
        reader = new FieldReader(text.open(activity), layout.dialect(), Math.toIntExact(layout.firstLine() - 1));
        width = layout.width();
        footerRows = Objects.requireNonNullElse(options.footerRows, 0);
        names = new ArrayList<>(layout.names());
    }

    @Override
    public @Nullable InputRow next() throws IOException {
        while (true) {
            // One row more than the footer is read ahead, so that the last row is known for what it is.
            readAhead(footerRows + 2);
            if (ahead.size() <= footerRows) {
                return null;
            }
            InputRow row = ahead.remove();
            if (options.ragged && extendsHeader(row)) {
                names.addAll(row.texts().subList(names.size(), row.width()));
            } else {
                check(row, ahead.size() == footerRows);
                previous = row;
                return row;
            }
        }
    }

    private void readAhead(int count) throws IOException {
        for (InputRow row; ahead.size() < count && (row = reader.next()) != null; ) {
            if (row.line() >= layout.dataLine() && !isGap(row) && !repeatsHeading(row)) {
                ahead.add(row);
            }
        }
        if (reader.isMisquoted()) {
            throw withQuotingAdvice(reader.misquoted());
        }
    }

    private boolean isGap(InputRow row) {
        // In a table of one column, "" is a value; in a wider one, it is how some programs write a blank row.
        boolean isEmptyString = width == 1 && row.cell(0).kind() == Cell.Kind.QUOTED;
        return row.isBlank() && !isEmptyString && !(expected.exported() && row.width() == width);
    }

    /** In a table of one column, the name may well be a value too. */
    private boolean repeatsHeading(InputRow row) {
        if (width > 1 && !expected.exported()) {
            for (InputRow above : layout.heading()) {
                if (row.width() == above.width() && row.startsWith(above.texts())) {
                    if (!hasNotedRepeat) {
                        notes.accept("line " + row.line() + " repeats line " + above.line() + ", and is left out");
                    }
                    hasNotedRepeat = true;
                    return true;
                }
            }
        }
        return false;
    }

    private boolean extendsHeader(InputRow row) {
        return layout.hasHeader() && row.width() >= names.size() && names.size() > 1 && row.startsWith(names);
    }

    private void check(InputRow row, boolean isLast) throws IOException {
        if (!row.isEmptyFrom(names.size())) {
            checkLongRow(row);
        } else if (row.width() < width && !options.ragged) {
            checkShortRow(row, isLast);
        }
        if (!expected.exported()) {
            if (options.quotes == null && swallowsRows(row)) {
                throw Doubt.QUOTE_OVER_ROWS
                        .about("line " + row.line())
                        .or("quotes are ordinary characters", "--no-quotes")
                        .or("the lines are one row", "--quotes");
            }
            if (isLast && options.footerRows == null) {
                checkIsNoTotal(row);
            }
        }
    }

    private void checkLongRow(InputRow row) throws IOException {
        if (options.ragged) {
            while (names.size() < row.width()) {
                names.add("");
            }
            return;
        }
        String line = "line " + row.line();
        if (extendsHeader(row) || (row.isWords() && previous != null && !previous.isWords())) {
            InputException doubt = Doubt.SECOND_HEADER.about(line);
            if (extendsHeader(row)) {
                doubt.or("all rows are one table, with the columns of both headers", "--ragged");
            }
            throw doubt.or("the lines above it are left out", "--skip", Long.toString(row.line() - 1));
        }
        InputException doubt = withQuotingAdvice(Doubt.LONG_ROW.about(line, widths(row)));
        throw withFooterAdvice(doubt.or("the spare fields become more columns", "--ragged"));
    }

    /** Many programs leave out the empty fields at the end of a row. A lone word may be anything, though. */
    private void checkShortRow(InputRow row, boolean isLast) throws IOException {
        boolean isRemark = row.width() == 1 && (isLast || row.isWords());
        if (isRemark || (isLast && footerRows == 0 && !reader.endsWithLineEnd())) {
            InputException doubt = withQuotingAdvice(Doubt.SHORT_ROW.about("line " + row.line(), widths(row)));
            throw withFooterAdvice(doubt).or("it is a row, whose missing fields are null", "--ragged");
        }
        if (!hasNotedShortRow) {
            notes.accept("line " + row.line() + " has too few fields (" + widths(row) + "); the last ones are null");
        }
        hasNotedShortRow = true;
    }

    private String widths(InputRow row) {
        return row.width() + " for " + width + " columns, separated by "
                + quote(layout.dialect().delimiterName());
    }

    private InputException withQuotingAdvice(InputException doubt) throws IOException {
        return Quoting.advise(doubt, text, layout.dialect(), options, layout.firstLine());
    }

    /** Offers to leave out the row in hand and all after it, if those are few and none looks like data. */
    private InputException withFooterAdvice(InputException doubt) throws IOException {
        readAhead(ReadOptions.MAX_FOOTER_ROWS);
        if (ahead.size() < ReadOptions.MAX_FOOTER_ROWS && ahead.stream().noneMatch(row -> row.width() == width)) {
            doubt.or("it is left out, with any rows below it", "--footer", Integer.toString(ahead.size() + 1));
        }
        return doubt;
    }

    /** Whether the row spans lines that each have the table's number of delimiters, as two stray quotes make it. */
    private boolean swallowsRows(InputRow row) {
        if (width < 2 || !row.spansLines()) {
            return false;
        }
        char separator = layout.dialect().separator();
        return String.join(String.valueOf(separator), row.texts())
                .lines()
                .allMatch(line -> line.chars().filter(c -> c == separator).count() == row.width() - 1);
    }

    private void checkIsNoTotal(InputRow row) {
        List<String> filled =
                row.texts().stream().filter(cell -> !cell.isEmpty()).toList();
        if (filled.size() > 1
                && TOTAL.matcher(filled.getFirst()).matches()
                && filled.stream().skip(1).allMatch(cell -> Shape.of(cell) != Shape.TEXT)) {
            List<String> keep = new ArrayList<>(List.of("--footer", "0"));
            int column = row.texts().indexOf(filled.getFirst());
            if (previous != null && Shape.of(previous.cell(column).text()).isFigure()) {
                keep.addAll(expected.asText(names.get(column), column));
            }
            throw Doubt.TOTALS
                    .about("line " + row.line() + ": " + quote(filled.getFirst()))
                    .or("it is left out", "--footer", "1")
                    .or("it is data", keep);
        }
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public long namesLine() {
        return layout.firstLine();
    }

    @Override
    public boolean isHeaderless() {
        return !layout.hasHeader();
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
