package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;

/** A key or an aggregate of the groups that an earlier step made. */
public final class GroupColumn extends Term {
    private final int index;

    public GroupColumn(DataType type, int index) {
        super(type, List.of(), index);
        this.index = index;
    }

    @Override
    void compute(Frame frame, Vector out) {
        frame.inputs().read(index, frame.rows(), out);
        out.measure();
    }
}
