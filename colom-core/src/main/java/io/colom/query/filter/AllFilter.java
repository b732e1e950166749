package io.colom.query.filter;

import io.colom.codecs.Selection;
import io.colom.engine.scan.ScanBatch;
import io.colom.query.term.Frame;

/** AND: each part sees only the rows that those before it kept. */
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
