package io.colom.query.exec;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.filter.RowFilter;
import io.colom.query.expr.Frame;
import io.colom.query.source.Split;
import io.colom.query.source.SplitReader;
import io.colom.records.ScanBatch;
import java.util.concurrent.atomic.LongAdder;

/**
 * One thread's reader of splits. It skips a batch that the columns' bounds rule out, and otherwise selects the live
 * rows, filters them, and hands those that pass to a {@link Sink}.
 */
final class ScanWorker {
    final Frame frame;
    private final SplitReader reader;
    private final QueryContext context;
    private final Selection rows = new Selection();

    ScanWorker(QueryContext context) {
        this.context = context;
        reader = context.scan.newReader(context.plan.layout(), context.plan.fieldIds());
        frame = context.newFrame();
    }

    void read(Split split, Sink sink) {
        reader.read(split, batch -> visit(batch, sink));
    }

    private void visit(ScanBatch batch, Sink sink) {
        frame.enter(batch);
        RowFilter threshold = sink.threshold();
        boolean skipped = !threshold.mayMatch(batch) || !context.where.mayMatch(batch);
        if (!skipped) {
            batch.selectLive(rows);
            if (narrow(threshold) && narrow(context.where) && !rows.isEmpty()) {
                frame.focus(rows);
                sink.accept(frame);
            }
        }
        QueryCounters counters = context.counters;
        LongAdder sections = skipped
                ? counters.sectionsSkipped
                : frame.hasDecoded() ? counters.sectionsDecoded : counters.sectionsEncoded;
        (batch.isSection() ? sections : counters.rowBatches).increment();
    }

    /** Applies a filter to the selected rows. Returns false if there were none to begin with. */
    private boolean narrow(RowFilter filter) {
        if (rows.isEmpty()) {
            return false;
        }
        filter.keep(frame, rows);
        return true;
    }
}
