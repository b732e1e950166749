package io.colom.query.filter;

import io.colom.codecs.Selection;
import io.colom.engine.scan.ScanBatch;
import io.colom.query.term.Frame;

/** AND: each part sees only the rows that those before it kept. */
final class AllFilter implements Filter {
    static final Filter EVERYTHING = new AllFilter(new Filter[0]);

    private final Filter[] parts;

    AllFilter(Filter[] parts) {
        this.parts = parts;
    }

    @Override
    public boolean mayMatch(ScanBatch batch) {
        for (Filter part : parts) {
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
