package io.colom.query.exec.scan;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.filter.JoinKeyFilter;
import io.colom.query.exec.filter.RowFilter;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.QueryCounters;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.Frame;
import io.colom.query.source.Split;
import io.colom.query.source.SplitReader;
import io.colom.records.ScanBatch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's reader of splits. It skips a batch that the columns' bounds rule out, and otherwise selects the live
 * rows and filters them.
 */
final class SplitFilter {
    final Worker worker;

    private final TableRead read;
    private final SplitReader reader;
    private final Frame frame;
    private final Selection rows = new Selection();
    private final JoinKeyFilter[] ofJoins;

    /** The batch that was given out last. It is counted once it is known whether anyone has decoded it. */
    private @Nullable ScanBatch current;

    SplitFilter(TableRead read, Worker worker) {
        this.read = read;
        this.worker = worker;
        reader = read.newReader();
        frame = worker.newFrame();
        ofJoins = read.ofJoins.toArray(new JoinKeyFilter[0]);
    }

    /** Makes a reader of the splits that a source gives, until it gives null. */
    Operator.Reader reading(Supplier<@Nullable Split> splits) {
        return Operator.Reader.chain(() -> {
            Split split = splits.get();
            return split == null ? null : reading(split);
        });
    }

    Operator.Reader reading(Split split) {
        worker.source = reader;
        reader.open(split);
        return this::next;
    }

    private @Nullable Frame next() {
        QueryCounters counters = read.context.counters;
        while (true) {
            if (current != null) {
                (!current.isSection()
                                ? counters.rowBatches
                                : frame.hasDecoded() ? counters.sectionsDecoded : counters.sectionsEncoded)
                        .increment();
            }
            ScanBatch batch = reader.next();
            current = batch;
            if (batch == null) {
                return null;
            }
            frame.enter(batch);
            RowFilter threshold = read.threshold;
            if (!threshold.mayMatch(batch) || !read.encoded.mayMatch(batch) || !read.computed.mayMatch(batch)) {
                (batch.isSection() ? counters.sectionsSkipped : counters.rowBatches).increment();
                current = null;
            } else if (select(batch, threshold)) {
                frame.focus(rows);
                return frame;
            }
        }
    }

    private boolean select(ScanBatch batch, RowFilter threshold) {
        batch.selectLive(rows);
        narrow(threshold);
        narrow(read.encoded);
        for (int i = 0; i < ofJoins.length; i++) {
            narrow(ofJoins[i]);
            if (i > 0 && ofJoins[i].passRate() < ofJoins[i - 1].passRate()) {
                // The filter that drops the most works its way to the front.
                JoinKeyFilter stronger = ofJoins[i];
                ofJoins[i] = ofJoins[i - 1];
                ofJoins[i - 1] = stronger;
            }
        }
        narrow(read.computed);
        return !rows.isEmpty();
    }

    private void narrow(RowFilter filter) {
        if (!rows.isEmpty()) {
            filter.keep(frame, rows);
        }
    }
}
