package io.colom.query.expr;

import io.colom.codecs.column.WordColumn;
import io.colom.query.value.DataType;
import io.colom.query.value.TimeBuckets;
import io.colom.query.value.Times;
import io.colom.query.value.Vector;
import io.colom.records.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * The start of the window that a time lies in. Where a batch spans few windows, the calendar is asked once for each,
 * and their numbers serve as codes to group by. A column that lies in one window, or is sorted, is then not even
 * decoded: the windows' edges are looked up in its encoding.
 */
public final class WindowStart extends Term {
    /** With fewer rows than this for each window, listing the windows does not pay. */
    private static final int ROWS_PER_WINDOW = 16;

    private static final long SHORTEST_MONTH_MICROS = 28 * Times.MICROS_PER_DAY;

    private static final long[] NO_STARTS = {};

    private final TimeBuckets windows;
    private final Kind kind;

    public WindowStart(Term time, TimeBuckets windows) {
        super(time.type.asTimestamp(), List.of(time), List.of(windows.months(), windows.micros()));
        this.windows = windows;
        kind = time.type.kind();
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new WindowStart(change.apply(operand()), windows);
    }

    @Override
    public LongUnaryOperator asAscendingFunction() {
        return word -> windows.floor(Times.toMicros(kind, word));
    }

    @Override
    void compute(Frame frame, Vector out) {
        WordColumn column = (WordColumn) frame.stored(operand());
        long[] starts = column == null || column.hasNulls()
                ? NO_STARTS
                : startsBetween(column.min(), column.max(), column.isSorted() ? out.size : 0);
        if (starts.length == 0) {
            // After a filter, the rows that are left may span far fewer windows than their column.
            Vector in = frame.get(operand());
            out.addNullsOf(in);
            if (!in.hasNulls) {
                in.measure();
            }
            starts = startsBetween(in.min, in.max, out.size);
        }

        if (starts.length == 0) {
            computeEach(frame.get(operand()), frame, out);
        } else if (starts.length == 1) {
            out.fill(starts[0]);
        } else {
            Vector codes = frame.take(DataType.INT, out.size);
            if (column != null && column.isSorted()) {
                findEdges(column, starts, frame.rows().rows(), codes);
            } else {
                findWindows(frame.get(operand()), starts, codes);
            }
            codes.addNullsOf(out);
            codes.bound(0, starts.length - 1L);
            translate(codes.words, starts, out.words, out.size);
            out.bound(starts[0], starts[starts.length - 1]);
            out.codes = codes;
        }
    }

    /** Lists the starts of the windows that span two words; or none, if they are too many for {@code rows} rows. */
    private long[] startsBetween(long least, long greatest, int rows) {
        try {
            long first = windows.floor(Times.toMicros(kind, least));
            long last = windows.floor(Times.toMicros(kind, greatest));
            long width = Math.max(windows.micros(), Math.multiplyExact(windows.months(), SHORTEST_MONTH_MICROS));
            long most = Math.subtractExact(last, first) / width;
            if (most > rows / ROWS_PER_WINDOW) {
                return NO_STARTS;
            }
            long[] starts = new long[(int) most + 1];
            starts[0] = first;
            int count = 1;
            for (; starts[count - 1] < last; count++) {
                starts[count] = windows.next(starts[count - 1]);
            }
            return Arrays.copyOf(starts, count);
        } catch (ArithmeticException e) {
            // Not yet an error: the bound that overflows may come from a row that is hidden or filtered out.
            return NO_STARTS;
        }
    }

    private void findEdges(WordColumn column, long[] starts, int[] rows, Vector codes) {
        int filled = 0;
        for (int window = 0; filled < codes.size; window++) {
            int end = codes.size;
            if (window + 1 < starts.length) {
                int edge = column.lowerBound(Times.firstWordAt(kind, starts[window + 1]));
                int found = Arrays.binarySearch(rows, filled, codes.size, edge);
                end = found < 0 ? -found - 1 : found;
            }
            Arrays.fill(codes.words, filled, end, window);
            filled = end;
        }
    }

    /** Finds each row's window, from a guess that takes all windows as equally long and is seldom off by two. */
    private void findWindows(Vector in, long[] starts, Vector codes) {
        int last = starts.length - 1;
        long[] edges = new long[starts.length];
        edges[0] = Long.MIN_VALUE;
        for (int window = 1; window <= last; window++) {
            edges[window] = Times.firstWordAt(kind, starts[window]);
        }
        double perWord = (last - 1) / Math.max(1, (double) edges[last] - (double) edges[1]);
        for (int i = 0; i < codes.size; i++) {
            long word = in.words[i];
            int window = Math.max(0, Math.min(last, (int) (1 + (double) (word - edges[1]) * perWord)));
            while (word < edges[window]) {
                window--;
            }
            while (window < last && word >= edges[window + 1]) {
                window++;
            }
            codes.words[i] = window;
        }
    }

    private static void translate(long[] codes, long[] starts, long[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = starts[(int) codes[i]];
        }
    }

    private void computeEach(Vector in, Frame frame, Vector out) {
        int row = 0;
        try {
            for (; row < out.size; row++) {
                out.words[row] = frame.ignores(out, row) ? 0 : windows.floor(Times.toMicros(kind, in.words[row]));
            }
        } catch (ArithmeticException e) {
            throw type.overflow("the window of " + in.get(row));
        }
        out.measure();
    }
}
