package io.colom.query.term;

import io.colom.codecs.WordColumn;
import io.colom.query.value.DataType;
import io.colom.query.value.Times;
import io.colom.query.value.Vector;
import io.colom.query.value.Windows;
import io.colom.records.Kind;
import java.util.Arrays;
import java.util.List;

/**
 * The start of the window that a time lies in. On a column that lies in one window, or is sorted and has few, nothing
 * is decoded: the windows' edges are looked up in the encoding.
 */
public final class WindowStart extends Term {
    /** About how many values can be decoded for the price of one look-up. */
    private static final int ROWS_PER_EDGE = 16;

    private final Windows windows;
    private final Kind kind;

    public WindowStart(Term time, Windows windows) {
        super(DataType.TIMESTAMP, List.of(time), windows);
        this.windows = windows;
        kind = time.type.kind();
    }

    @Override
    public boolean mayBeNull() {
        return operand().mayBeNull();
    }

    @Override
    void compute(Frame frame, Vector out) {
        if (operand() instanceof ColumnRead read
                && read.in(frame) instanceof WordColumn column
                && !column.hasNulls()
                && findEdges(column, frame, out)) {
            return;
        }
        Vector in = frame.get(operand());
        out.addNullsOf(in);
        long start = 0;
        long latest = -1;
        int row = 0;
        try {
            for (; row < out.size; row++) {
                if (!frame.ignores(out, row)) {
                    long moment = Times.toMicros(kind, in.words[row]);
                    if (moment < start || moment > latest) {
                        start = windows.floor(moment);
                        latest = windows.months() == 0 && start < Long.MAX_VALUE - windows.micros()
                                ? start + windows.micros() - 1
                                : moment;
                    }
                }
                out.words[row] = start;
            }
        } catch (ArithmeticException e) {
            throw type.overflow("the window of " + in.get(row));
        }
        out.measure();
    }

    private boolean findEdges(WordColumn column, Frame frame, Vector out) {
        try {
            long first = windows.floor(Times.toMicros(kind, column.min()));
            long last = windows.floor(Times.toMicros(kind, column.max()));
            if (first == last) {
                out.fill(first);
                return true;
            }
            long width = Math.max(windows.micros(), Math.multiplyExact(windows.months(), 28 * Times.MICROS_PER_DAY));
            if (!column.isSorted() || Math.subtractExact(last, first) / width > out.size / ROWS_PER_EDGE) {
                return false;
            }
            fillWindows(column, first, last, frame, out);
            return true;
        } catch (ArithmeticException e) {
            // The extreme may be in a row that is hidden or filtered out.
            return false;
        }
    }

    private void fillWindows(WordColumn column, long first, long last, Frame frame, Vector out) {
        Vector codes = frame.take(DataType.LONG, out.size);
        int[] rows = frame.rows().rows();
        int filled = 0;
        int code = 0;
        for (long start = first; filled < out.size; code++) {
            long next = start;
            int end = out.size;
            if (start != last) {
                next = windows.next(start);
                int found =
                        Arrays.binarySearch(rows, filled, out.size, column.lowerBound(Times.firstWordAt(kind, next)));
                end = found < 0 ? -found - 1 : found;
            }
            Arrays.fill(out.words, filled, end, start);
            Arrays.fill(codes.words, filled, end, code);
            filled = end;
            start = next;
        }
        codes.bound(0, code - 1L);
        out.bound(first, last);
        out.codes = codes;
    }
}
