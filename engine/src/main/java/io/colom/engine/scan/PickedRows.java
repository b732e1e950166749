package io.colom.engine.scan;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.kernel.Selection;
import io.colom.records.Layout;
import io.colom.records.ScanBatch;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Makes batches of live rows that a query has picked with a cursor. For one thread. */
public final class PickedRows {
    private final Layout layout;
    private final BitSet fields;
    private final Transposer rows = new Transposer();
    private final Entry entry = new Entry();
    private final ArrayValue value = new ArrayValue();

    /** Makes batches with the {@code layout} and {@code fields} that {@link TableScan#newReader} describes. */
    public PickedRows(Layout layout, BitSet fields) {
        this.layout = layout;
        this.fields = fields;
    }

    /** Adds a row, whose key must be greater than those before. Returns false if the batch is now full. */
    public boolean add(byte[] key, byte[] row) {
        entry.key = key;
        entry.keyLength = key.length;
        value.bytes = row;
        rows.add(entry, value);
        return !rows.isFull();
    }

    /** Gives the rows that have been added as one batch, or null if there are none. */
    public @Nullable ScanBatch drain() {
        if (rows.isEmpty()) {
            return null;
        }
        return new BlockBatch(rows.finish(layout, fields), layout, new ByteSink()) {
            @Override
            public void selectLive(Selection selection) {
                selection.selectAll(size());
            }
        };
    }
}
