package io.colom.query.exec.filter;

import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.records.ScanBatch;

/** The AND of filters: each sees only the rows that those before it kept. */
final class AllFilter implements RowFilter {
    static final RowFilter EVERYTHING = new AllFilter(new RowFilter[0]);

    private final RowFilter[] parts;

    AllFilter(RowFilter[] parts) {
        this.parts = parts;
    }

    @Override
    public boolean mayMatch(ScanBatch batch) {
        for (RowFilter part : parts) {
            if (!part.mayMatch(batch)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void keep(Frame frame, Selection rows) {
        for (int i = 0; i < parts.length && !rows.isEmpty(); i++) {
            parts[i].keep(frame, rows);
        }
    }
}
