package io.colom.bench;

import java.util.ArrayList;
import java.util.List;

/** Rows of text in aligned columns: labels to the left, then figures to the right. */
public final class TextTable {
    private final int labelColumns;
    private final List<List<String>> rows = new ArrayList<>();
    private final int[] widths;

    public TextTable(int labelColumns, List<String> header) {
        this.labelColumns = labelColumns;
        this.widths = new int[header.size()];
        add(header);
    }

    /** Adds a row, which may be shorter than the header. */
    public void add(List<String> row) {
        rows.add(List.copyOf(row));
        for (int column = 0; column < row.size(); column++) {
            widths[column] = Math.max(widths[column], row.get(column).length());
        }
    }

    public List<String> lines() {
        return rows.stream().map(this::line).toList();
    }

    private String line(List<String> row) {
        List<String> cells = new ArrayList<>();
        for (int column = 0; column < row.size(); column++) {
            String text = row.get(column);
            String padding = " ".repeat(widths[column] - text.length());
            cells.add(column < labelColumns ? text + padding : padding + text);
        }
        return String.join("   ", cells).stripTrailing();
    }
}
