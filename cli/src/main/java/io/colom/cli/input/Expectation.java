package io.colom.cli.input;

import java.util.List;

/**
 * What the table that a file is meant for says about the file.
 *
 * @param names the table's columns; none if it has yet to be made
 * @param exported whether the file came with a schema, so that a row of empty fields or of totals is data too
 */
public record Expectation(List<String> names, boolean exported) {
    /** Whether most of the row's filled cells name columns. */
    boolean isHeader(InputRow row) {
        List<Cell> filled = row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
        long known = filled.stream()
                .filter(cell -> names.stream().anyMatch(cell.text()::equalsIgnoreCase))
                .count();
        return 2 * known > filled.size();
    }

    /** Whether the table was made from a file without a header. */
    boolean isHeaderless() {
        return !names.isEmpty() && names.stream().allMatch(name -> name.matches("c\\d+|_row"));
    }
}
