package io.colom.cli.input;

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

    /** The cell of a column, which is null beyond the row's end. */
    public Cell cell(int column) {
        return column < cells.size() ? cells.get(column) : Cell.NULL;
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
