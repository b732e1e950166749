package io.colom.query.exec.filter;

import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.operator.KeyFilter;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;

/**
 * Drops the rows that cannot match in a join. It stops testing if it proves to drop few, since the join tests anyway.
 */
public final class JoinKeyFilter implements RowFilter {
    private static final int TRIAL_ROWS = 16 * Selection.MAX_ROWS;

    /** While it is not testing, it still tries one batch in so many, in case the rows have changed. */
    private static final int BATCHES_PER_RETRY = 32;

    private final ColumnRef column;
    private final KeyFilter keys;

    // Threads race for these, and a lost update does no harm.
    private int seen;
    private int kept;
    private int skipped;

    /** The rows must already have been limited to the hull of the keys. */
    public JoinKeyFilter(ColumnRef column, KeyFilter keys) {
        this.column = column;
        this.keys = keys;
    }

    /** The share of recent rows that have passed. */
    public double passRate() {
        return (kept + 1.0) / (seen + 1.0);
    }

    @Override
    public void keep(Frame frame, Selection rows) {
        if (seen >= TRIAL_ROWS / 2 && kept > seen * 0.7 && ++skipped % BATCHES_PER_RETRY != 0) {
            return;
        }
        int size = rows.count();
        if (frame.stored(column) instanceof WordColumn words && words.hasRuns()) {
            words.keepWhere(keys::mayHave, rows);
        } else {
            frame.focus(rows);
            int passing = keys.find(frame.get(column).words, size, frame.positions());
            if (passing < size) {
                Frame.narrow(rows, frame.positions(), passing);
            }
        }
        int count = rows.count();
        int forgetting = seen > TRIAL_ROWS ? 1 : 0;
        seen = (seen >> forgetting) + size;
        kept = (kept >> forgetting) + count;
    }
}
