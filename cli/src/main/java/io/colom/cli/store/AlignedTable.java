package io.colom.cli.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.cli.command.Notation;
import io.colom.cli.spelling.ValueText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jline.utils.WCWidth;
import org.jspecify.annotations.Nullable;

/** Prints rows in aligned columns, for people. It holds back only the first rows, which settle the widths. */
final class AlignedTable {
    private static final int MEASURED_ROWS = 1000;
    private static final int MEASURED_CHARACTERS = 1 << 20;

    /** A longer value is printed whole, but does not widen its column for the others. */
    private static final int MAX_WIDTH = 80;

    private final List<String> names;
    private final Consumer<String> lines;
    private final int[] widths;
    private final boolean[] numeric;
    private final List<List<String>> held = new ArrayList<>();
    private long heldCharacters;
    private boolean measuring = true;

    AlignedTable(List<String> names, Consumer<String> lines) {
        this.names = names.stream().map(AlignedTable::escape).toList();
        this.lines = lines;
        widths = this.names.stream().mapToInt(AlignedTable::width).toArray();
        numeric = new boolean[widths.length];
    }

    void add(List<@Nullable Object> values) {
        List<String> cells = values.stream()
                .map(value -> value == null ? "NULL" : escape(ValueText.of(value)))
                .toList();
        if (!measuring) {
            print(cells);
            return;
        }
        for (int i = 0; i < widths.length; i++) {
            widths[i] = Math.max(widths[i], Math.min(width(cells.get(i)), MAX_WIDTH));
            numeric[i] |= values.get(i) instanceof Number;
            heldCharacters += cells.get(i).length();
        }
        held.add(cells);
        if (held.size() == MEASURED_ROWS || heldCharacters >= MEASURED_CHARACTERS) {
            flush();
        }
    }

    /** Prints what is held back, under the header. */
    void flush() {
        if (measuring) {
            measuring = false;
            print(names);
            print(Arrays.stream(widths).mapToObj("-"::repeat).toList());
            held.forEach(this::print);
            held.clear();
        }
    }

    private void print(List<String> cells) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < widths.length; i++) {
            String cell = cells.get(i);
            int padding = Math.max(0, widths[i] - width(cell));
            line.append(i == 0 ? "" : "  ")
                    .repeat(' ', numeric[i] ? padding : 0)
                    .append(cell);
            line.repeat(' ', numeric[i] || i == widths.length - 1 ? 0 : padding);
        }
        lines.accept(line.toString());
    }

    static String escape(String text) {
        return Notation.TEXT.format(text.getBytes(UTF_8));
    }

    /** The places that text takes on a terminal: two for a Chinese character, and none for an accent. */
    private static int width(String text) {
        return text.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
    }
}
