package io.colom.cli.transfer;

import io.colom.cli.input.Input;
import io.colom.cli.input.InputRow;
import io.colom.cli.input.Rows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What the first pass over a file found.
 *
 * @param names as in {@link Rows#names}
 */
record Survey(List<String> names, List<ColumnSurvey> columns, long rowCount) {
    static Survey of(Input input, ColumnOptions options) throws IOException {
        List<ColumnSurvey> columns = new ArrayList<>();
        long rowCount = 0;
        try (Rows rows = input.open("finding the types")) {
            while (true) {
                InputRow row = rows.next();
                while (columns.size() < rows.names().size()) {
                    columns.add(new ColumnSurvey(options));
                }
                if (row == null) {
                    return new Survey(List.copyOf(rows.names()), columns, rowCount);
                }
                for (int column = 0; column < columns.size(); column++) {
                    columns.get(column).add(row.cell(column), row.line());
                }
                rowCount++;
            }
        }
    }
}
