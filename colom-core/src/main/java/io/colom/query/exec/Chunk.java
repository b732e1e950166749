package io.colom.query.exec;

import io.colom.codecs.Selection;
import io.colom.engine.scan.Part;
import io.colom.query.plan.Plan;
import io.colom.query.term.Frame;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result's rows from some neighbouring parts of one source, in the order that they are wanted in. */
final class Chunk implements Sink {
    private static final int BYTES_PER_VALUE = 40;

    final List<@Nullable Object[]> rows = new ArrayList<>();

    /** Of each row, if sources are to be merged. */
    final List<byte[]> keys = new ArrayList<>();

    /** Roughly. */
    long sizeBytes;

    /** The parts that it was meant to have, but was too full for. */
    List<Part> unread = List.of();

    private final Plan plan;
    private final boolean keyed;
    private int partStart;

    private Chunk(Plan plan, boolean keyed) {
        this.plan = plan;
        this.keyed = keyed;
    }

    static Chunk read(List<Part> parts, boolean keyed, Plan plan, Worker worker) {
        Chunk chunk = new Chunk(plan, keyed);
        long enough = Math.min(plan.rowsNeeded(), Selection.MAX_ROWS / 4);
        int next = 0;
        while (next < parts.size() && chunk.rows.size() < enough) {
            chunk.partStart = chunk.rows.size();
            worker.read(parts.get(next++), chunk);
            if (plan.backwards()) {
                Collections.reverse(chunk.rows.subList(chunk.partStart, chunk.rows.size()));
                Collections.reverse(chunk.keys.subList(keyed ? chunk.partStart : 0, chunk.keys.size()));
            }
        }
        chunk.unread = parts.subList(next, parts.size());
        return chunk;
    }

    @Override
    public void accept(Frame frame) {
        Selection selected = frame.rows();
        // A part's batches come in ascending order, so going backwards the last one has the first rows.
        long room = plan.rowsNeeded() - (plan.backwards() ? partStart : rows.size());
        if (room <= 0) {
            return;
        } else if (selected.count() > room) {
            int first = plan.backwards() ? selected.count() - (int) room : 0;
            selected.keepRange(selected.rows()[first], selected.rows()[first + (int) room - 1] + 1);
            frame.focus(selected);
        }
        for (Object[] row : Rows.compute(plan.outputs(), frame)) {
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
