package io.colom.engine.write;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.choose.ColumnWriter;
import io.colom.codecs.kernel.Selection;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.merge.LeastSize;
import io.colom.records.ColumnBatch;
import io.colom.records.Layout;
import io.colom.records.RowSplitter;
import io.colom.run.EntryKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds how small the rows of a batch can become, by encoding and recoding them as sections would be. */
final class BatchSizer {
    private static final int SECTION_HEADER_BYTES = 64;
    private static final int MAX_SECTION_BYTES = 512 << 10;

    /** Where a row's key and value lie in the batch. */
    private record Row(int key, int keyEnd, int value, int valueEnd) {}

    private BatchSizer() {}

    static long leastBytes(Batch batch, int table, Layout layout, LeastSize least) {
        byte[] array = batch.array();
        List<Row> rows = new ArrayList<>();
        long bytes = 0;
        for (BatchReader write = new BatchReader().over(array, 0, batch.sizeBytes()); write.next(); ) {
            if (write.keyspace == table && write.kind() == EntryKind.PUT) {
                rows.add(new Row(write.key, write.keyEnd, write.value, write.valueEnd));
            } else if (write.keyspace == table) {
                bytes += write.keyEnd - write.key + write.valueEnd - write.value;
            }
        }
        rows.sort((a, b) -> Arrays.compareUnsigned(array, a.key, a.keyEnd, array, b.key, b.keyEnd));
        RowSplitter splitter = new RowSplitter(ColumnWriter.Effort.COMPRESS);
        for (int next = 0; next < rows.size(); ) {
            StringList keys = new StringList();
            StringList values = new StringList();
            while (next < rows.size() && keys.size() < Selection.MAX_ROWS && values.totalBytes() < MAX_SECTION_BYTES) {
                Row row = rows.get(next++);
                keys.add(array, row.key, row.keyEnd - row.key);
                values.add(array, row.value, row.valueEnd - row.value);
            }
            ByteSink front = new ByteSink();
            ByteSink data = new ByteSink();
            splitter.split(layout, keys, values, _ -> true, front, data);
            int frontBytes = front.size();
            ByteScanner header = new ByteScanner(front.put(data).putLong(0).array(), 0, frontBytes);
            ColumnBatch section = new ColumnBatch(layout, keys.size(), header, data.size());
            bytes += SECTION_HEADER_BYTES + frontBytes + data.size() - least.savingOf(section);
        }
        return bytes;
    }
}
