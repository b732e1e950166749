package io.colom.cli.transfer;

import io.colom.cli.input.Cell;
import io.colom.cli.spelling.Shape;
import io.colom.cli.spelling.Words;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What all the cells of one column could be. It takes the same memory however many they are. */
final class ColumnSurvey {
    final NumberSurvey numbers;
    final DateSurvey dates;

    /** The cells that are neither empty nor NA. */
    private long values;

    private long booleans;
    private long amounts;
    private boolean isEmpty = true;
    private boolean hasNotAvailable;

    /** Whether some cell says by its quotes that it is text, whatever it looks like. */
    private boolean hasDeliberateText;

    private @Nullable Sighting firstWords;

    ColumnSurvey(ColumnOptions options) {
        numbers = new NumberSurvey(options.decimalMark);
        dates = new DateSurvey(options.dateOrder);
    }

    void add(Cell cell, long line) {
        if (cell.text().isEmpty()) {
            return;
        }
        isEmpty = false;
        String text = Words.unpadded(cell.text());
        hasDeliberateText |= text.length() < cell.text().length();
        if (text.isEmpty() || Words.isNotAvailable(text)) {
            hasNotAvailable = true;
            return;
        }
        values++;
        boolean isJsonText = cell.kind() == Cell.Kind.JSON_TEXT;
        if (numbers.add(text, cell.kind() == Cell.Kind.JSON_LITERAL, line)) {
            // JSON has numbers of its own, but none for NaN or for a date.
            hasDeliberateText |= isJsonText && Words.toNonFinite(text) == null;
        } else if (Words.toBoolean(text) != null) {
            booleans++;
            hasDeliberateText |= isJsonText;
        } else if (!dates.add(text, line)) {
            amounts += Shape.isAmount(text) ? 1 : 0;
            if (firstWords == null) {
                firstWords = new Sighting(line, text);
            }
        }
    }

    boolean isEmpty() {
        return isEmpty;
    }

    boolean holdsNumbers() {
        return holdsOnly(numbers.count()) && numbers.misfit() == null;
    }

    boolean holdsDates() {
        return holdsOnly(dates.count());
    }

    boolean holdsBooleans() {
        return holdsOnly(booleans) && !hasNotAvailable;
    }

    /** The cell that keeps a column as text although at least half of it is of another type. */
    @Nullable
    Sighting spoiler() {
        long typed = Math.max(booleans, Math.max(numbers.count() + amounts, dates.count()));
        if (typed == 0 || 2 * typed < values || hasDeliberateText) {
            return null;
        }
        return Stream.of(firstWords, numbers.misfit(), numbers.firstMarked(), dates.firstOrdered())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private boolean holdsOnly(long count) {
        return count > 0 && count == values && !hasDeliberateText;
    }
}
