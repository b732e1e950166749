package io.colom.query.exec;

import io.colom.query.exec.group.Groups;
import io.colom.query.expr.Frame;
import io.colom.query.logical.QueryPlan;
import io.colom.query.memory.QueryMemory;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A hash aggregation over several threads. Each thread fills its own {@link Groups}, and merges them into the shared
 * ones when it ends. It does so earlier when they grow large, so that many threads need little more memory than one.
 */
final class Aggregation {
    private final QueryPlan.Grouping grouping;
    private final QueryMemory memory;
    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable Groups whole;

    Aggregation(QueryPlan.Grouping grouping, QueryMemory memory) {
        this.grouping = grouping;
        this.memory = memory;
    }

    /** Makes the sink for one of {@code threads} threads. Their number sets how large its groups may grow. */
    Sink newSink(int threads) {
        long shareBytes = threads == 1 ? Long.MAX_VALUE : memory.limitBytes() / (4L * threads);
        return new Sink() {
            private @Nullable Groups own;

            @Override
            public void accept(Frame frame) {
                own = own == null ? newGroups() : own;
                own.add(frame);
                if (own.sizeBytes() > shareBytes) {
                    finish(frame);
                }
            }

            @Override
            public void finish(Frame frame) {
                if (own != null) {
                    merge(own, frame);
                    own = null;
                }
            }
        };
    }

    private void merge(Groups partial, Frame frame) {
        lock.lock();
        try {
            Groups other = whole;
            // Cleared first, so that no other thread builds on the groups that a failed merge leaves.
            whole = null;
            if (other != null && other.sizeBytes() >= partial.sizeBytes()) {
                other.absorb(partial, frame);
                whole = other;
                return;
            } else if (other != null) {
                partial.absorb(other, frame);
            }
            whole = partial;
        } finally {
            lock.unlock();
        }
    }

    /** Gives the merged groups. Every sink must have finished. */
    Groups result() {
        return whole == null ? newGroups() : whole;
    }

    private Groups newGroups() {
        return new Groups(grouping.keys(), grouping.aggregates(), memory);
    }
}
