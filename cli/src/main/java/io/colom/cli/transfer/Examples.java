package io.colom.cli.transfer;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Counts the cells of one kind in a column, and keeps the first few that are short and differ. */
final class Examples {
    private static final int MAX_KEPT = 64;
    private static final int MAX_LENGTH = 40;

    final Map<String, Sighting> byText = new LinkedHashMap<>();
    long count;

    /** Whether every cell is among those kept. */
    boolean isComplete = true;

    private @Nullable Sighting first;

    void add(Sighting cell) {
        if (count++ == 0) {
            // A message quotes only the start, and a table has thousands of columns.
            String start = cell.text().substring(0, Math.min(cell.text().length(), 2 * MAX_LENGTH + 1));
            first = new Sighting(cell.lead(), cell.line(), start);
        }
        if (byText.size() < MAX_KEPT && cell.text().length() <= MAX_LENGTH) {
            byText.putIfAbsent(cell.text(), cell);
        } else {
            isComplete = false;
        }
    }

    Sighting first() {
        return Objects.requireNonNull(first);
    }
}
