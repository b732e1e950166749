package io.colom.bench.codecs;

import io.colom.Colom;
import io.colom.bench.BenchmarkException;
import io.colom.codecs.kernel.Selection;
import io.colom.table.Column;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first rows of an imported file, in key order, on the heap. */
record SampleRows(Schema schema, List<Row> rows) {
    /** What the importer adds to a file that has no key. */
    static final String ROW_NUMBER = "_row";

    static final int SECTION_BYTES = 512 << 10;

    /** About what a number takes in a row. */
    private static final int WORD_BYTES = 5;

    static SampleRows of(Imported source, int limit) {
        try (Colom db = Colom.open(Path.of(source.store()));
                RowCursor cursor = db.table(Imported.TABLE).cursor(RowRange.all())) {
            List<Row> rows = new ArrayList<>();
            while (rows.size() < limit && cursor.next()) {
                rows.add(cursor.row());
            }
            if (rows.isEmpty()) {
                throw new BenchmarkException(source.name() + " has no rows");
            }
            return new SampleRows(db.table(Imported.TABLE).schema(), rows);
        }
    }

    /** The file's own. */
    List<Column> columns() {
        return schema.columns().stream()
                .filter(column -> !(column.isKey() && column.name().equals(ROW_NUMBER)))
                .toList();
    }

    /** A column's values, cut about where VEST would cut them. */
    List<SampleBatch> batches(Column column) {
        int position = schema.indexOf(column.name());
        List<SampleBatch> batches = new ArrayList<>();
        List<@Nullable Object> values = new ArrayList<>();
        long bytes = 0;
        for (Row row : rows) {
            long rowBytes = bytesOf(row);
            if (!values.isEmpty() && (values.size() == Selection.MAX_ROWS || bytes + rowBytes > SECTION_BYTES)) {
                batches.add(new SampleBatch(column.type(), values));
                values.clear();
                bytes = 0;
            }
            values.add(row.get(position));
            bytes += rowBytes;
        }
        batches.add(new SampleBatch(column.type(), values));
        return batches;
    }

    private static long bytesOf(Row row) {
        long bytes = 0;
        for (int i = 0; i < row.size(); i++) {
            bytes += switch (row.get(i)) {
                case null -> 0;
                case String text -> 1 + text.length();
                case byte[] array -> 1 + array.length;
                default -> WORD_BYTES;
            };
        }
        return bytes;
    }
}
