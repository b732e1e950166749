package io.colom.cli.input;

import java.util.List;

/**
 * What the table that a file is meant for says about the file.
 *
 * @param names the columns of the table, or else of the files before this one
 * @param exported whether the file came with a schema, so that a row of empty fields or of totals is data too
 * @param stored whether the table exists, so that a column gets another type only by altering it
 */
public record Expectation(List<String> names, boolean exported, boolean stored) {
    /** The arguments that make a column text. */
    List<String> asText(String name, int position) {
        String type = (name.isEmpty() ? "c" + (position + 1) : name) + "=string";
        return stored ? List.of("--alter", "--type", type) : List.of("--type", type);
    }

    /** Whether most of the row's filled cells name columns. */
    boolean isHeader(InputRow row) {
        List<Cell> filled = row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
        long known = filled.stream().filter(cell -> isName(cell.text())).count();
        return 2 * known > filled.size();
    }

    boolean isName(String text) {
        return names.stream().anyMatch(text::equalsIgnoreCase);
    }

    /** Whether the table was made from a file without a header. */
    boolean isHeaderless() {
        return !names.isEmpty() && names.stream().allMatch(name -> name.matches("c\\d+|_row"));
    }
}
