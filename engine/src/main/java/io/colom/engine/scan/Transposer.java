package io.colom.engine.scan;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.choose.ColumnWriter;
import io.colom.codecs.column.IntColumn;
import io.colom.codecs.column.IntEncoding;
import io.colom.codecs.column.IntPlan;
import io.colom.codecs.kernel.Selection;
import io.colom.records.ColumnBatch;
import io.colom.records.Layout;
import io.colom.records.RowSplitter;
import io.colom.run.ColumnBlock;
import io.colom.run.Entry;
import io.colom.run.Value;
import java.util.BitSet;

/** Gathers entries that are stored as rows, and makes columns of the fields that a scan needs. For one thread. */
final class Transposer {
    private static final int MAX_BATCH_BYTES = 1 << 20;

    private final RowSplitter splitter = new RowSplitter(ColumnWriter.Effort.QUICK);
    private final StringList keys = new StringList();
    private final StringList values = new StringList();
    private final long[] sequences = new long[Selection.MAX_ROWS];
    private final long[] tags = new long[Selection.MAX_ROWS];
    private final ByteSink front = new ByteSink();
    private final ByteSink data = new ByteSink();

    /** Columns on the heap. */
    record Block(ColumnBatch rows, IntColumn sequences, IntColumn tags, long heapBytes) implements ColumnBlock {}

    void add(Entry entry, Value value) {
        sequences[keys.size()] = entry.sequence;
        tags[keys.size()] = entry.tag;
        keys.add(entry.key, 0, entry.keyLength);
        int at = values.reserve(value.valueLength());
        value.copyValue(values.array(), at);
    }

    boolean isEmpty() {
        return keys.size() == 0;
    }

    boolean isFull() {
        return keys.size() == Selection.MAX_ROWS || keys.totalBytes() + values.totalBytes() >= MAX_BATCH_BYTES;
    }

    /** Turns the gathered entries, of which there must be at least one, into a block, and starts afresh. */
    Block finish(Layout layout, BitSet fields) {
        int size = keys.size();
        IntPlan.smallest(sequences, size, IntEncoding.FRAME_OF_REFERENCE).writeTo(front);
        IntPlan.smallest(tags, size, IntEncoding.BIT_PACKED).writeTo(front);
        splitter.split(layout, keys, values, fields::get, front, data);
        int frontBytes = front.size();
        byte[] bytes = front.put(data).toArray();
        keys.clear();
        values.clear();
        front.clear();
        data.clear();
        ByteScanner in = new ByteScanner(bytes, 0, frontBytes);
        IntColumn sequenceColumn = IntColumn.read(in, size);
        IntColumn tagColumn = IntColumn.read(in, size);
        ColumnBatch rows = new ColumnBatch(layout, size, in, bytes.length - frontBytes);
        return new Block(rows, sequenceColumn, tagColumn, (long) bytes.length + rows.heapBytes());
    }
}
