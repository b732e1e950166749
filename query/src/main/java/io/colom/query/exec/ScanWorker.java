package io.colom.query.exec;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.filter.RowFilter;
import io.colom.query.expr.Frame;
import io.colom.query.source.Split;
import io.colom.query.source.SplitReader;
import io.colom.records.ScanBatch;
import java.util.concurrent.atomic.LongAdder;

/** One thread's means of reading parts: it skips, masks and filters each batch, and hands on what is left. */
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

    /** False if there was nothing left to narrow. */
    private boolean narrow(RowFilter filter) {
        if (rows.isEmpty()) {
            return false;
        }
        filter.keep(frame, rows);
        return true;
    }
}
