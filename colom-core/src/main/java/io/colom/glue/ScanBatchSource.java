package io.colom.glue;

import io.colom.engine.read.RangeCursor;
import io.colom.engine.scan.PartReader;
import io.colom.engine.scan.PickedRows;
import io.colom.engine.scan.ScanPart;
import io.colom.engine.scan.TableScan;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.txn.OptimisticTransaction;
import io.colom.query.source.BatchSource;
import io.colom.query.source.RowPicker;
import io.colom.query.source.Split;
import io.colom.query.source.SplitReader;
import io.colom.query.value.Ranges;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.records.ScanBatch;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The engine's scan of a table, in the query layer's terms. */
public final class ScanBatchSource implements PinnedSource {
    private final TableScan scan;
    private final int table;
    private final List<IndexConfig> indexes;
    private final @Nullable OptimisticTransaction reader;

    /** What takes back each range that has been noted in the transaction for the one scan of this view. */
    private final List<Runnable> withdrawals = new ArrayList<>(0);

    /**
     * Takes the table's indexes as they were defined before the scan was opened, and the transaction that reads, if one
     * does.
     */
    public ScanBatchSource(
            TableScan scan, int table, List<IndexConfig> indexes, @Nullable OptimisticTransaction reader) {
        this.scan = scan;
        this.table = table;
        this.indexes = indexes;
        this.reader = reader;
    }

    @Override
    public TableScan scan() {
        return scan;
    }

    @Override
    public BatchSource narrow(Ranges keys, Map<Integer, Allowed> values) {
        IndexProbe.Hits hits = IndexProbe.best(scan, indexes, keys, values);
        if (reader != null && hits == null) {
            ScanBatchSource narrowed = new ScanBatchSource(scan, table, indexes, reader);
            narrowed.confine(keys);
            return narrowed;
        } else if (reader != null && hits != null) {
            KeyBounds.forEach(hits.entries(), (start, end) -> reader.noteEntries(hits.index(), start, end));
            hits.keys().forEach(key -> reader.noteRange(table, key, Keys.successor(key, key.length)));
        }
        return hits == null ? this : new IndexedSource(scan, hits.index().name(), hits.keys());
    }

    @Override
    public boolean canConfine() {
        return !withdrawals.isEmpty();
    }

    @Override
    public void confine(Ranges keys) {
        OptimisticTransaction transaction = Objects.requireNonNull(reader);
        List<Runnable> wider = List.copyOf(withdrawals);
        withdrawals.clear();
        KeyBounds.forEach(keys, (start, end) -> withdrawals.add(transaction.noteRange(table, start, end)));
        wider.forEach(Runnable::run);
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
        return new PartSplitReader(scan.newReader(layout, fields));
    }

    @Override
    public RowPicker newPicker(Layout layout, BitSet fields, byte[] start, byte[] end) {
        return new CursorPicker(new PickedRows(layout, fields), scan.cursor(start, end));
    }

    @Override
    public void close() {
        scan.close();
    }

    private record PartSplitReader(PartReader reader) implements SplitReader {
        @Override
        public void open(Split split) {
            reader.open(((PartSplit) split).part);
        }

        @Override
        public @Nullable ScanBatch next() {
            return reader.next();
        }

        @Override
        public RuntimeException explain(RuntimeException thrown) {
            return reader.explain(thrown);
        }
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
        public @Nullable ScanBatch drain() {
            return picked.drain();
        }

        @Override
        public void close() {
            cursor.close();
        }
    }
}
