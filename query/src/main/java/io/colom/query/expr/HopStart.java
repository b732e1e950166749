package io.colom.query.expr;

import io.colom.query.value.HoppingWindows;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.function.UnaryOperator;

/** The start of one of the hopping windows that hold a pane. The windows are numbered from the latest, which is 0. */
public final class HopStart extends Term {
    public final HoppingWindows windows;

    public HopStart(Term pane, Term number, HoppingWindows windows) {
        super(pane.type, List.of(pane, number), windows.toString());
        this.windows = windows;
    }

    public Term pane() {
        return operand();
    }

    public Term number() {
        return operands.getLast();
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new HopStart(change.apply(pane()), change.apply(number()), windows);
    }

    @Override
    void compute(Frame frame, Vector out) {
        Vector panes = frame.get(pane());
        Vector numbers = frame.get(number());
        out.addNullsOf(panes);
        out.addNullsOf(numbers);
        int known = -1;
        long latest = 0;
        int row = 0;
        try {
            for (; row < out.size; row++) {
                if (frame.ignores(out, row)) {
                    out.words[row] = 0;
                    continue;
                }
                if (known < 0 || panes.words[row] != panes.words[known]) {
                    known = row;
                    latest = windows.latestStart(panes.words[row]);
                }
                out.words[row] = windows.stepBack(latest, numbers.words[row]);
            }
        } catch (ArithmeticException e) {
            throw type.overflow("a window of " + panes.get(row));
        }
        out.measure();
    }
}
