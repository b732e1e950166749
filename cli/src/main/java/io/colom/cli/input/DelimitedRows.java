package io.colom.cli.input;

import static io.colom.cli.input.InputException.quote;
import static java.util.stream.Collectors.toSet;

import io.colom.cli.spelling.CellShape;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The data rows of a CSV or TSV file: those between header and footer, each checked for its shape. */
final class DelimitedRows implements InputRows {
    private static final Pattern TOTAL = Pattern.compile("(?i)(?:(?:grand )?totals?|sum):?");
    private static final Pattern LABELLED = Pattern.compile("[^:]+: .|[*©#(]");

    private final Text text;
    private final FieldReader reader;
    private final ReadAhead rows;
    private final TableRegion layout;
    private final ReadOptions options;
    private final Expectation expected;
    private final Consumer<String> notes;
    private final int width;
    private final int footerRows;
    private final List<String> names;
    private final Deque<InputRow> ahead = new ArrayDeque<>();
    private final Set<String> firstNames;
    private @Nullable InputRow previous;

    /** Where each field goes since a later header has moved the columns. Empty while they are the first header's. */
    private List<Integer> positions = List.of();

    private boolean hasNotedRepeat;
    private boolean hasNotedShortRow;

    DelimitedRows(
            Text text,
            String activity,
            TableRegion layout,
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
        rows = new ReadAhead(reader::next);
        width = layout.width();
        footerRows = Objects.requireNonNullElse(options.footerRows, 0);
        names = new ArrayList<>(layout.names());
        firstNames = names.stream().filter(name -> !name.isEmpty()).collect(toSet());
    }

    @Override
    public @Nullable InputRow next() throws IOException {
        // One row more than the footer is read ahead, so that the last row is known for what it is.
        readAhead(footerRows + 2);
        if (ahead.size() <= footerRows) {
            return null;
        }
        InputRow row = ahead.remove();
        check(row, ahead.size() == footerRows);
        previous = row;
        return row;
    }

    private void readAhead(int count) throws IOException {
        for (InputRow row; ahead.size() < count && (row = rows.next()) != null; ) {
            if (row.line() < layout.dataLine() || isGap(row) || repeatsHeading(row)) {
                continue;
            }
            if (options.ragged && isLaterHeader(row)) {
                adopt(row);
            } else {
                ahead.add(positions.isEmpty() ? row : rearranged(row));
            }
        }
        if (ahead.size() < count && reader.isMisquoted()) {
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
                    positions = above.line() == layout.firstLine() ? List.of() : positions;
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether the row has all of the first header's names, or nothing but some of them, in any order. */
    private boolean isLaterHeader(InputRow row) {
        if (firstNames.size() < 2 || expected.exported() || !(isName(row, 0) || isName(row, 1))) {
            return false;
        }
        long known = row.unmarked().texts().stream()
                .filter(firstNames::contains)
                .distinct()
                .count();
        return known == firstNames.size() || (known > 1 && known == row.width());
    }

    private boolean isName(InputRow row, int column) {
        return firstNames.contains(row.cell(column).text());
    }

    private void adopt(InputRow header) {
        positions = new ArrayList<>();
        for (String name : header.unmarked().texts()) {
            int position = IntStream.range(0, names.size())
                    .filter(column -> names.get(column).equals(name) && !positions.contains(column))
                    .findFirst()
                    .orElse(names.size());
            if (position == names.size()) {
                names.add(name);
            }
            positions.add(position);
        }
    }

    /** Fields that the later header has no name for go last. */
    private InputRow rearranged(InputRow row) {
        while (positions.size() < row.width()) {
            positions.add(names.size());
            names.add("");
        }
        List<Cell> cells = new ArrayList<>(Collections.nCopies(names.size(), Cell.ABSENT));
        for (int i = 0; i < row.width(); i++) {
            cells.set(positions.get(i), row.cell(i));
        }
        return new InputRow(row.line(), cells);
    }

    private void check(InputRow row, boolean isLast) throws IOException {
        if (!options.ragged && isLaterHeader(row)) {
            InputException doubt = Doubt.SECOND_HEADER.about("line " + row.line());
            orSkipTo(row, doubt.or("all rows are one table, with the columns of both headers", "--ragged"));
            if (row.width() == width && (previous == null || previous.isWords())) {
                String above = Integer.toString(layout.dataLine() - 1);
                doubt.or("it is data, and the file's names are left out", "--no-header", "--skip", above);
            }
            throw doubt;
        }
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
            if (options.footerRows == null) {
                checkIsNoFooter(row, isLast);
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
        if (row.isWords() && previous != null && !previous.isWords()) {
            throw orSkipTo(row, Doubt.SECOND_HEADER.about(line));
        }
        InputException doubt = withQuotingAdvice(Doubt.LONG_ROW.about(line, widths(row)));
        if (width == 1 && layout.dialect().separator() == ',') {
            doubt.or("the file has one column, whose values have commas", "--delimiter", "tab");
        } else if (previous == null && layout.hasHeader() && !options.rowNames && row.width() == width + 1) {
            doubt.or("the header has no field for the first column", "--row-names");
        }
        throw withFooterAdvice(doubt.or("the spare fields become more columns", "--ragged"));
    }

    private static InputException orSkipTo(InputRow row, InputException doubt) {
        return doubt.or("the lines above it are left out", "--skip", Long.toString(row.line() - 1));
    }

    /** Many programs leave out the empty fields at the end of a row. A lone word may be anything, though. */
    private void checkShortRow(InputRow row, boolean isLast) throws IOException {
        boolean isRemark = row.width() == 1 && (isLast || row.isWords());
        if (isRemark || (isLast && footerRows == 0 && !reader.endsWithLineEnd())) {
            InputException doubt = withQuotingAdvice(Doubt.SHORT_ROW.about("line " + row.line(), widths(row)));
            throw withFooterAdvice(doubt).or("it is a row, whose missing fields are null", asData(row, 0, "--ragged"));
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
        boolean isFooter = ahead.size() < ReadOptions.MAX_FOOTER_ROWS
                && ahead.stream().allMatch(row -> row.width() != width || isLoneWord(row));
        return isFooter ? orFooter(doubt) : doubt;
    }

    private InputException orFooter(InputException doubt) {
        if (previous != null && totalsLabel(previous) >= 0 && ahead.size() + 2 <= ReadOptions.MAX_FOOTER_ROWS) {
            doubt.or("the totals above it are left out too", "--footer", Integer.toString(ahead.size() + 2));
        }
        return doubt.or("it is left out, with any rows below it", "--footer", Integer.toString(ahead.size() + 1));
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

    private void checkIsNoFooter(InputRow row, boolean isLast) throws IOException {
        int label = isLast ? totalsLabel(row) : -1;
        if (label >= 0) {
            throw Doubt.TOTALS
                    .about("line " + row.line() + ": " + quote(row.cell(label).text()))
                    .or("it is left out", "--footer", "1")
                    .or("it is data", asData(row, label, "--footer", "0"));
        }
        if (!options.ragged && startsRemarks(row)) {
            throw orFooter(Doubt.REMARK.about(
                            "line " + row.line() + ": " + quote(row.cell(0).text())))
                    .or("it is data", asData(row, 0, "--footer", "0"));
        }
    }

    /** The column whose word makes this a row of totals, or -1. */
    private static int totalsLabel(InputRow row) {
        List<String> filled =
                row.texts().stream().filter(cell -> !cell.isEmpty()).toList();
        boolean isTotals = filled.size() > 1
                && TOTAL.matcher(filled.getFirst()).matches()
                && filled.stream().skip(1).allMatch(cell -> CellShape.of(cell) != CellShape.TEXT);
        return isTotals ? row.texts().indexOf(filled.getFirst()) : -1;
    }

    /** A spreadsheet pads the remarks under a table to its width. Unlike a sparse row, they are somehow set apart. */
    private boolean startsRemarks(InputRow row) throws IOException {
        if (!isLoneWord(row) || previous == null || isLoneWord(previous)) {
            return false;
        }
        boolean isSetApart = (row.line() > previous.line() + 1 && !previous.spansLines())
                || CellShape.of(previous.cell(0).text()).isFigure()
                || totalsLabel(previous) >= 0
                || LABELLED.matcher(row.cell(0).text()).lookingAt();
        while (isSetApart
                && ahead.size() < ReadOptions.MAX_FOOTER_ROWS
                && ahead.stream().allMatch(this::isLoneWord)) {
            int count = ahead.size();
            readAhead(count + 1);
            if (ahead.size() == count) {
                return true;
            }
        }
        return false;
    }

    private boolean isLoneWord(InputRow row) {
        return width > 1 && row.isEmptyFrom(1) && CellShape.of(row.cell(0).text()) == CellShape.TEXT;
    }

    /** The arguments that keep a row. A word under figures makes their column text. */
    private List<String> asData(InputRow row, int column, String... arguments) {
        List<String> all = new ArrayList<>(List.of(arguments));
        if (previous != null
                && CellShape.of(previous.cell(column).text()).isFigure()
                && CellShape.of(row.cell(column).text()) == CellShape.TEXT) {
            all.addAll(expected.asText(names.get(column), column));
        }
        return all;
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
        rows.close();
        reader.close();
    }
}
