package io.colom.cli.input;

import static io.colom.cli.input.InputException.quote;

import com.google.common.collect.Comparators;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Longs;
import io.colom.cli.spelling.CellShape;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Numeral;
import io.colom.cli.spelling.Vocabulary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells titles, header, units and data apart at the top of a file. Rows are numbered as in the sample. */
final class Heading {
    private static final Pattern COMMENT = Pattern.compile("#[ #]|```");
    private static final Pattern RULE = Pattern.compile("[-+: ]*---[-+: ]*");
    private static final int MAX_UNIT_ROWS = 3;
    private static final int MAX_DETAIL_ROWS = 20;
    private static final int MIN_SCALE_STEPS = 5;

    private final Sample sample;
    private final List<InputRow> rows;
    private final ReadOptions options;
    private final Expectation expected;
    private final Consumer<String> notes;

    Heading(Sample sample, ReadOptions options, Expectation expected, Consumer<String> notes) {
        this.sample = sample;
        this.rows = sample.rows;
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
            notes.accept("the table starts on line " + rows.get(first).line() + ", so " + quote(text(0, 0))
                    + (first > 1 ? " and the other lines above it are" : " is") + " left out; --skip N says otherwise");
        }
        return first;
    }

    /** Whether the rows above this one have a number under a word, and so may be a table of their own. */
    private boolean isTable(int end) {
        int[] filled = IntStream.range(0, end)
                .filter(row -> !text(row, 0).startsWith("#") && !rows.get(row).isEmptyFrom(1))
                .toArray();
        boolean namesRecur = filled.length > 1
                && rows.get(end).startsWith(rows.get(filled[0]).texts());
        long numberRows = IntStream.of(filled)
                .skip(1)
                .filter(row ->
                        columns(row).anyMatch(column -> shape(row, column).isNumber()))
                .count();
        return namesRecur || numberRows > 0 || (filled.length > 1 && !sample.followsBlank(end));
    }

    /** Sparse rows look like titles, and a row with a word in a gap like a header, so one sign of each is too few. */
    private void checkAreNoData(int header) {
        long names = columns(header)
                .filter(column -> standsOut(header, column))
                .filter(column ->
                        isWord(header, column) || shape(header, column).isFigure())
                .mapToObj(column -> text(header, column))
                .distinct()
                .count();
        int row = leading(upper -> upper < header && (isComment(upper) || (names > 0 && isUnlikeData(upper, header))));
        if (row == header || names > 1 || expected.isHeader(rows.get(header))) {
            return;
        }
        InputException doubt = Doubt.SPARSE_ROW
                .about("line " + rows.get(row).line())
                .or("line " + rows.get(header).line() + " is the header, and all above it is left out", skipTo(header));
        if (options.header != null) {
            throw doubt;
        }
        List<String> asData = asData(header);
        if (IntStream.range(0, header).anyMatch(upper -> isShort(upper) || sample.followsBlank(upper + 1))) {
            asData.add("--ragged");
        }
        throw doubt.or("it is data, and the file has no header", asData);
    }

    /** Whether a row has a word where the table has figures, or is short and set apart by a blank line. */
    private boolean isUnlikeData(int row, int header) {
        return (isShort(row) && sample.followsBlank(header))
                || wordsAboveFigures(header).anyMatch(column -> isWord(row, column));
    }

    private boolean isShort(int row) {
        return rows.get(row).width() < sample.width;
    }

    /** Rows that are too long for the first one are doubted as they are read, unless it may be a title. */
    private void checkIsNoTitle(int row) {
        int next = row + 1;
        if (next == rows.size() || options.ragged || lacksFirstName(row)) {
            return;
        }
        int width = rows.get(row).width();
        boolean isNarrow = !rows.get(next).isEmptyFrom(width) && rows.get(next).width() == sample.width;
        boolean isAboveHeader = sample.followsBlank(next) && isNames(next) && headsFigures(next);
        if (!isAboveHeader && !(isNarrow && rows.get(row).isWords())) {
            return;
        }
        InputException doubt = Doubt.TITLE.about(cell(row, 0)).or("it is a title", skipTo(next));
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
                || !isUsed(row, width)
                || !rows.get(row).isWords()) {
            return false;
        }
        return below(row, 0).distinct().count() == body.size()
                && body.stream().allMatch(lower -> lower.width() == width + 1 && startsWithLabel(lower));
    }

    /** Whether a header starts with a # that spaces have split off, as NumPy and gnuplot write it. */
    boolean isMarkedAsComment(int row) {
        return startsWithLoneMark(row) && rows.get(row).width() == sample.width + 1;
    }

    private boolean startsWithLoneMark(int row) {
        return sample.dialect.separator() == ' ' && text(row, 0).equals("#");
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
        if (!isNames(row)) {
            refuseAny(row, columns(row).filter(column -> standsOut(row, column)));
            if ((expected.names().isEmpty() && (isSeries(row) || isScale(row) || hasEmptyCorner(row)))
                    || (!expected.isHeaderless() && hasOddNumbers(row))) {
                refuseAny(row, columns(row).filter(column -> shape(row, column).isNumber()));
            }
            return false;
        }
        if (headsFigures(row) || !rows.get(row).isWords()) {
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
            InputException doubt = Doubt.HEADER.about(cell(row, column));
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
                        skipTo(row + 1).getLast());
            }
            throw doubt.or("the row is data", asData(row));
        });
    }

    /** The arguments that keep a row which looks like a header. Its words make columns of figures text. */
    private List<String> asData(int row) {
        List<String> arguments = new ArrayList<>(List.of("--no-header"));
        columns(row)
                .filter(column -> shape(row, column) == CellShape.TEXT || shape(row, column) == CellShape.CODE)
                .filter(column -> !expected.stored() && standsOut(row, column))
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
        int details = lastInRun(header, MAX_DETAIL_ROWS, lower -> isLabel(text(lower, 0)));
        int row = Math.max(
                lastInRun(header, MAX_UNIT_ROWS, lower -> rows.get(lower).isWords()),
                rows.get(header).width() > 1 && standsOut(details, 0) ? details : header);
        int[] words = columns(row)
                .filter(column -> isWord(row, column) && (standsOut(row, column) || headsMostlyFigures(row, column)))
                .toArray();
        if (row == header || words.length == 0) {
            return 0;
        }
        List<String> asData = new ArrayList<>(List.of("--units", "0"));
        columns(header)
                .filter(column -> IntStream.rangeClosed(header + 1, row)
                        .anyMatch(upper -> shape(upper, column) == CellShape.TEXT || standsOut(upper, column)))
                .filter(column ->
                        below(row, column).anyMatch(text -> CellShape.of(text).isFigure()))
                .forEach(column -> asData.addAll(expected.asText(text(header, column), column)));
        InputException doubt = Doubt.UNITS
                .about(cell(row, words[0]))
                .or("the rows between header and figures are left out", "--units", Integer.toString(row - header));
        if (!expected.isHeader(rows.get(header))) {
            doubt.or("this row is the header", skipTo(row));
        }
        // A word in just one column may as well mark a gap in its first values.
        if (words.length == 1 && words[0] > 0 && row - header <= MAX_UNIT_ROWS) {
            List<String> gaps = IntStream.rangeClosed(header + 1, row)
                    .filter(upper -> isWord(upper, words[0]))
                    .mapToObj(upper -> text(upper, words[0]))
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

    private boolean isWord(int row, int column) {
        String text = text(row, column);
        return shape(row, column) == CellShape.TEXT && !Vocabulary.isPlaceholder(text) && !options.nulls.contains(text);
    }

    /** Whether a word that does not recur stands above numbers, of which a few may have a mark in their place. */
    private boolean headsMostlyFigures(int row, int column) {
        return below(row, column).noneMatch(text(row, column)::equals)
                && below(row, column)
                                .filter(text -> CellShape.of(text).isNumber())
                                .count()
                        > 2
                                * below(row, column)
                                        .filter(text -> CellShape.of(text) == CellShape.TEXT)
                                        .count();
    }

    /** Whether many numbers rise or fall all along the row, as wavelengths or years do, and along no row below it. */
    private boolean isScale(int row) {
        return row + 1 < rows.size()
                && isOrdered(row)
                && IntStream.range(row + 1, rows.size()).noneMatch(this::isOrdered);
    }

    private boolean isOrdered(int row) {
        List<Double> numbers = rows.get(row).texts().stream()
                .map(Doubles::tryParse)
                .filter(Objects::nonNull)
                .toList();
        return numbers.size() > MIN_SCALE_STEPS
                && (Comparators.isInStrictOrder(numbers, Comparator.naturalOrder())
                        || Comparators.isInStrictOrder(numbers, Comparator.reverseOrder()));
    }

    /** Whether the row is mostly numbers that differ from each other, as names do, and from those below them. */
    private boolean hasOddNumbers(int row) {
        int[] numbers =
                columns(row).filter(column -> shape(row, column).isNumber()).toArray();
        long odd =
                IntStream.of(numbers).filter(column -> isOddNumber(row, column)).count();
        long different = IntStream.of(numbers)
                .mapToObj(column -> text(row, column))
                .distinct()
                .count();
        int width = rows.get(row).width();
        return width > 1 && different == numbers.length && 2 * odd > numbers.length && 2 * odd >= width;
    }

    /** Whether a number lies far from all those below it, or is the only whole one, or the only fraction. */
    private boolean isOddNumber(int row, int column) {
        Numeral top = numeral(text(row, column));
        List<Numeral> lower = below(row, column)
                .map(Heading::numeral)
                .filter(Objects::nonNull)
                .toList();
        if (top == null || lower.isEmpty()) {
            return false;
        }
        DoubleSummaryStatistics range =
                lower.stream().mapToDouble(Numeral::toDouble).summaryStatistics();
        double value = top.toDouble();
        double distance = Math.max(range.getMin() - value, value - range.getMax());
        double spread = range.getMax() - range.getMin();
        // Few values understate their column's spread, and equal ones show only its order of magnitude.
        double margin = spread > 0
                ? spread * (1 + 20.0 / lower.size())
                : 10 * Math.max(1, Math.min(Math.abs(value), Math.abs(range.getMin())));
        return distance > margin || (lower.size() > 2 && lower.stream().allMatch(each -> each.whole() != top.whole()));
    }

    private static @Nullable Numeral numeral(String text) {
        Numeral withPoint = Numeral.parse(text, DecimalMark.POINT);
        return withPoint == null ? Numeral.parse(text, DecimalMark.COMMA) : withPoint;
    }

    /** Whether only the row's first cell is empty, above labels in every row, as pandas writes an index. */
    private boolean hasEmptyCorner(int row) {
        return rows.get(row).texts().lastIndexOf("") == 0
                && isUsed(row, 0)
                && below(row, 0).noneMatch(String::isEmpty);
    }

    /** Whether a row can be names: words, and perhaps years, months or days in sequence above other figures. */
    private boolean isNames(int row) {
        int[] figures =
                columns(row).filter(column -> shape(row, column).isFigure()).toArray();
        return figures.length == 0
                || (IntStream.of(figures)
                                        .filter(column -> standsOut(row, column))
                                        .count()
                                > 1
                        && (IntStream.of(figures).allMatch(column -> shape(row, column) == CellShape.DATE)
                                || (IntStream.of(figures).allMatch(column -> shape(row, column) == CellShape.PERIOD)
                                        && isSeries(row))));
    }

    /** Whether the row's whole numbers rise evenly, as 1, 2 or 10, 20, 30 do, and those of no row below it. */
    private boolean isSeries(int row) {
        return row + 1 < rows.size()
                && risesEvenly(row)
                && IntStream.range(row + 1, rows.size()).noneMatch(this::risesEvenly);
    }

    private boolean risesEvenly(int row) {
        List<Long> numbers = rows.get(row).texts().stream()
                .filter(text -> CellShape.of(text).isFigure())
                .map(Longs::tryParse)
                .toList();
        if (numbers.size() < 2 || numbers.contains(null)) {
            return false;
        }
        long step = numbers.get(1) - numbers.get(0);
        boolean hasLabel = shape(row, 0) == CellShape.TEXT || shape(row, 0) == CellShape.MISSING;
        return (numbers.size() > 2 ? step > 0 : step == 1 && (hasLabel || numbers.getFirst() == 0))
                && IntStream.range(1, numbers.size()).allMatch(i -> numbers.get(i) - numbers.get(i - 1) == step);
    }

    private boolean isHeaderBelowTitles(int row) {
        // A comment as wide as the table may itself be the header.
        boolean setApart = sample.followsBlank(row)
                || (isComment(row - 1) && rows.get(row - 1).width() != sample.width);
        return expected.isHeader(rows.get(row))
                || (isNames(row)
                        && (setApart || headsFigures(row) || !rows.get(row).isWords()));
    }

    /** A title stops short of the table's width, or leaves at least half of it empty. */
    private boolean isTitleLike(int row) {
        if (CellShape.of(text(row, 0)).isFigure() && !rows.get(row).isEmptyFrom(1)) {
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
        return isComment(row)
                || text(row, 0).startsWith("#")
                || narrow
                || (empty > 0 && 2 * empty >= used.length && !onlyCornerIsEmpty);
    }

    private boolean isComment(int row) {
        Cell first = rows.get(row).cell(0);
        return first.kind() == Cell.Kind.BARE
                && (COMMENT.matcher(first.text()).lookingAt()
                        || (startsWithLoneMark(row) && rows.get(row).width() > sample.width + 1)
                        || (first.text().startsWith("#") && isShort(row) && !hasMarkedIds()));
    }

    /** Whether the data rows start with a # too, as ticket numbers and colours do. */
    private boolean hasMarkedIds() {
        int last = rows.size() - 1;
        return !isShort(last) && text(last, 0).startsWith("#");
    }

    /** Whether some word of the row stands above nothing but figures. */
    private boolean headsFigures(int row) {
        return wordsAboveFigures(row).findAny().isPresent();
    }

    private IntStream wordsAboveFigures(int row) {
        return columns(row).filter(column -> shape(row, column) == CellShape.TEXT && standsOut(row, column));
    }

    private boolean standsOut(int row, int column) {
        Set<CellShape> shapes = EnumSet.noneOf(CellShape.class);
        // Where files were joined, the header recurs among the values.
        List<String> texts = rows.get(row).texts();
        boolean mayRecur = shape(row, 0) == CellShape.TEXT || shape(row, 0) == CellShape.MISSING;
        rowsBelow(row)
                .filter(lower -> !(mayRecur && texts.size() > 1 && lower.startsWith(texts)))
                .map(lower -> CellShape.of(lower.cell(column).text()))
                .filter(shape -> shape != CellShape.MISSING)
                .forEach(shapes::add);
        if (shapes.contains(CellShape.PERIOD)) {
            shapes.add(CellShape.NUMBER);
        }
        CellShape shape = CellShape.of(text(row, column));
        return shape != CellShape.MISSING && !shapes.isEmpty() && !shapes.contains(shape);
    }

    /** A name is present, except above a column of row labels, and does not recur as a value. */
    private boolean isPoorName(int row, int column) {
        String name = text(row, column);
        if (name.isEmpty()) {
            return column > 0 && isUsed(row, column);
        }
        return CellShape.of(name) == CellShape.MISSING || below(row, column).anyMatch(name::equals);
    }

    private boolean isUsed(int row, int column) {
        return below(row, column).anyMatch(text -> !text.isEmpty());
    }

    private Stream<String> below(int row, int column) {
        return rowsBelow(row).map(lower -> lower.cell(column).text());
    }

    private Stream<InputRow> rowsBelow(int row) {
        int width = rows.get(row).width();
        return rows.stream()
                .skip(row + 1L)
                .filter(lower -> lower.width() == sample.width || (width > 1 && lower.width() == width));
    }

    private IntStream columns(int row) {
        return IntStream.range(0, rows.get(row).width());
    }

    private List<String> skipTo(int row) {
        return List.of("--skip", Long.toString(rows.get(row).line() - 1));
    }

    private String cell(int row, int column) {
        return "line " + rows.get(row).line() + ", column " + (column + 1) + ": " + quote(text(row, column));
    }

    private CellShape shape(int row, int column) {
        return CellShape.of(text(row, column));
    }

    private String text(int row, int column) {
        return rows.get(row).cell(column).text();
    }
}
