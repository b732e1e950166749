package io.colom.glue;

import io.colom.engine.read.RangeCursor;
import io.colom.engine.scan.TableScan;
import io.colom.engine.state.IndexConfig;
import io.colom.query.source.BatchSource;
import io.colom.query.value.Ranges;
import io.colom.records.Field;
import io.colom.records.IndexCodec;
import io.colom.records.Keys;
import io.colom.records.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the index for a scan. It needs no statistics: it reads the entries that the scan's filter allows, and gives
 * up once they are more than would pay. An entry costs a thirtieth of its row, so giving up wastes little.
 */
final class IndexProbe {
    /** A scan filters so many rows in the time that it takes to get one by its key. */
    private static final int SCANNED_ROWS_PER_GET = 256;

    /** So many rows always pay, since an estimate counts whole sections. */
    private static final int FEW_ROWS = 32;

    private static final int MAX_ROWS = 1 << 16;
    private static final long MAX_KEY_BYTES = 2 << 20;
    private static final int MAX_RANGES = 4096;

    /**
     * The rows that an index has found. Some may fail the filter, or be absent.
     *
     * @param entries the ranges of the index that were read
     * @param keys ascending and distinct
     */
    record Hits(IndexConfig index, Ranges entries, List<byte[]> keys) {}

    private IndexProbe() {}

    /** The hits of the index that has the fewest, or null if scanning the key ranges is quicker. */
    static @Nullable Hits best(
            TableScan scan, List<IndexConfig> indexes, Ranges keys, Map<Integer, BatchSource.Allowed> values) {
        Hits best = null;
        long limit = -1;
        for (IndexConfig index : indexes) {
            if (values.containsKey(index.definition().fields().getFirst()) && scan.isServedBy(index)) {
                limit = limit < 0 ? limitFor(scan, index, keys, values) : limit;
                Ranges entries = entriesOf(index, values);
                List<byte[]> found = entries.count() > limit ? null : read(scan, index, entries, limit);
                if (found != null && limit > 0) {
                    best = new Hits(index, entries, found);
                    limit = Math.max(0, found.size() - 1);
                }
            }
        }
        return best;
    }

    private static long limitFor(
            TableScan scan, IndexConfig index, Ranges keys, Map<Integer, BatchSource.Allowed> values) {
        Layout layout = Objects.requireNonNull(index.table().definition.layout());
        boolean isByKey = IntStream.of(layout.liveIds())
                .filter(id -> layout.field(id).isKey())
                .allMatch(
                        id -> values.containsKey(id) && arePoints(values.get(id).ranges(), layout.field(id)));
        long[] rows = {0};
        KeyBounds.forEach(keys.hull(), (start, end) -> rows[0] += scan.estimateRows(start, end));
        return isByKey ? 0 : Math.clamp(rows[0] / SCANNED_ROWS_PER_GET, FEW_ROWS, MAX_ROWS);
    }

    /** The ranges of an index's entries that hold all rows with the allowed values. */
    private static Ranges entriesOf(IndexConfig index, Map<Integer, BatchSource.Allowed> values) {
        Layout layout = Objects.requireNonNull(index.table().definition.layout());
        Ranges entries = Ranges.of(Keys.START, IndexCodec.endOf(Keys.START));
        List<byte[]> prefixes = List.of(Keys.START);
        for (int id : index.definition().fields()) {
            BatchSource.Allowed allowed = values.get(id);
            if (allowed == null || (allowed.ranges().count() + 1L) * prefixes.size() > MAX_RANGES) {
                break;
            }
            Field field = layout.field(id);
            List<Ranges> ranges = new ArrayList<>();
            List<byte[]> longer = new ArrayList<>();
            for (byte[] prefix : prefixes) {
                if (allowed.nulls()) {
                    longer.add(IndexCodec.withNull(prefix));
                    ranges.add(Ranges.withPrefix(longer.getLast()));
                }
                for (int range = 0; range < allowed.ranges().count(); range++) {
                    byte[] end = allowed.ranges().end(range);
                    longer.add(bound(prefix, field, allowed.ranges().start(range)));
                    ranges.add(Ranges.of(
                            longer.getLast(), end == null ? IndexCodec.endOf(prefix) : bound(prefix, field, end)));
                }
            }
            entries = Ranges.union(ranges);
            if (!arePoints(allowed.ranges(), field)) {
                break;
            }
            prefixes = longer;
        }
        return entries;
    }

    private static byte[] bound(byte[] prefix, Field field, byte[] cut) {
        return field.kind().isString()
                ? IndexCodec.withString(prefix, cut)
                : IndexCodec.withWord(prefix, Ranges.wordAt(cut));
    }

    /** Whether each range holds one value. */
    private static boolean arePoints(Ranges values, Field field) {
        return IntStream.range(0, values.count()).allMatch(range -> {
            byte[] start = values.start(range);
            byte[] end = values.end(range);
            return end != null
                    && (field.kind().isString()
                            ? Arrays.equals(end, Keys.successor(start, start.length))
                            : Ranges.wordAt(end) == Ranges.wordAt(start) + 1);
        });
    }

    /** The keys that some entries stand for, or null if they are too many. */
    private static @Nullable List<byte[]> read(TableScan scan, IndexConfig index, Ranges entries, long limit) {
        List<byte[]> keys = new ArrayList<>();
        long[] bytes = {0};
        BooleanSupplier hasRoom = () -> keys.size() <= limit && bytes[0] <= MAX_KEY_BYTES;
        KeyBounds.forEach(entries, (start, end) -> {
            if (hasRoom.getAsBoolean()) {
                try (RangeCursor cursor = scan.cursor(index, start, end)) {
                    while (hasRoom.getAsBoolean() && cursor.next()) {
                        keys.add(index.codec().rowKey(cursor.key(), cursor.value()));
                        bytes[0] += keys.getLast().length;
                    }
                }
            }
        });
        if (!hasRoom.getAsBoolean()) {
            return null;
        }
        // A stale entry may stand for a row that has another in the ranges too.
        Set<byte[]> sorted = new TreeSet<>(Keys::compare);
        sorted.addAll(keys);
        return List.copyOf(sorted);
    }
}
