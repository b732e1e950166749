package io.colom.query.filter;

import io.colom.codecs.Selection;
import io.colom.engine.scan.ScanBatch;
import io.colom.query.term.Frame;

/** OR: each part sees only the rows that those before it dropped. */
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
