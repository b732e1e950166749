package io.colom.cli.input;

import static io.colom.cli.input.InputException.quote;

import io.colom.cli.spelling.CellShape;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds where a table starts, below any titles and comments. Rows are numbered as in the sample. */
final class Titles {
    private static final Pattern COMMENT = Pattern.compile("#[ #]|```");

    private final Sample sample;
    private final List<InputRow> rows;
    private final Grid grid;
    private final FigureNames figures;
    private final Heading heading;
    private final ReadOptions options;
    private final Expectation expected;
    private final Consumer<String> notes;

    Titles(Sample sample, Heading heading, ReadOptions options, Expectation expected, Consumer<String> notes) {
        this.sample = sample;
        this.rows = sample.rows;
        this.grid = heading.grid;
        this.figures = heading.figures;
        this.heading = heading;
        this.options = options;
        this.expected = expected;
        this.notes = notes;
    }

    /** The table's first row. Rows above it are left out only if they clearly are no part of it. */
    int firstRow() {
        if (options.skipLines != null || expected.isHeader(rows.getFirst())) {
            return 0;
        }
        int first = leading(this::isTitleLike);
        if (first > 0 && !Boolean.FALSE.equals(options.header) && isHeaderBelowTitles(first) && !isTable(first)) {
            checkAreNoData(first);
            return noted(first);
        }
        first = leading(row -> isComment(row) && rows.get(row).width() != sample.width);
        checkIsNoTitle(first);
        return noted(first);
    }

    private int leading(IntPredicate test) {
        return (int) IntStream.range(0, rows.size() - 1).takeWhile(test).count();
    }

    private int noted(int first) {
        if (first > 0) {
            notes.accept("the table starts on line " + rows.get(first).line() + ", so " + quote(grid.text(0, 0))
                    + (first > 1 ? " and the other lines above it are" : " is") + " left out; --skip N says otherwise");
        }
        return first;
    }

    /** Whether the rows above this one have a number under a word, and so may be a table of their own. */
    private boolean isTable(int end) {
        int[] filled = IntStream.range(0, end)
                .filter(row ->
                        !grid.text(row, 0).startsWith("#") && !rows.get(row).isEmptyFrom(1))
                .toArray();
        boolean namesRecur = filled.length > 1
                && rows.get(end).startsWith(rows.get(filled[0]).texts());
        long numberRows = IntStream.of(filled)
                .skip(1)
                .filter(row -> grid.columns(row)
                        .anyMatch(column -> grid.shape(row, column).isNumber()))
                .count();
        return namesRecur || numberRows > 0 || (filled.length > 1 && !sample.followsBlank(end));
    }

    /** Sparse rows look like titles, and a row with a word in a gap like a header, so one sign of each is too few. */
    private void checkAreNoData(int header) {
        long names = grid.columns(header)
                .filter(column -> grid.standsOut(header, column))
                .filter(column -> grid.isWord(header, column)
                        || grid.shape(header, column).isFigure())
                .mapToObj(column -> grid.text(header, column))
                .distinct()
                .count();
        int row = leading(upper -> upper < header && (isComment(upper) || (names > 0 && isUnlikeData(upper, header))));
        if (row == header || names > 1 || expected.isHeader(rows.get(header))) {
            return;
        }
        InputException doubt = Doubt.SPARSE_ROW
                .about("line " + rows.get(row).line())
                .or(
                        "line " + rows.get(header).line() + " is the header, and all above it is left out",
                        grid.skipTo(header));
        if (options.header != null) {
            throw doubt;
        }
        List<String> asData = heading.asData(header);
        if (IntStream.range(0, header).anyMatch(upper -> isShort(upper) || sample.followsBlank(upper + 1))) {
            asData.add("--ragged");
        }
        throw doubt.or("it is data, and the file has no header", asData);
    }

    /** Whether a row has a word where the table has figures, or is short and set apart by a blank line. */
    private boolean isUnlikeData(int row, int header) {
        return (isShort(row) && sample.followsBlank(header))
                || grid.wordsAboveFigures(header).anyMatch(column -> grid.isWord(row, column));
    }

    private boolean isShort(int row) {
        return rows.get(row).width() < sample.width;
    }

    /** Rows that are too long for the first one are doubted as they are read, unless it may be a title. */
    private void checkIsNoTitle(int row) {
        int next = row + 1;
        if (next == rows.size() || options.ragged || heading.lacksFirstName(row)) {
            return;
        }
        int width = rows.get(row).width();
        boolean isNarrow = !rows.get(next).isEmptyFrom(width) && rows.get(next).width() == sample.width;
        boolean isAboveHeader = sample.followsBlank(next) && figures.isNames(next) && grid.headsFigures(next);
        if (!isAboveHeader && !(isNarrow && rows.get(row).isWords())) {
            return;
        }
        InputException doubt = Doubt.TITLE.about(grid.cell(row, 0)).or("it is a title", grid.skipTo(next));
        if (isAboveHeader) {
            throw doubt;
        }
        if (width == 1 && sample.dialect.separator() == ',') {
            doubt.or("it heads one column, whose values have commas", "--delimiter", ";");
        } else if (width == sample.width - 1) {
            doubt.or("it is a header that has no field for the first column", "--row-names");
        }
        throw doubt.or("it is the table's first row, and longer rows add columns", "--ragged");
    }

    private boolean isHeaderBelowTitles(int row) {
        // A comment as wide as the table may itself be the header.
        boolean setApart = sample.followsBlank(row)
                || (isComment(row - 1) && rows.get(row - 1).width() != sample.width);
        return expected.isHeader(rows.get(row))
                || (figures.isNames(row)
                        && (setApart || grid.headsFigures(row) || !rows.get(row).isWords()));
    }

    /** A title stops short of the table's width, or leaves at least half of it empty. */
    private boolean isTitleLike(int row) {
        if (CellShape.of(grid.text(row, 0)).isFigure() && !rows.get(row).isEmptyFrom(1)) {
            return false; // An id or a date with more beside it is data, however sparse.
        }
        int[] used = IntStream.range(0, sample.width)
                .filter(column -> grid.isUsed(row, column))
                .toArray();
        long empty = IntStream.of(used)
                .filter(column -> grid.text(row, column).isEmpty())
                .count();
        boolean narrow =
                used.length > 0 && used[used.length - 1] >= rows.get(row).width();
        boolean onlyCornerIsEmpty = empty == 1 && grid.text(row, 0).isEmpty() && used[0] == 0;
        return isComment(row)
                || grid.text(row, 0).startsWith("#")
                || narrow
                || (empty > 0 && 2 * empty >= used.length && !onlyCornerIsEmpty);
    }

    private boolean isComment(int row) {
        Cell first = rows.get(row).cell(0);
        return first.kind() == Cell.Kind.BARE
                && (COMMENT.matcher(first.text()).lookingAt()
                        || (heading.startsWithLoneMark(row) && rows.get(row).width() > sample.width + 1)
                        || (first.text().startsWith("#") && isShort(row) && !hasMarkedIds()));
    }

    /** Whether the data rows start with a # too, as ticket numbers and colours do. */
    private boolean hasMarkedIds() {
        int last = rows.size() - 1;
        return !isShort(last) && grid.text(last, 0).startsWith("#");
    }
}
