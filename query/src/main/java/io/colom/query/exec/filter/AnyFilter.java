package io.colom.query.exec.filter;

import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.records.ScanBatch;

/** The OR of filters: each sees only the rows that those before it dropped. */
final class AnyFilter implements RowFilter {
    private final RowFilter[] parts;

    AnyFilter(RowFilter[] parts) {
        this.parts = parts;
    }

    @Override
    public boolean mayMatch(ScanBatch batch) {
        for (RowFilter part : parts) {
            if (part.mayMatch(batch)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void keep(Frame frame, Selection rows) {
        Selection failing = frame.takeCopy(rows);
        Selection passing = frame.takeSelection();
        for (int i = 0; i < parts.length && !failing.isEmpty(); i++) {
            passing.copyFrom(failing);
            parts[i].keep(frame, passing);
            failing.andNot(passing);
        }
        rows.andNot(failing);
        frame.releaseSelections(2);
    }
}
