package io.colom.query.exec;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.filter.RowFilter;
import io.colom.query.exec.group.Groups;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Condition;
import java.util.List;

/** Reads finished groups a batch at a time, and applies HAVING to them. */
final class GroupReader {
    private final Groups groups;
    private final RowFilter having;
    private final Frame frame;
    private final Selection rows = new Selection();
    private int next;

    GroupReader(Groups groups, Condition having, Frame frame) {
        this.groups = groups;
        this.having = RowFilter.of(having);
        this.frame = frame;
    }

    /** Focuses the frame on the next groups that pass, if there are any. */
    private boolean advance() {
        while (next < groups.size()) {
            rows.selectAll(Math.min(Selection.MAX_ROWS, groups.size() - next));
            frame.enter(groups.from(next));
            next += rows.size();
            having.keep(frame, rows);
            if (!rows.isEmpty()) {
                frame.focus(rows);
                return true;
            }
        }
        return false;
    }

    void drainTo(Sink sink) {
        while (advance()) {
            sink.accept(frame);
        }
        sink.finish(frame);
    }

    RowStream as(List<Term> outputs) {
        return () -> advance() ? RowStream.compute(outputs, frame) : null;
    }
}
