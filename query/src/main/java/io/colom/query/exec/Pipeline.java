package io.colom.query.exec;

import io.colom.query.expr.Frame;
import io.colom.query.logical.QueryPlan;
import io.colom.query.value.Ranges;

/** Connects a plan's operators. The blocking ones, grouping and sorting, consume all of their input here. */
final class Pipeline {
    private Pipeline() {}

    static RowStream start(QueryContext context) {
        QueryPlan plan = context.plan;
        Ranges ranges = plan.keys().ranges();
        if (plan.seeking() == null) {
            ranges = context.worthReading(ranges);
        }
        context.counters.keyRanges.add(ranges.count());
        if (!plan.groupings().isEmpty()) {
            return group(context, ranges);
        } else if (plan.order().isEmpty()) {
            return new OrderedScan(context, ranges);
        }
        Sorter sorter = new Sorter(context);
        new ParallelScan(context, ranges, plan.order().getFirst().descending()).run(sorter::newSink);
        return sorter.result();
    }

    private static RowStream group(QueryContext context, Ranges ranges) {
        QueryPlan plan = context.plan;
        QueryPlan.Grouping first = plan.groupings().getFirst();
        Aggregation aggregation = new Aggregation(first, context.memory);
        Ranges unread = plan.seeking() == null
                ? ranges
                : context.worthReading(new PrefixSeeker(context, plan.seeking(), aggregation.newSink(1)).run(ranges));
        ParallelScan scan = new ParallelScan(context, unread, false);
        scan.run(() -> aggregation.newSink(scan.threads()));
        Frame frame = context.newFrame();
        GroupReader groups = new GroupReader(aggregation.result(), first.having(), frame);
        for (QueryPlan.Grouping next :
                plan.groupings().subList(1, plan.groupings().size())) {
            Aggregation regrouped = new Aggregation(next, context.memory);
            groups.drainTo(regrouped.newSink(1));
            groups = new GroupReader(regrouped.result(), next.having(), frame);
        }
        if (plan.order().isEmpty()) {
            return groups.as(plan.outputs());
        }
        Sorter sorter = new Sorter(context);
        groups.drainTo(sorter.newSink());
        return sorter.result();
    }
}
