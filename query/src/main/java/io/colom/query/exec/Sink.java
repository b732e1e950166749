package io.colom.query.exec;

import io.colom.query.exec.filter.RowFilter;
import io.colom.query.expr.Frame;

/** Where one thread puts the rows that passed a filter. */
interface Sink {
    /** Takes the rows that the frame is focused on. It may narrow them. */
    void accept(Frame frame);

    /** A further filter, which only rows that it has no use for fail. It may tighten from batch to batch. */
    default RowFilter threshold() {
        return RowFilter.everything();
    }

    /** Called once there are no more rows for it. */
    default void finish(Frame frame) {}
}
