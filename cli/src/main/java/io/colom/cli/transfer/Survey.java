package io.colom.cli.transfer;

import static io.colom.cli.input.InputException.list;

import io.colom.cli.input.Cell;
import io.colom.cli.input.Expectation;
import io.colom.cli.input.Input;
import io.colom.cli.input.InputException;
import io.colom.cli.input.InputRow;
import io.colom.cli.input.InputRows;
import io.colom.cli.parquet.ParquetColumn;
import io.colom.cli.spelling.Vocabulary;
import io.colom.table.Column;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The first pass over the files of an import, which finds their columns and gathers the evidence for the types. */
final class Survey {
    /** The columns that the files have, in the order of their first appearance. */
    final List<ColumnSurvey> columns = new ArrayList<>();

    final List<Part> parts = new ArrayList<>();

    /** Whether some row lacks a field that its file has. */
    boolean hasAbsentCells;

    private final @Nullable Schema schema;
    private final ColumnOptions options;
    private final Set<String> nulls;

    /**
     * One file.
     *
     * @param prefix what a message about it starts with
     * @param names as in {@link InputRows#names}
     * @param columns by position in a row; those that only a spare delimiter made are no columns of the survey
     */
    record Part(Input input, String prefix, List<String> names, List<ColumnSurvey> columns, long rowCount) {}

    Survey(@Nullable Schema schema, ColumnOptions options, Set<String> nulls) {
        this.schema = schema;
        this.options = options;
        this.nulls = nulls;
    }

    /** What the table, and the files so far, say about the next one. */
    Expectation expectation(boolean exported, boolean stored) {
        return new Expectation(knownNames(), exported, stored);
    }

    private List<String> knownNames() {
        Stream<String> stored =
                schema == null ? Stream.of() : schema.columns().stream().map(Column::name);
        return Stream.concat(stored, columns.stream().map(column -> column.name))
                .distinct()
                .toList();
    }

    /** A row's cell, or null if {@code --null} names its text. */
    Cell cell(InputRow row, int position) {
        Cell cell = row.cell(position);
        return !nulls.isEmpty() && !cell.isNull() && isNamedAsNull(cell.text()) ? Cell.NULL : cell;
    }

    private boolean isNamedAsNull(String text) {
        return nulls.contains(text) || nulls.contains(Vocabulary.unpadded(text));
    }

    void add(Input input, String prefix) throws IOException {
        List<String> positional = schema == null
                ? knownNames()
                : RowNumbers.otherColumns(schema).stream().map(Column::name).toList();
        ColumnNames naming = new ColumnNames(knownNames());
        int earlierColumns = columns.size();
        List<ColumnSurvey> bound = new ArrayList<>();
        long rowCount = 0;
        String lead = prefix + input.rowWord() + " ";
        try (InputRows rows = input.open("finding the types")) {
            while (true) {
                InputRow row = rows.next();
                if (bound.size() < rows.names().size()) {
                    hasAbsentCells |= rowCount > 0;
                    List<String> names = naming.next(rows.names(), rows.isHeaderless() ? positional : List.of());
                    names.forEach(name -> bound.add(column(name, prefix + namesPlace(rows))));
                }
                if (rowCount == 0 && !takeTypes(rows.typedColumns(), bound, prefix)) {
                    rowCount = row == null ? 0 : 1 + rows.skipAll();
                    break;
                }
                if (row == null) {
                    break;
                }
                for (int position = 0; position < bound.size(); position++) {
                    Cell cell = cell(row, position);
                    hasAbsentCells |= cell.kind() == Cell.Kind.ABSENT;
                    bound.get(position).add(cell, lead, row.line());
                }
                rowCount++;
            }
            Part part = new Part(input, prefix, List.copyOf(rows.names()), bound, rowCount);
            dropSpareColumns(part, earlierColumns, rows.isHeaderless());
            long width = bound.stream().filter(columns::contains).count();
            if (rows.isHeaderless() && rowCount > 0 && !positional.isEmpty() && width != positional.size()) {
                throw new InputException("the file has no header and " + width + " columns, but the table has "
                        + positional.size() + ": " + list(positional.stream()));
            }
            parts.add(part);
        }
    }

    private static String namesPlace(InputRows rows) {
        return rows.typedColumns().isEmpty() ? "line " + rows.namesLine() : "the file's schema";
    }

    /** Takes the types that a file states. Returns whether it has text that must be read to learn what it means. */
    private static boolean takeTypes(List<ParquetColumn> typed, List<ColumnSurvey> bound, String prefix) {
        boolean hasOpenText = typed.isEmpty();
        for (int position = 0; position < typed.size(); position++) {
            ColumnSurvey column = bound.get(position);
            column.add(typed.get(position), prefix);
            hasOpenText |= Type.STRING.equals(typed.get(position).type()) && !column.isText();
        }
        return hasOpenText;
    }

    private ColumnSurvey column(String name, String origin) {
        return columns.stream()
                .filter(column -> column.name.equals(name))
                .findFirst()
                .orElseGet(() -> {
                    int position = schema == null ? -1 : schema.indexOf(name);
                    Column stored = schema == null || position < 0
                            ? null
                            : schema.columns().get(position);
                    columns.add(new ColumnSurvey(name, stored, origin, options));
                    return columns.getLast();
                });
    }

    /** A column with neither a name nor a value comes of a spare delimiter. Without a header, only the last does. */
    private void dropSpareColumns(Part part, int earlierColumns, boolean isHeaderless) {
        boolean keepsInnerColumns = isHeaderless && schema == null && earlierColumns == 0;
        for (int position = 0; position < part.names.size(); position++) {
            ColumnSurvey column = part.columns.get(position);
            boolean isSpare = part.names.get(position).isEmpty() && column.isEmpty && column.stored == null;
            if (isSpare && !(keepsInnerColumns && position < part.names.size() - 1)) {
                columns.subList(earlierColumns, columns.size()).remove(column);
            }
        }
    }

    boolean usesDelimiter(char delimiter) {
        return parts.stream().anyMatch(part -> part.input().delimiter() == delimiter);
    }
}
