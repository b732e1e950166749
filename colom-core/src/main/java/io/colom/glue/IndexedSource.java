package io.colom.glue;

import io.colom.engine.scan.PickedRows;
import io.colom.engine.scan.TableScan;
import io.colom.query.source.BatchSource;
import io.colom.query.source.RowPicker;
import io.colom.query.source.Split;
import io.colom.query.source.SplitReader;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.records.ScanBatch;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a scan's view that an index has found, each of which is read by its key. */
final class IndexedSource implements BatchSource {
    private static final int KEYS_PER_SPLIT = 512;

    private final TableScan scan;
    private final String index;
    private final List<byte[]> keys;

    /** Takes keys that are ascending and distinct. */
    IndexedSource(TableScan scan, String index, List<byte[]> keys) {
        this.scan = scan;
        this.index = index;
        this.keys = keys;
    }

    private record KeySplit(List<byte[]> keys) implements Split {
        @Override
        public List<Split> cutAt(List<byte[]> cuts) {
            return IntStream.rangeClosed(0, cuts.size())
                    .<Split>mapToObj(i -> new KeySplit(between(
                            keys, i == 0 ? Keys.START : cuts.get(i - 1), i == cuts.size() ? Keys.END : cuts.get(i))))
                    .toList();
        }
    }

    private static List<byte[]> between(List<byte[]> keys, byte[] start, byte[] end) {
        return keys.subList(lowerBound(keys, start), lowerBound(keys, end));
    }

    private static int lowerBound(List<byte[]> keys, byte[] bound) {
        int found = Collections.binarySearch(keys, bound, Keys::compare);
        return found < 0 ? -found - 1 : found;
    }

    @Override
    public List<List<Split>> splits(byte[] start, byte[] end) {
        List<byte[]> inRange = between(keys, start, end);
        List<Split> splits = new ArrayList<>();
        for (int from = 0; from < inRange.size(); from += KEYS_PER_SPLIT) {
            splits.add(new KeySplit(inRange.subList(from, Math.min(inRange.size(), from + KEYS_PER_SPLIT))));
        }
        return splits.isEmpty() ? List.of() : List.of(splits);
    }

    @Override
    public long estimateRows(byte[] start, byte[] end) {
        return Math.max(0, lowerBound(keys, end) - lowerBound(keys, start));
    }

    @Override
    public SplitReader newReader(Layout layout, BitSet fields) {
        PickedRows picked = new PickedRows(layout, fields);
        Function<byte[], byte @Nullable []> rows = scan.newGetter();
        return new SplitReader() {
            private Iterator<byte[]> unread = Collections.emptyIterator();

            @Override
            public void open(Split split) {
                unread = ((KeySplit) split).keys.iterator();
            }

            @Override
            public @Nullable ScanBatch next() {
                for (boolean hasRoom = true; hasRoom && unread.hasNext(); ) {
                    byte[] key = unread.next();
                    byte[] row = rows.apply(key);
                    hasRoom = row == null || picked.add(key, row);
                }
                return picked.drain();
            }

            @Override
            public RuntimeException explain(RuntimeException thrown) {
                return thrown;
            }
        };
    }

    @Override
    public String index() {
        return index;
    }

    @Override
    public boolean canPick() {
        return false;
    }

    @Override
    public RowPicker newPicker(Layout layout, BitSet fields, byte[] start, byte[] end) {
        throw new UnsupportedOperationException("the rows of an index cannot be picked");
    }

    @Override
    public void close() {
        // The scan belongs to the source that this was narrowed from.
    }
}
