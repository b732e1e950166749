package io.colom.query.exec.group;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.operator.KeyFilter;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.Outlet;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.Sink;
import io.colom.query.exec.operator.Worker;
import io.colom.query.exec.scan.ScanOperator;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.memory.Partitions;
import io.colom.query.memory.RowBuffer;
import io.colom.query.value.Block;
import io.colom.query.value.Ranges;
import io.colom.query.value.Vector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Groups rows. Each thread has a table of its own. If the tables stay small they are merged into one. If they hold many
 * strings, the threads go on in {@link Stripes}. Otherwise, and from stripes that overflow, their state is dealt into
 * partitions, kept or spilled, and each partition is merged by itself as it is read.
 *
 * <p>A scan that is grouped by the first columns of its key needs none of that: each slice of it has groups of its own.
 */
public final class GroupOperator extends Operator {
    /** About the most groups whose hash table stays in the processor's cache. */
    private static final int CACHED_GROUPS = 1 << 16;

    /** With more groups than this beside the largest table's, merging them on one thread takes too long. */
    private static final int MAX_MERGED_GROUPS = 1 << 18;

    /** Where grouping has shrunk the rows too little, so many pass ungrouped before it is tried again. */
    private static final int PASSED_ROWS = 16 * CACHED_GROUPS;

    /** With more strings than this in a thread's table, it costs less to share tables than to merge them. */
    private static final int MAX_OWN_STRINGS = 1 << 14;

    private static final int MAX_DEPTH = 6;

    private final Plan.Group group;
    private final List<Term> keys;
    private final AtomicInteger next = new AtomicInteger();
    private boolean hasBegun;

    /** Whether the groups have ended up in stripes or partitions. */
    private boolean isDealt;

    private String method = "group";
    private List<Ranges> slices = List.of();
    private @Nullable Groups whole;
    private @Nullable Partitions partitions;
    private @Nullable Stripes stripes;
    private final Queue<Groups> finishedStripes = new ConcurrentLinkedQueue<>();

    /** Makes the operator. {@code keys} are those of the plan, with doubles canonical. */
    public GroupOperator(QueryContext context, Operator input, Plan.Group group, List<Term> keys) {
        super(context, List.of(input));
        this.group = group;
        this.keys = keys;
        if (input instanceof ScanOperator scan) {
            scan.seekFor(group);
        }
    }

    @Override
    public void restrict(ColumnRef column, KeyFilter filter) {
        int index = group.keyColumns().indexOf(column);
        if (index >= 0 && keys.get(index) instanceof ColumnRef key) {
            inputs.getFirst().restrict(key, filter);
        }
    }

    private Groups newGroups() {
        return new Groups(keys, group.aggregates(), memory.tableBytes(context.maxThreads()), memory);
    }

    private Partitions newPartitions(Groups like, int depth) {
        return new Partitions(
                like.stateTypes, keys.size(), depth == 1 && memory.limitBytes() >= 32 << 20 ? 64 : 16, depth, memory);
    }

    private synchronized Partitions.Writer newWriter(Groups like) {
        if (partitions == null) {
            partitions = newPartitions(like, 1);
            method = stripes == null ? "partitioned group" : method;
        }
        return partitions.newWriter();
    }

    /**
     * Gives a thread its way to the stripes or to the partitions. The first thread chooses for all, since a stripe that
     * has not overflowed must be the only place of its keys.
     */
    private synchronized void begin(Gatherer gatherer, boolean wantsStripes) {
        if (wantsStripes && stripes == null && partitions == null) {
            stripes = new Stripes(keys.size(), context.maxThreads(), 2 * memory.tableBytes(1), this::newGroups);
            method = "striped group";
        }
        if (stripes == null) {
            gatherer.writer = newWriter(gatherer.groups);
        } else {
            gatherer.stripeWriter = stripes.new Writer(gatherer::partition);
        }
    }

    @Override
    protected boolean advance() {
        if (hasBegun) {
            return false;
        }
        hasBegun = true;
        if (inputs.getFirst() instanceof ScanOperator scan) {
            slices = scan.slices(scan.keyPrefixAmong(keys));
            if (!slices.isEmpty()) {
                scan.beginSlices();
                method = "streaming group";
                return true;
            }
        }
        List<Gatherer> gatherers = new ArrayList<>(context.drain(inputs.getFirst(), Integer.MAX_VALUE, Gatherer::new));
        gatherers.sort(Comparator.comparingInt(gatherer -> -gatherer.groups.size()));
        List<Gatherer> others = gatherers.subList(Math.min(1, gatherers.size()), gatherers.size());
        boolean areSmall =
                others.stream().mapToLong(gatherer -> gatherer.groups.size()).sum() <= MAX_MERGED_GROUPS
                        && others.stream()
                                        .mapToLong(gatherer -> gatherer.groups.sizeBytes())
                                        .sum()
                                <= memory.workingBytes(1);
        if (partitions != null || stripes != null || !(areSmall || keys.isEmpty())) {
            context.runEach(
                    gatherers.size(), (index, worker) -> gatherers.get(index).empty(worker.newFrame()));
            List<Groups> overflowed = stripes == null ? List.of() : stripes.tables(true);
            context.runEach(gatherers.size(), (index, worker) -> {
                Gatherer gatherer = gatherers.get(index);
                for (int i = index; i < overflowed.size(); i += gatherers.size()) {
                    overflowed.get(i).drain(worker.newFrame(), gatherer::partition);
                }
                gatherer.flush();
            });
            finishedStripes.addAll(stripes == null ? List.of() : stripes.tables(false));
            overflowed.forEach(Groups::discard);
            stripes = null;
            isDealt = true;
            return true;
        }
        Groups merged = gatherers.isEmpty() ? newGroups() : gatherers.getFirst().groups;
        try (Worker worker = new Worker(context)) {
            Frame frame = worker.newFrame();
            for (Gatherer other : others) {
                other.groups.drain(frame, (state, rows) -> merged.merge(state, rows, frame));
            }
        }
        whole = merged;
        return true;
    }

    @Override
    public int parallelism() {
        return whole != null
                ? 1 + whole.size() / (4 * Selection.MAX_ROWS)
                : finishedStripes.size() + (partitions != null ? partitions.buffers.size() : slices.size());
    }

    @Override
    protected Reader read(Worker worker) {
        Results results = new Results(worker);
        if (whole != null) {
            return results.of(whole, next);
        }
        Groups groups = newGroups();
        if (isDealt) {
            return Reader.chain(new PartitionMerger(partitions, groups, results, worker.newFrame())::nextReader);
        }
        Function<Ranges, Reader> scan = ((ScanOperator) inputs.getFirst()).newSliceReader(worker);
        return Reader.chain(() -> {
            groups.clear();
            int index = next.getAndIncrement();
            if (index >= slices.size()) {
                return null;
            }
            Reader rows = scan.apply(slices.get(index));
            for (Frame frame = rows.next(); frame != null; frame = rows.next()) {
                groups.add(frame);
            }
            return results.of(groups, new AtomicInteger());
        });
    }

    @Override
    protected void release() {
        whole = null;
        partitions = null;
        stripes = null;
        finishedStripes.clear();
    }

    @Override
    protected String describe() {
        return (keys.isEmpty() ? "aggregate" : method)
                + list(" by ", group.keys())
                + list(": ", group.aggregates().stream().map(Aggregate::output).toList());
    }

    /** One thread's table of the rows that it has read. */
    private final class Gatherer implements Sink {
        final Groups groups = newGroups();
        private Partitions.@Nullable Writer writer;
        private Stripes.@Nullable Writer stripeWriter;
        private long rowsInTable;
        private long rowsToPass;

        @Override
        public void accept(Frame frame) {
            if (stripeWriter != null) {
                stripeWriter.add(groups.stateOfEach(frame), frame.size(), frame);
                return;
            } else if (rowsToPass > 0) {
                rowsToPass -= frame.size();
                partition(groups.stateOfEach(frame), frame.size());
                return;
            }
            groups.add(frame);
            rowsInTable += frame.size();
            boolean shrinksLittle = groups.size() > rowsInTable * 0.9;
            if (groups.isFull() || (shrinksLittle && groups.size() > CACHED_GROUPS && !groups.isDirect())) {
                rowsToPass = shrinksLittle ? PASSED_ROWS : 0;
                empty(frame);
            } else if (writer == null && groups.stringCount() > MAX_OWN_STRINGS && hasMostlyStrings()) {
                empty(frame);
            }
        }

        /** Whether a large share of the groups bring a new string, which costs more than all their words. */
        private boolean hasMostlyStrings() {
            return groups.stringCount() > groups.size() / 4;
        }

        /** Moves the groups of this thread's table to the stripes or the partitions. */
        void empty(Frame frame) {
            if (stripeWriter == null && writer == null) {
                begin(this, hasMostlyStrings());
            }
            Stripes.Writer shared = stripeWriter;
            groups.drain(frame, shared == null ? this::partition : (state, rows) -> shared.add(state, rows, frame));
            rowsInTable = 0;
        }

        void partition(Vector[] state, int rows) {
            writer = writer == null ? newWriter(groups) : writer;
            writer.add(state, rows);
        }

        void flush() {
            if (writer != null) {
                writer.flush();
            }
        }
    }

    /** One thread's way of reading finished groups. */
    private final class Results {
        private final Outlet outlet;
        private @Nullable Groups groups;
        private int first;

        Results(Worker worker) {
            outlet = new Outlet(
                    group.outputs(),
                    worker,
                    (index, out) -> Objects.requireNonNull(groups).readResult(index, first, out));
        }

        /** The readers of one table share {@code nextGroup}. */
        Reader of(Groups table, AtomicInteger nextGroup) {
            groups = table;
            return () -> {
                first = nextGroup.getAndAdd(Selection.MAX_ROWS);
                return first < table.size() ? outlet.next(Math.min(Selection.MAX_ROWS, table.size() - first)) : null;
            };
        }
    }

    /**
     * One thread's reading of finished stripes, and then its merging of partitions. One that has too many groups is
     * partitioned again, by another hash.
     */
    private final class PartitionMerger {
        private final List<RowBuffer> shared;
        private @Nullable Groups stripe;
        private final Groups groups;
        private final Results results;
        private final Frame frame;
        private final Deque<Part> own = new ArrayDeque<>();

        private record Part(RowBuffer state, int depth) {}

        PartitionMerger(@Nullable Partitions shared, Groups groups, Results results, Frame frame) {
            this.shared = shared == null ? List.of() : shared.buffers;
            this.groups = groups;
            this.results = results;
            this.frame = frame;
        }

        @Nullable
        Reader nextReader() {
            if (stripe != null) {
                stripe.discard();
            }
            stripe = finishedStripes.poll();
            if (stripe != null) {
                return results.of(stripe, new AtomicInteger());
            }
            groups.clear();
            int index = own.isEmpty() ? next.getAndIncrement() : 0;
            if (index >= shared.size()) {
                return null;
            }
            Part part = own.isEmpty() ? new Part(shared.get(index), 1) : own.pop();
            Partitions.Writer finer = null;
            for (int i = 0; i < part.state.blocks(); i++) {
                context.check();
                if (finer == null && groups.isFull() && part.depth < MAX_DEPTH) {
                    Partitions parts = newPartitions(groups, part.depth + 1);
                    parts.buffers.forEach(buffer -> own.push(new Part(buffer, part.depth + 1)));
                    finer = parts.newWriter();
                    groups.drain(frame, finer::add);
                }
                Block block = part.state.take(i);
                if (finer == null) {
                    groups.merge(block.columns, block.size, frame);
                } else {
                    finer.add(block.columns, block.size);
                }
            }
            if (finer != null) {
                finer.flush();
            }
            return results.of(groups, new AtomicInteger());
        }
    }
}
