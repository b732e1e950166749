package io.colom.glue;

import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.engine.scan.PickedRows;
import io.colom.engine.scan.TableScan;
import io.colom.engine.txn.OwnWrites;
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
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table as a transaction sees it: the stored rows without those that it has written or deleted, and its own as one
 * more sorted run.
 */
public final class OverlaySource implements PinnedSource {
    private final TableScan scan;
    private final BatchSource stored;
    private final OwnWrites own;
    private final BiPredicate<byte[], byte[]> isLive;

    /** Takes over the stored source and the writes. {@code isLive} tells whether a key's row has not expired. */
    public OverlaySource(TableScan scan, BatchSource stored, OwnWrites own, BiPredicate<byte[], byte[]> isLive) {
        this.scan = scan;
        this.stored = stored;
        this.own = own;
        this.isLive = isLive;
    }

    @SuppressWarnings("ArrayRecordComponent") // Splits are never compared.
    private record OwnSplit(byte[] start, byte[] end) implements Split {
        @Override
        public List<Split> cutAt(List<byte[]> keys) {
            return IntStream.rangeClosed(0, keys.size())
                    .<Split>mapToObj(
                            i -> new OwnSplit(i == 0 ? start : keys.get(i - 1), i == keys.size() ? end : keys.get(i)))
                    .toList();
        }
    }

    @Override
    public TableScan scan() {
        return scan;
    }

    @Override
    public BatchSource narrow(Ranges keys, Map<Integer, Allowed> values) {
        return new OverlaySource(scan, stored.narrow(keys, values), own, isLive);
    }

    @Override
    public boolean canConfine() {
        return stored.canConfine();
    }

    @Override
    public void confine(Ranges keys) {
        stored.confine(keys);
    }

    @Override
    public @Nullable String index() {
        return stored.index();
    }

    @Override
    public List<List<Split>> splits(byte[] start, byte[] end) {
        List<List<Split>> runs = new ArrayList<>(stored.splits(start, end));
        if (writesBetween(start, end)) {
            runs.add(new OwnSplit(start, end).cutAt(own.cuts(start, end)));
        }
        return runs;
    }

    private boolean writesBetween(byte[] start, byte[] end) {
        OwnWrites.Cursor first = own.from(start);
        return first.next() && Keys.compare(first.key(), end) < 0;
    }

    @Override
    public long estimateRows(byte[] start, byte[] end) {
        return stored.estimateRows(start, end) + (writesBetween(start, end) ? own.estimateKeys() : 0);
    }

    @Override
    public SplitReader newReader(Layout layout, BitSet fields) {
        return new Reader(stored.newReader(layout, fields), new PickedRows(layout, fields));
    }

    private final class Reader implements SplitReader {
        private final SplitReader storedReader;
        private final PickedRows picked;
        private final Function<byte[], byte @Nullable []> storedRows = scan.newGetter();
        private OwnWrites.@Nullable Cursor cursor;
        private byte[] end = Keys.START;

        Reader(SplitReader storedReader, PickedRows picked) {
            this.storedReader = storedReader;
            this.picked = picked;
        }

        @Override
        public void open(Split split) {
            if (split instanceof OwnSplit range) {
                cursor = own.from(range.start);
                end = range.end;
            } else {
                cursor = null;
                storedReader.open(split);
            }
        }

        @Override
        public @Nullable ScanBatch next() {
            if (cursor == null) {
                ScanBatch batch = storedReader.next();
                return batch == null ? null : new Masked(batch, own);
            }
            for (boolean hasRoom = true; hasRoom && cursor.next() && Keys.compare(cursor.key(), end) < 0; ) {
                byte[] row = cursor.value(storedRows);
                hasRoom = row == null || !isLive.test(cursor.key(), row) || picked.add(cursor.key(), row);
            }
            return picked.drain();
        }

        @Override
        public RuntimeException explain(RuntimeException thrown) {
            return cursor == null ? storedReader.explain(thrown) : thrown;
        }
    }

    /** Stored rows, of which those that the transaction has written or deleted are not live. */
    private record Masked(ScanBatch batch, OwnWrites own) implements ScanBatch {
        @Override
        public void selectLive(Selection live) {
            batch.selectLive(live);
            byte[] start = key(0);
            byte[] end = after(key(size() - 1));
            own.forEachDeletedRange(start, end, (from, to) -> live.removeRange(lowerBound(0, from), lowerBound(0, to)));
            int row = 0;
            for (OwnWrites.Cursor written = own.from(start); written.next() && Keys.compare(written.key(), end) < 0; ) {
                int first = lowerBound(row, written.key());
                row = lowerBound(first, after(written.key()));
                if (first < row) {
                    live.removeRange(first, row);
                }
            }
        }

        private static byte[] after(byte[] key) {
            return Keys.successor(key, key.length);
        }

        /** The first row, from one on, whose key is at least a bound. It gallops, since that is often near. */
        private int lowerBound(int from, byte[] bound) {
            int low = from;
            int high = from;
            for (int step = 1; high < size() && Keys.compare(key(high), bound) < 0; step *= 2) {
                low = high + 1;
                high = Math.min(size(), high + step);
            }
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (Keys.compare(key(middle), bound) < 0) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return low;
        }

        @Override
        public int size() {
            return batch.size();
        }

        @Override
        public TypedColumn column(int field) {
            return batch.column(field);
        }

        @Override
        public byte[] key(int row) {
            return batch.key(row);
        }

        @Override
        public boolean isSection() {
            return batch.isSection();
        }
    }

    @Override
    public boolean canPick() {
        return false;
    }

    @Override
    public RowPicker newPicker(Layout layout, BitSet fields, byte[] start, byte[] end) {
        throw new UnsupportedOperationException("a transaction's own rows cannot be picked");
    }

    @Override
    public void close() {
        stored.close();
        own.close();
    }
}
