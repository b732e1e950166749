package io.colom.cli.input;

import static io.colom.cli.input.InputException.quote;

import io.colom.cli.spelling.CellShape;
import io.colom.cli.spelling.Vocabulary;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The cells of a sample by row and column, and how each compares with those below it. */
final class Grid {
    private final Sample sample;
    private final List<InputRow> rows;
    private final ReadOptions options;

    Grid(Sample sample, ReadOptions options) {
        this.sample = sample;
        this.rows = sample.rows;
        this.options = options;
    }

    boolean isWord(int row, int column) {
        String text = text(row, column);
        return shape(row, column) == CellShape.TEXT && !Vocabulary.isPlaceholder(text) && !options.nulls.contains(text);
    }

    boolean standsOut(int row, int column) {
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

    /** Whether some word of the row stands above nothing but figures. */
    boolean headsFigures(int row) {
        return wordsAboveFigures(row).findAny().isPresent();
    }

    IntStream wordsAboveFigures(int row) {
        return columns(row).filter(column -> shape(row, column) == CellShape.TEXT && standsOut(row, column));
    }

    boolean isUsed(int row, int column) {
        return below(row, column).anyMatch(text -> !text.isEmpty());
    }

    Stream<String> below(int row, int column) {
        return rowsBelow(row).map(lower -> lower.cell(column).text());
    }

    private Stream<InputRow> rowsBelow(int row) {
        int width = rows.get(row).width();
        return rows.stream()
                .skip(row + 1L)
                .filter(lower -> lower.width() == sample.width || (width > 1 && lower.width() == width));
    }

    IntStream columns(int row) {
        return IntStream.range(0, rows.get(row).width());
    }

    List<String> skipTo(int row) {
        return List.of("--skip", Long.toString(rows.get(row).line() - 1));
    }

    String cell(int row, int column) {
        return "line " + rows.get(row).line() + ", column " + (column + 1) + ": " + quote(text(row, column));
    }

    CellShape shape(int row, int column) {
        return CellShape.of(text(row, column));
    }

    String text(int row, int column) {
        return rows.get(row).cell(column).text();
    }
}
