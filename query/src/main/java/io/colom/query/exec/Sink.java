package io.colom.query.exec;

import io.colom.query.exec.filter.RowFilter;
import io.colom.query.expr.Frame;

/** Where one thread puts the rows that passed a filter. */
interface Sink {
    /** Consumes the rows that the frame is focused on. A sink may narrow the frame's selection. */
    void accept(Frame frame);

    /** Gives a filter that drops only rows which this sink would discard. It may tighten from batch to batch. */
    default RowFilter threshold() {
        return RowFilter.everything();
    }

    /** Ends this sink's input. Called once, after the last rows. */
    default void finish(Frame frame) {}
}
