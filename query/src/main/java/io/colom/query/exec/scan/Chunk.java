package io.colom.query.exec.scan;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.RowStream;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.source.Split;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result rows from consecutive splits of one sorted run, in the order of an {@link OrderedScan}. */
final class Chunk {
    private static final int BYTES_PER_VALUE = 40;
    private static final long ENOUGH_BYTES = 4 << 20;
    private static final int MAX_VALUES_AT_ONCE = 1 << 18;

    final List<@Nullable Object[]> rows = new ArrayList<>();

    /** The key of each row, kept only if several sorted runs are to be merged. */
    final List<byte[]> keys = new ArrayList<>();

    /** An estimate of the heap that the rows and keys take. */
    long sizeBytes;

    /** The splits that were assigned to this chunk but left unread, because it was full. */
    List<Split> unread = List.of();

    private final Shape shape;
    private final boolean keyed;

    /** The keys at which to cut the split being read, once it has proved too large. */
    private final List<byte[]> cuts = new ArrayList<>();

    private int splitStart;
    private long bytesBeforeSplit;

    /** What is wanted of a scan: some terms of at most so many of its first rows, or of its last. */
    record Shape(List<Term> outputs, long rowsNeeded, boolean backwards) {}

    private Chunk(Shape shape, boolean keyed) {
        this.shape = shape;
        this.keyed = keyed;
    }

    static Chunk read(List<Split> splits, boolean keyed, Shape shape, SplitFilter filter) {
        Chunk chunk = new Chunk(shape, keyed);
        long enough = Math.min(shape.rowsNeeded(), Selection.MAX_ROWS / 4);
        Deque<Split> unread = new ArrayDeque<>(splits);
        while (!unread.isEmpty() && chunk.rows.size() < enough && chunk.sizeBytes < ENOUGH_BYTES) {
            chunk.add(unread.removeFirst(), filter).reversed().forEach(unread::addFirst);
        }
        chunk.unread = List.copyOf(unread);
        return chunk;
    }

    /** Adds a split's rows. If they are too large, adds none and returns smaller splits to be read in its place. */
    private List<Split> add(Split split, SplitFilter filter) {
        splitStart = rows.size();
        bytesBeforeSplit = sizeBytes;
        Operator.Reader reader = filter.reading(split);
        for (Frame frame = reader.next(); frame != null; frame = reader.next()) {
            accept(frame);
        }
        List<@Nullable Object[]> newRows = rows.subList(splitStart, rows.size());
        List<byte[]> newKeys = keys.subList(keyed ? splitStart : 0, keys.size());
        if (!cuts.isEmpty()) {
            newRows.clear();
            newKeys.clear();
            sizeBytes = bytesBeforeSplit;
            List<Split> pieces = split.cutAt(cuts);
            cuts.clear();
            return shape.backwards() ? pieces.reversed() : pieces;
        } else if (shape.backwards()) {
            Collections.reverse(newRows);
            Collections.reverse(newKeys);
        }
        return List.of();
    }

    private void accept(Frame frame) {
        Selection selected = frame.rows();
        // A split's batches come in ascending order, so going backwards the last one has the first rows.
        long room = shape.rowsNeeded() - (shape.backwards() ? splitStart : rows.size());
        if (room <= 0) {
            return;
        }
        int rowsAtOnce = Math.max(1, MAX_VALUES_AT_ONCE / shape.outputs().size());
        if (!cuts.isEmpty()
                || sizeBytes - bytesBeforeSplit > ENOUGH_BYTES
                || Math.min(room, selected.count()) > rowsAtOnce) {
            for (int i = 0; i < selected.count(); i += rowsAtOnce) {
                cuts.add(frame.batch().key(selected.rows()[i]));
            }
            return;
        } else if (selected.count() > room) {
            int first = shape.backwards() ? selected.count() - (int) room : 0;
            selected.keepRange(selected.rows()[first], selected.rows()[first + (int) room - 1] + 1);
            frame.focus(selected);
        }
        for (Object[] row : RowStream.compute(shape.outputs(), frame)) {
            rows.add(row);
            sizeBytes += sizeOf(row);
        }
        for (int i = 0; keyed && i < selected.count(); i++) {
            keys.add(frame.batch().key(selected.rows()[i]));
            sizeBytes += BYTES_PER_VALUE + keys.getLast().length;
        }
    }

    private static long sizeOf(@Nullable Object[] row) {
        long bytes = (row.length + 1L) * BYTES_PER_VALUE;
        for (Object value : row) {
            bytes += value instanceof String text ? text.length() : value instanceof byte[] array ? array.length : 0;
        }
        return bytes;
    }
}
