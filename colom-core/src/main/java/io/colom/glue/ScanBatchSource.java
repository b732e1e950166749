package io.colom.glue;

import io.colom.engine.read.RangeCursor;
import io.colom.engine.scan.PartReader;
import io.colom.engine.scan.PickedRows;
import io.colom.engine.scan.ScanPart;
import io.colom.engine.scan.TableScan;
import io.colom.engine.state.Handles;
import io.colom.query.source.BatchSource;
import io.colom.query.source.RowPicker;
import io.colom.query.source.Split;
import io.colom.query.source.SplitReader;
import io.colom.records.Layout;
import io.colom.records.ScanBatch;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The engine's scan of a table, in the query layer's terms. It also holds the query's handle on the store. */
final class ScanBatchSource implements BatchSource {
    private final TableScan scan;
    private final Handles handles;
    private volatile Handles.@Nullable Handle handle;

    ScanBatchSource(TableScan scan, Handles handles) {
        this.scan = scan;
        this.handles = handles;
    }

    @Override
    public List<List<Split>> splits(byte[] start, byte[] end) {
        return scan.sources(start, end).stream().map(PartSplit::ofAll).toList();
    }

    @Override
    public long estimateRows(byte[] start, byte[] end) {
        return scan.estimateRows(start, end);
    }

    @Override
    public SplitReader newReader(Layout layout, BitSet fields) {
        PartReader reader = scan.newReader(layout, fields);
        return (split, visitor) -> reader.read(((PartSplit) split).part, visitor);
    }

    @Override
    public RowPicker newPicker(Layout layout, BitSet fields, byte[] start, byte[] end) {
        return new CursorPicker(new PickedRows(layout, fields), scan.cursor(start, end));
    }

    @Override
    public void attach(BooleanSupplier isIdle, Runnable cancel) {
        handle = handles.openQuery(scan.version(), isIdle, cancel);
    }

    @Override
    public void tieTo(Object owner) {
        Objects.requireNonNull(handle).tieTo(owner);
    }

    @Override
    public void close() {
        // The handle goes first: an open handle must always have its pin.
        Handles.Handle attached = handle;
        if (attached != null) {
            attached.close();
        }
        scan.close();
    }

    private record PartSplit(ScanPart part) implements Split {
        static List<Split> ofAll(List<ScanPart> parts) {
            return parts.stream().<Split>map(PartSplit::new).toList();
        }

        @Override
        public List<Split> cutAt(List<byte[]> keys) {
            return ofAll(part.cutAt(keys));
        }
    }

    private record CursorPicker(PickedRows picked, RangeCursor cursor) implements RowPicker {
        @Override
        public boolean seek(byte[] bound) {
            return cursor.seek(bound);
        }

        @Override
        public boolean seekBefore(byte[] bound) {
            return cursor.seekBefore(bound);
        }

        @Override
        public byte[] key() {
            return cursor.key();
        }

        @Override
        public boolean pick() {
            return picked.add(cursor.key(), cursor.value());
        }

        @Override
        public void drain(Consumer<ScanBatch> visitor) {
            picked.drain(visitor);
        }

        @Override
        public void close() {
            cursor.close();
        }
    }
}
