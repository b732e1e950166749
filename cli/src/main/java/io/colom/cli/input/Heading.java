package io.colom.cli.input;

import static io.colom.cli.input.InputException.quote;

import io.colom.cli.spelling.Shape;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells titles, header and data apart at the top of a file. Rows are numbered as in the sample. */
final class Heading {
    private static final Pattern COMMENT = Pattern.compile("#[ #]|```");

    private final Sample sample;
    private final List<InputRow> rows;
    private final Expectation expected;
    private final Consumer<String> notes;

    Heading(Sample sample, Expectation expected, Consumer<String> notes) {
        this.sample = sample;
        this.rows = sample.rows;
        this.expected = expected;
        this.notes = notes;
    }

    /** The table's first row. Rows above it are left out only if they clearly are no part of it. */
    int firstRow(boolean mayHaveHeader) {
        if (expected.isHeader(rows.getFirst())) {
            return 0;
        }
        int first = 0;
        while (first < rows.size() - 1 && isTitleLike(first)) {
            first++;
        }
        if (first == 0 || !mayHaveHeader || !isHeaderBelowTitles(first)) {
            first = 0;
            while (first < rows.size() - 1
                    && isComment(first)
                    && rows.get(first).width() != sample.width) {
                first++;
            }
            checkIsNoTitle(first);
        }
        if (first > 0) {
            notes.accept("the table starts on line " + rows.get(first).line() + ", so " + quote(text(0, 0))
                    + (first > 1 ? " and the other lines above it are" : " is") + " left out; --skip 0 reads all");
        }
        return first;
    }

    boolean isHeader(int row) {
        if (expected.isHeader(rows.get(row))) {
            return true;
        }
        if (!isWords(row)) {
            refuseAny(row, columns(row).filter(column -> standsOut(row, column)));
            return false;
        }
        if (headsFigures(row)) {
            return true;
        }
        if (expected.isHeaderless()) {
            return false;
        }
        // Words above words. Most such files have a header, so one is assumed unless something speaks against it.
        refuseAny(row, columns(row).filter(column -> !expected.names().isEmpty() || isPoorName(row, column)));
        notes.accept("line " + rows.get(row).line() + " is taken as the header; if it is data, add --no-header");
        return true;
    }

    private void refuseAny(int row, IntStream doubtfulColumns) {
        doubtfulColumns.findFirst().ifPresent(column -> {
            throw new InputException("line " + rows.get(row).line() + ", column " + (column + 1) + ": "
                    + quote(text(row, column)) + " may be a column's name or a value;"
                    + " add --header or --no-header, or --skip N if the first N lines are titles");
        });
    }

    private void checkIsNoTitle(int row) {
        int next = row + 1;
        boolean narrow = IntStream.range(rows.get(row).width(), sample.width).anyMatch(column -> isUsed(row, column));
        boolean aboveHeader = next < rows.size() && sample.followsBlank(next) && isWords(next) && headsFigures(next);
        if (narrow || aboveHeader) {
            long line = rows.get(row).line();
            throw new InputException("line " + line + ", column 1: " + quote(text(row, 0))
                    + " may be a title, since the rows below it "
                    + (narrow ? "have " + sample.width + " fields" : "have a header")
                    + "; give the number of lines above the table with --skip, or name another --delimiter");
        }
    }

    private boolean isHeaderBelowTitles(int row) {
        // A comment as wide as the table may itself be the header.
        boolean setApart = sample.followsBlank(row)
                || (isComment(row - 1) && rows.get(row - 1).width() != sample.width);
        return expected.isHeader(rows.get(row)) || (isWords(row) && (setApart || headsFigures(row)));
    }

    /** A title stops short of the table's width, or leaves at least half of it empty. */
    private boolean isTitleLike(int row) {
        if (Shape.of(text(row, 0)).isFigure() && !rows.get(row).isEmptyFrom(1)) {
            return false; // An id or a date with more beside it is data, however sparse.
        }
        int[] used = IntStream.range(0, sample.width)
                .filter(column -> isUsed(row, column))
                .toArray();
        long empty =
                IntStream.of(used).filter(column -> text(row, column).isEmpty()).count();
        boolean narrow =
                used.length > 0 && used[used.length - 1] >= rows.get(row).width();
        boolean onlyCornerIsEmpty = empty == 1 && text(row, 0).isEmpty() && used[0] == 0;
        return isComment(row) || narrow || (empty > 0 && 2 * empty >= used.length && !onlyCornerIsEmpty);
    }

    private boolean isComment(int row) {
        Cell first = rows.get(row).cell(0);
        return first.kind() == Cell.Kind.BARE
                && (COMMENT.matcher(first.text()).lookingAt()
                        || (first.text().startsWith("#") && rows.get(row).width() < sample.width));
    }

    private boolean isWords(int row) {
        return columns(row).noneMatch(column -> Shape.of(text(row, column)).isFigure());
    }

    /** Whether some word of the row stands above nothing but figures. */
    private boolean headsFigures(int row) {
        return columns(row).anyMatch(column -> Shape.of(text(row, column)) == Shape.TEXT && standsOut(row, column));
    }

    private boolean standsOut(int row, int column) {
        Set<Shape> shapes = EnumSet.noneOf(Shape.class);
        below(row, column)
                .map(Shape::of)
                .filter(shape -> shape != Shape.MISSING)
                .forEach(shapes::add);
        if (shapes.contains(Shape.YEAR)) {
            shapes.add(Shape.NUMBER);
        }
        Shape shape = Shape.of(text(row, column));
        return shape != Shape.MISSING && !shapes.isEmpty() && !shapes.contains(shape);
    }

    /** A name is present, except above a column of row labels, and does not recur as a value. */
    private boolean isPoorName(int row, int column) {
        String name = text(row, column);
        if (name.isEmpty()) {
            return column > 0 && isUsed(row, column);
        }
        return Shape.of(name) == Shape.MISSING || below(row, column).anyMatch(name::equals);
    }

    private boolean isUsed(int row, int column) {
        return below(row, column).anyMatch(text -> !text.isEmpty());
    }

    private Stream<String> below(int row, int column) {
        return rows.stream()
                .skip(row + 1L)
                .filter(lower -> lower.width() == sample.width)
                .map(lower -> lower.cell(column).text());
    }

    private IntStream columns(int row) {
        return IntStream.range(0, rows.get(row).width());
    }

    private String text(int row, int column) {
        return rows.get(row).cell(column).text();
    }
}
