package io.colom.query.exec.window;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.logical.Aggregate;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.ArrayList;
import java.util.List;

/**
 * Aggregates a frame that slides forwards, in constant time for each row and without ever subtracting. The frame is cut
 * in two. For the back part one running aggregate suffices. For the front part the aggregate of each suffix is known,
 * and when the frame has left the front, the back becomes the new one. Only the suffixes of one stretch of the front
 * are held at a time; of the others, only the longest.
 */
final class SlidingAggregate {
    private static final int STRETCH = 1024;

    private final Aggregate.Primitive primitive;
    private final DataType type;
    private final int firstOperand;
    private final int lastOperand;
    private final SortedRows.Cursor backRows;
    private final SortedRows.Cursor frontRows;
    private final SortedRows.Cursor chosenRows;
    private final Partial back = new Partial();
    private final Partial one = new Partial();
    private final Partial result = new Partial();

    /** The aggregates of the last 0, 1, 2 and more stretches of the front. */
    private final List<Partial> checkpoints = new ArrayList<>(List.of(new Partial()));

    /** The aggregates of the suffixes that begin in one stretch, shortest first. */
    private final List<Partial> suffixes = new ArrayList<>();

    private long stretchHeld = -1;
    private long start;
    private long middle;
    private long end;

    SlidingAggregate(Aggregate aggregate, SortedRows rows) {
        primitive = aggregate.primitive();
        type = aggregate.output().type;
        firstOperand = rows.indexOf(aggregate.operand());
        lastOperand = rows.indexOf(aggregate.operands().getLast());
        backRows = rows.newCursor();
        frontRows = rows.newCursor();
        chosenRows = rows.newCursor();
    }

    /** Sets a row of a vector to the aggregate of the rows from one position up to another. */
    void compute(long from, long to, Vector out, int row) {
        try {
            write(slideTo(from, to), out, row);
        } catch (ArithmeticException e) {
            throw type.overflow("a sum");
        }
    }

    private Partial slideTo(long from, long to) {
        if (from < start || to < end || from >= end) {
            middle = from;
            end = from;
            back.count = 0;
        } else if (from > middle) {
            middle = end;
            back.count = 0;
            checkpoints.subList(1, checkpoints.size()).clear();
            stretchHeld = -1;
        }
        start = from;
        for (; end < to; end++) {
            read(backRows, end, one);
            back.append(primitive, one);
        }
        if (from == middle) {
            return back;
        }
        long stretch = (middle - 1 - from) / STRETCH;
        while (stretch != stretchHeld) {
            holdSuffixes(Math.min(stretch, checkpoints.size() - 1L));
        }
        result.copy(suffixes.get((int) ((middle - 1 - from) % STRETCH)));
        result.append(primitive, back);
        return result;
    }

    private void holdSuffixes(long stretch) {
        Partial shorter = checkpoints.get((int) stretch);
        long last = middle - 1 - stretch * STRETCH;
        int count = (int) Math.min(STRETCH, last - start + 1);
        for (int i = 0; i < count; i++) {
            if (i == suffixes.size()) {
                suffixes.add(new Partial());
            }
            read(frontRows, last - i, suffixes.get(i));
            suffixes.get(i).append(primitive, shorter);
            shorter = suffixes.get(i);
        }
        if (count == STRETCH && stretch + 1 == checkpoints.size()) {
            checkpoints.add(new Partial());
            checkpoints.getLast().copy(shorter);
        }
        stretchHeld = stretch;
    }

    private void read(SortedRows.Cursor cursor, long position, Partial into) {
        int row = cursor.seek(position);
        into.set(primitive, cursor.columns[firstOperand], cursor.columns[lastOperand], row, position);
    }

    private void write(Partial partial, Vector out, int row) {
        if (primitive == Aggregate.Primitive.NULLS) {
            out.words[row] = partial.count;
        } else if (partial.count == 0) {
            out.setNull(row);
        } else if (primitive != Aggregate.Primitive.SUM && primitive != Aggregate.Primitive.COMOMENT) {
            int chosen = chosenRows.seek(partial.position);
            out.copy(row, chosenRows.columns[firstOperand], chosen);
        } else if (type.isDouble()) {
            out.words[row] = Doubles.toWord(partial.total);
        } else {
            out.setSum(row, partial.high + (partial.low >>> 63), partial.low);
        }
    }
}
