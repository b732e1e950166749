package io.colom.cli.input;

import io.colom.cli.spelling.CellShape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells header, units and data apart at the top of a table. Rows are numbered as in the sample. */
final class Heading {
    private static final Pattern RULE = Pattern.compile("[-+: ]*---[-+: ]*");
    private static final int MAX_UNIT_ROWS = 3;
    private static final int MAX_DETAIL_ROWS = 20;

    final Grid grid;
    final FigureNames figures;

    private final Sample sample;
    private final List<InputRow> rows;
    private final ReadOptions options;
    private final Expectation expected;
    private final Consumer<String> notes;

    Heading(Sample sample, ReadOptions options, Expectation expected, Consumer<String> notes) {
        this.sample = sample;
        this.rows = sample.rows;
        this.grid = new Grid(sample, options);
        this.figures = new FigureNames(rows, grid);
        this.options = options;
        this.expected = expected;
        this.notes = notes;
    }

    /** Whether the header is one field short because the rows start with labels, as R writes them. */
    boolean lacksFirstName(int row) {
        int width = rows.get(row).width();
        List<InputRow> body = rows.subList(row + 1, rows.size());
        if (options.rowNames) {
            return true;
        }
        if (options.ragged
                || width < 2
                || body.isEmpty()
                || !grid.isUsed(row, width)
                || !rows.get(row).isWords()) {
            return false;
        }
        return grid.below(row, 0).distinct().count() == body.size()
                && body.stream().allMatch(lower -> lower.width() == width + 1 && startsWithLabel(lower));
    }

    /** Whether a header starts with a # that spaces have split off, as NumPy and gnuplot write it. */
    boolean isMarkedAsComment(int row) {
        return startsWithLoneMark(row) && rows.get(row).width() == sample.width + 1;
    }

    boolean startsWithLoneMark(int row) {
        return sample.dialect.separator() == ' ' && grid.text(row, 0).equals("#");
    }

    /** R quotes its labels, unless it is told to quote nothing. Then only figures beside it show a label. */
    private static boolean startsWithLabel(InputRow row) {
        return !row.isWords()
                && (row.cell(0).kind() == Cell.Kind.QUOTED
                        || (CellShape.of(row.cell(0).text()) == CellShape.TEXT
                                && row.texts().stream()
                                        .skip(1)
                                        .allMatch(text -> CellShape.of(text) != CellShape.TEXT)));
    }

    boolean isHeader(int row) {
        if (options.header != null) {
            return options.header;
        }
        if (expected.isHeader(rows.get(row))
                || options.rowNames
                || (options.unitRows != null && options.unitRows > 0)) {
            return true;
        }
        if (!figures.isNames(row)) {
            refuseAny(row, grid.columns(row).filter(column -> grid.standsOut(row, column)));
            if ((expected.names().isEmpty() && (figures.isSeries(row) || figures.isScale(row) || hasEmptyCorner(row)))
                    || (!expected.isHeaderless() && figures.hasOddNumbers(row))) {
                refuseAny(
                        row,
                        grid.columns(row)
                                .filter(column -> grid.shape(row, column).isNumber()));
            }
            return false;
        }
        if (grid.headsFigures(row) || !rows.get(row).isWords()) {
            return true;
        }
        if (expected.isHeaderless()) {
            return false;
        }
        // Words above words. Most such files have a header, so one is assumed unless something speaks against it.
        refuseAny(row, grid.columns(row).filter(column -> !expected.names().isEmpty() || isPoorName(row, column)));
        notes.accept("line " + rows.get(row).line() + " is taken as the header; if it is data, add --no-header");
        return true;
    }

    private void refuseAny(int row, IntStream doubtfulColumns) {
        doubtfulColumns.findFirst().ifPresent(column -> {
            InputException doubt = Doubt.HEADER.about(grid.cell(row, column));
            // Names that are not the table's would only be refused next.
            if (!expected.stored()) {
                doubt.or("the row names the columns", "--header");
            } else if (rows.get(row).texts().stream().anyMatch(expected::isName)) {
                doubt.or("the row names the columns, and the new ones are added", "--header", "--alter");
            } else if (row + 1 < rows.size()) {
                doubt.or(
                        "the row is left out",
                        "--no-header",
                        "--skip",
                        grid.skipTo(row + 1).getLast());
            }
            throw doubt.or("the row is data", asData(row));
        });
    }

    /** The arguments that keep a row which looks like a header. Its words make columns of figures text. */
    List<String> asData(int row) {
        List<String> arguments = new ArrayList<>(List.of("--no-header"));
        grid.columns(row)
                .filter(column ->
                        grid.shape(row, column) == CellShape.TEXT || grid.shape(row, column) == CellShape.CODE)
                .filter(column -> !expected.stored() && grid.standsOut(row, column))
                .forEach(column -> arguments.addAll(expected.asText("", column)));
        return arguments;
    }

    /** The rows under the header that are no data. Only the user can say that there are any. */
    int unitRows(int header) {
        if (options.unitRows != null) {
            return Math.min(options.unitRows, rows.size() - header - 1);
        }
        if (header + 1 == rows.size() || expected.exported()) {
            return 0;
        }
        if (rows.get(header).width() > 1
                && RULE.matcher(String.join(" ", rows.get(header + 1).texts())).matches()) {
            notes.accept("line " + rows.get(header + 1).line() + " only underlines the header, and is left out");
            return 1;
        }
        int details = lastInRun(header, MAX_DETAIL_ROWS, lower -> isLabel(grid.text(lower, 0)));
        int row = Math.max(
                lastInRun(header, MAX_UNIT_ROWS, lower -> rows.get(lower).isWords()),
                rows.get(header).width() > 1 && grid.standsOut(details, 0) ? details : header);
        int[] words = grid.columns(row)
                .filter(column ->
                        grid.isWord(row, column) && (grid.standsOut(row, column) || headsMostlyFigures(row, column)))
                .toArray();
        if (row == header || words.length == 0) {
            return 0;
        }
        List<String> asData = new ArrayList<>(List.of("--units", "0"));
        grid.columns(header)
                .filter(column -> IntStream.rangeClosed(header + 1, row)
                        .anyMatch(
                                upper -> grid.shape(upper, column) == CellShape.TEXT || grid.standsOut(upper, column)))
                .filter(column -> grid.below(row, column)
                        .anyMatch(text -> CellShape.of(text).isFigure()))
                .forEach(column -> asData.addAll(expected.asText(grid.text(header, column), column)));
        InputException doubt = Doubt.UNITS
                .about(grid.cell(row, words[0]))
                .or("the rows between header and figures are left out", "--units", Integer.toString(row - header));
        if (!expected.isHeader(rows.get(header))) {
            doubt.or("this row is the header", grid.skipTo(row));
        }
        // A word in just one column may as well mark a gap in its first values.
        if (words.length == 1 && words[0] > 0 && row - header <= MAX_UNIT_ROWS) {
            List<String> gaps = IntStream.rangeClosed(header + 1, row)
                    .filter(upper -> grid.isWord(upper, words[0]))
                    .mapToObj(upper -> grid.text(upper, words[0]))
                    .distinct()
                    .flatMap(text -> Stream.of("--null", text))
                    .toList();
            doubt.or("it is data, and such cells are null, in every column", gaps);
        }
        throw doubt.or("it is data, and its columns are text", asData);
    }

    private int lastInRun(int header, int limit, IntPredicate test) {
        return header
                + (int) IntStream.range(header + 1, rows.size())
                        .limit(limit)
                        .takeWhile(test)
                        .count();
    }

    /** Details such as a source or a release date have a label where the rows have a figure. An id has digits. */
    private static boolean isLabel(String text) {
        return CellShape.of(text) == CellShape.TEXT && text.chars().noneMatch(Character::isDigit);
    }

    /** Whether a word that does not recur stands above numbers, of which a few may have a mark in their place. */
    private boolean headsMostlyFigures(int row, int column) {
        return grid.below(row, column).noneMatch(grid.text(row, column)::equals)
                && grid.below(row, column)
                                .filter(text -> CellShape.of(text).isNumber())
                                .count()
                        > 2
                                * grid.below(row, column)
                                        .filter(text -> CellShape.of(text) == CellShape.TEXT)
                                        .count();
    }

    /** Whether only the row's first cell is empty, above labels in every row, as pandas writes an index. */
    private boolean hasEmptyCorner(int row) {
        return rows.get(row).texts().lastIndexOf("") == 0
                && grid.isUsed(row, 0)
                && grid.below(row, 0).noneMatch(String::isEmpty);
    }

    /** A name is present, except above a column of row labels, and does not recur as a value. */
    private boolean isPoorName(int row, int column) {
        String name = grid.text(row, column);
        if (name.isEmpty()) {
            return column > 0 && grid.isUsed(row, column);
        }
        return CellShape.of(name) == CellShape.MISSING
                || grid.below(row, column).anyMatch(name::equals);
    }
}
