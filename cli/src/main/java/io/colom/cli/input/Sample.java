package io.colom.cli.input;

import io.colom.cli.spelling.CellShape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The first rows of a file that are not blank, as one dialect splits them. */
final class Sample {
    private static final int MAX_ROWS = 200;
    private static final int MAX_CHARACTERS = 1 << 18;

    final Dialect dialect;
    final List<InputRow> rows = new ArrayList<>();

    /** The usual number of fields in a row. */
    final int width;

    private final BitSet followsBlank = new BitSet();
    private @Nullable InputException failure;
    private boolean isMisquoted;

    Sample(Text text, Dialect dialect, int skipLines) throws IOException {
        this.dialect = dialect;
        try (FieldReader reader = new FieldReader(text.open(Text.EXAMINING), dialect, skipLines)) {
            int characters = 0;
            for (InputRow row; rows.size() < MAX_ROWS && (row = reader.next()) != null; ) {
                if (row.isBlank()) {
                    followsBlank.set(rows.size());
                    continue;
                }
                rows.add(row);
                characters += row.cells().stream()
                        .mapToInt(cell -> cell.text().length() + 1)
                        .sum();
                if (characters > MAX_CHARACTERS) {
                    break;
                }
            }
            isMisquoted = reader.isMisquoted();
            failure = isMisquoted ? reader.misquoted() : null;
        } catch (InputException e) {
            failure = e; // It may only mean that this is the wrong dialect.
        }
        width = usualWidth();
    }

    /** Throws what cut the sample short, if anything did. */
    void checkReadable(Text text, ReadOptions options) throws IOException {
        if (failure != null) {
            long firstLine = rows.stream()
                    .filter(row -> row.width() == width)
                    .mapToLong(InputRow::line)
                    .findFirst()
                    .orElse(1);
            throw isMisquoted ? Quoting.advise(failure, text, dialect, options, firstLine) : failure;
        }
    }

    boolean followsBlank(int row) {
        return followsBlank.get(row);
    }

    /** The share of rows that have the usual width. */
    double regularity() {
        return count(width) / (double) (rows.size() + (failure == null ? 0 : 1));
    }

    /** The share of cells that hold numbers, dates and the like. */
    double figureShare() {
        return rows.stream()
                .flatMap(row -> row.cells().stream())
                .map(cell -> CellShape.of(cell.text()))
                .mapToInt(shape -> shape.isFigure() && shape != CellShape.CODE ? 1 : 0)
                .average()
                .orElse(0);
    }

    private int usualWidth() {
        Map<Integer, Integer> counts = new LinkedHashMap<>();
        rows.stream().filter(row -> row.width() > 1).forEach(row -> counts.merge(row.width(), 1, Integer::sum));
        int usual = counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(1);
        if (usual == 1) {
            return 1;
        }
        // Titles may outnumber the rows of a short table, but a stray delimiter in a list of names makes no table.
        boolean isTable = 2 * count(usual) > rows.size()
                || rows.getFirst().width() > 1
                || (rows.getLast().width() == usual && count(usual) > 1);
        return isTable ? usual : 1;
    }

    private long count(int fields) {
        return rows.stream().filter(row -> row.width() == fields).count();
    }
}
