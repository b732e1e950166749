package io.colom.cli.input;

import com.google.common.collect.Lists;
import io.colom.cli.spelling.CellShape;
import java.util.ArrayList;
import java.util.List;

/**
 * One row of a file.
 *
 * @param line where it starts, from 1
 */
public record InputRow(long line, List<Cell> cells) {
    // A row is held in memory several times over, and an import must fit a small heap.
    static final int MAX_CHARACTERS = 8_000_000;
    static final int MAX_COLUMNS = 4096;

    /** The cell of a column. A row says nothing about those beyond its end, which later rows may have added. */
    public Cell cell(int column) {
        return column < cells.size() ? cells.get(column) : Cell.ABSENT;
    }

    List<String> texts() {
        return Lists.transform(cells, Cell::text);
    }

    /** Whether no cell is a number, a date or the like. */
    boolean isWords() {
        return cells.stream().noneMatch(cell -> CellShape.of(cell.text()).isFigure());
    }

    /** Where files were joined, the first cell may still have its file's byte order mark, outside any quotes. */
    InputRow unmarked() {
        String first = cell(0).text();
        if (first.isEmpty() || first.charAt(0) != Text.BYTE_ORDER_MARK) {
            return this;
        }
        List<Cell> plain = new ArrayList<>(cells);
        plain.set(0, Cell.bare(first.substring(1).replace("\"", "")));
        return new InputRow(line, plain);
    }

    boolean startsWith(List<String> texts) {
        InputRow row = unmarked();
        for (int i = 0; i < texts.size(); i++) {
            if (!texts.get(i).equals(row.cell(i).text())) {
                return false;
            }
        }
        return true;
    }

    boolean spansLines() {
        for (Cell cell : cells) {
            if (cell.kind() == Cell.Kind.QUOTED
                    && (cell.text().indexOf('\n') >= 0 || cell.text().indexOf('\r') >= 0)) {
                return true;
            }
        }
        return false;
    }

    int width() {
        return cells.size();
    }

    boolean isBlank() {
        return isEmptyFrom(0);
    }

    boolean isEmptyFrom(int column) {
        for (int i = column; i < cells.size(); i++) {
            if (!cells.get(i).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    static InputException tooLong(long line) {
        return new InputException("line " + line + ": a row may have at most " + MAX_CHARACTERS + " characters");
    }

    static InputException tooWide(long line) {
        return new InputException("line " + line + ": a file may have at most " + MAX_COLUMNS + " columns");
    }
}
