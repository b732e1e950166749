package io.colom.cli.input;

import com.google.common.collect.Comparators;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Longs;
import io.colom.cli.spelling.CellShape;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Numeral;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The signs that the figures in a row are names of columns, such as years or wavelengths. */
final class FigureNames {
    private static final int MIN_SCALE_STEPS = 5;

    private final List<InputRow> rows;
    private final Grid grid;

    FigureNames(List<InputRow> rows, Grid grid) {
        this.rows = rows;
        this.grid = grid;
    }

    /** Whether a row can be names: words, and perhaps years, months or days in sequence above other figures. */
    boolean isNames(int row) {
        int[] figures = grid.columns(row)
                .filter(column -> grid.shape(row, column).isFigure())
                .toArray();
        return figures.length == 0
                || (IntStream.of(figures)
                                        .filter(column -> grid.standsOut(row, column))
                                        .count()
                                > 1
                        && (IntStream.of(figures).allMatch(column -> grid.shape(row, column) == CellShape.DATE)
                                || (IntStream.of(figures)
                                                .allMatch(column -> grid.shape(row, column) == CellShape.PERIOD)
                                        && isSeries(row))));
    }

    /** Whether the row's whole numbers rise evenly, as 1, 2 or 10, 20, 30 do, and those of no row below it. */
    boolean isSeries(int row) {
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
        boolean hasLabel = grid.shape(row, 0) == CellShape.TEXT || grid.shape(row, 0) == CellShape.MISSING;
        return (numbers.size() > 2 ? step > 0 : step == 1 && (hasLabel || numbers.getFirst() == 0))
                && IntStream.range(1, numbers.size()).allMatch(i -> numbers.get(i) - numbers.get(i - 1) == step);
    }

    /** Whether many numbers rise or fall all along the row, as wavelengths or years do, and along no row below it. */
    boolean isScale(int row) {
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
    boolean hasOddNumbers(int row) {
        int[] numbers = grid.columns(row)
                .filter(column -> grid.shape(row, column).isNumber())
                .toArray();
        long odd =
                IntStream.of(numbers).filter(column -> isOddNumber(row, column)).count();
        long different = IntStream.of(numbers)
                .mapToObj(column -> grid.text(row, column))
                .distinct()
                .count();
        int width = rows.get(row).width();
        return width > 1 && different == numbers.length && 2 * odd > numbers.length && 2 * odd >= width;
    }

    /** Whether a number lies far from all those below it, or is the only whole one, or the only fraction. */
    private boolean isOddNumber(int row, int column) {
        Numeral top = numeral(grid.text(row, column));
        List<Numeral> lower = grid.below(row, column)
                .map(FigureNames::numeral)
                .filter(Objects::nonNull)
                .toList();
        if (top == null || lower.isEmpty()) {
            return false;
        }
        DoubleSummaryStatistics range =
                lower.stream().mapToDouble(FigureNames::valueOf).summaryStatistics();
        double value = valueOf(top);
        double distance = Math.max(range.getMin() - value, value - range.getMax());
        double spread = range.getMax() - range.getMin();
        // Few values understate their column's spread, and equal ones show only its order of magnitude.
        double margin = spread > 0
                ? spread * (1 + 20.0 / lower.size())
                : 10 * Math.max(1, Math.min(Math.abs(value), Math.abs(range.getMin())));
        return distance > margin || (lower.size() > 2 && lower.stream().allMatch(each -> each.whole() != top.whole()));
    }

    private static double valueOf(Numeral numeral) {
        return Double.parseDouble(numeral.plain());
    }

    private static @Nullable Numeral numeral(String text) {
        Numeral withPoint = Numeral.parse(text, DecimalMark.POINT);
        return withPoint == null ? Numeral.parse(text, DecimalMark.COMMA) : withPoint;
    }
}
