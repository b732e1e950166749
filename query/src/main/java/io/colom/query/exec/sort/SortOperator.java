package io.colom.query.exec.sort;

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
import io.colom.query.logical.SortKey;
import io.colom.query.memory.Account;
import io.colom.query.memory.Partitions;
import io.colom.query.memory.RowBuffer;
import io.colom.query.typing.Terms;
import io.colom.query.value.Block;
import io.colom.query.value.BlockBuilder;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Sorts its input. Each thread sorts as many rows as its memory holds into a run, and the runs, kept or spilled, are
 * merged as they are read. Where only the first rows are needed, the others are dropped as early as that is known.
 */
public final class SortOperator extends Operator {
    /** Larger runs sort no faster for each row, since they leave the processor's caches. */
    private static final long MAX_RUN_BYTES = 64 << 20;

    /** What threads have left of fewer rows than this makes one run together. */
    private static final int FEW_ROWS = 8192;

    private static final int MAX_MERGED_RUNS = 64;
    private static final int CLUSTERS = 32;

    private final List<SortKey> written;
    private final List<Term> keys;
    private final List<Term> layout;
    private final List<DataType> types;
    private final RowOrder order;
    private final long needed;
    private final Cutoff cutoff;
    private final List<RowBuffer> runs = Collections.synchronizedList(new ArrayList<>());
    private final AtomicInteger clustersTaken = new AtomicInteger();
    private @Nullable Partitions clusters;
    private boolean isSorted;

    /**
     * Makes a sort that gives some columns of at least its first {@code needed} rows.
     *
     * @param keys the terms of {@code written}, with doubles canonical
     */
    public SortOperator(
            QueryContext context,
            Operator input,
            List<SortKey> written,
            List<Term> keys,
            List<ColumnRef> columns,
            long needed) {
        super(context, List.of(input));
        this.written = written;
        this.keys = keys;
        this.needed = needed;
        layout = Outlet.layout(keys, columns);
        types = Terms.typesOf(layout);
        order = new RowOrder(written.stream().map(SortKey::direction).toList());
        cutoff = new Cutoff(order, needed, input, written.getFirst().term());
        if (input instanceof ScanOperator scan && written.getFirst().direction().descending()) {
            scan.readBackwards();
        }
        if (input instanceof ScanOperator scan && needed != Long.MAX_VALUE) {
            scan.decideBy(written, needed);
        }
    }

    /**
     * Sorts in clusters, which each hold all the rows of some values of the first {@code keyCount} keys. They need no
     * merging with each other, so they are sorted and read in parallel, by {@link #nextCluster}.
     */
    public void cluster(int keyCount) {
        clusters = new Partitions(types, keyCount, CLUSTERS, 1, memory);
    }

    public boolean isClustered() {
        return clusters != null;
    }

    /** Sorts a cluster that no other thread has taken, and gives its reader; or null if none is left. */
    public @Nullable Reader nextCluster(Worker worker) {
        List<RowBuffer> all = Objects.requireNonNull(clusters).buffers;
        int index = clustersTaken.getAndIncrement();
        if (index >= all.size()) {
            return null;
        }
        List<RowBuffer> own = new ArrayList<>();
        RunSorter maker = new RunSorter(own);
        for (int block = 0; block < all.get(index).blocks(); block++) {
            context.check();
            maker.add(all.get(index).take(block));
            if (maker.account.usedBytes() > maker.limitBytes) {
                maker.sort(true);
            }
        }
        maker.sort(true);
        mergeToFew(own);
        return counted(new RunMerger(own, order, layout, worker), worker);
    }

    /** Passes a filter on to the input. It must not be used under a limit. */
    @Override
    public void restrict(ColumnRef column, KeyFilter filter) {
        inputs.getFirst().restrict(column, filter);
    }

    @Override
    protected boolean advance() {
        if (isSorted) {
            return false;
        }
        isSorted = true;
        Partitions dealt = clusters;
        if (dealt != null) {
            context.drain(inputs.getFirst(), Integer.MAX_VALUE, () -> Sink.into(dealt, layout));
            return true;
        }
        List<RunSorter> makers = context.drain(inputs.getFirst(), Integer.MAX_VALUE, () -> new RunSorter(runs));
        RunSorter rest = new RunSorter(runs);
        for (RunSorter maker : makers) {
            maker.blocks.forEach(rest::add);
            maker.account.clear();
        }
        rest.sort(true);
        mergeToFew(runs);
        return !runs.isEmpty();
    }

    /** Merges some runs with each other, until few enough are left to hold a block of each. */
    private void mergeToFew(List<RowBuffer> all) {
        int most = Math.max(2, MAX_MERGED_RUNS / (clusters == null ? 1 : context.maxThreads()));
        while (all.size() > most) {
            List<RowBuffer> some = all.subList(0, Math.min(most, all.size() - most + 1));
            RowBuffer merged = merge(List.copyOf(some));
            some.clear();
            all.add(merged);
        }
    }

    private RowBuffer merge(List<RowBuffer> some) {
        RowBuffer merged = new RowBuffer(types, memory);
        BlockBuilder builder = merged.newBuilder();
        try (Worker worker = new Worker(context)) {
            RunMerger merger = new RunMerger(some, order, layout, worker);
            Vector[] columns = new Vector[layout.size()];
            for (Frame frame = merger.next(); frame != null; frame = merger.next()) {
                Arrays.setAll(columns, index -> merger.outlet.read(index, types.get(index)));
                builder.add(columns, frame.size());
            }
        }
        builder.flush();
        return merged;
    }

    @Override
    public int parallelism() {
        return clusters == null ? 1 : CLUSTERS;
    }

    @Override
    protected Reader read(Worker worker) {
        return new RunMerger(runs, order, layout, worker);
    }

    @Override
    protected void release() {
        runs.clear();
        clusters = null;
    }

    @Override
    protected String describe() {
        return (needed == Long.MAX_VALUE ? "sort" : "top " + needed) + list(" by ", written);
    }

    /** One thread's unsorted rows. */
    private final class RunSorter implements Sink {
        final Deque<Block> blocks = new ArrayDeque<>();
        final Account account = memory.newAccount("its sort");
        private final BlockBuilder builder = new BlockBuilder(types, RowBuffer.blockBytes(memory), this::add);
        private final List<RowBuffer> finished;
        private long limitBytes = newLimit();
        private long rows;

        RunSorter(List<RowBuffer> finished) {
            this.finished = finished;
        }

        private long newLimit() {
            return Math.min(MAX_RUN_BYTES, memory.tableBytes(context.maxThreads()));
        }

        void add(Block block) {
            account.add(block.heapBytes() + (long) RadixSorter.BYTES_PER_ROW * block.size);
            blocks.add(block);
        }

        @Override
        public void accept(Frame frame) {
            if (cutoff.keep(frame, keys)) {
                builder.add(frame.getAll(layout), frame.size());
                rows += frame.size();
                if (rows / 2 >= Math.max(needed, 32) || account.usedBytes() > limitBytes) {
                    sort(false);
                }
            }
        }

        @Override
        public void finish() {
            builder.flush();
            if (rows >= FEW_ROWS || account.usedBytes() > limitBytes / context.maxThreads()) {
                sort(true);
            }
        }

        /** Sorts the rows. They become a run, unless so few of them are needed that more can join them. */
        void sort(boolean isFinal) {
            builder.flush();
            if (blocks.isEmpty()) {
                return;
            }
            Block all = Block.concat(types, blocks);
            int count = (int) Math.min(needed, all.size);
            int[] sorted = RadixSorter.sort(all, order, count);
            if (count == needed && !isFinal) {
                cutoff.addEnough(all, sorted);
            }
            account.clear();
            rows = !isFinal && count <= all.size / 2 ? count : 0;
            if (rows > 0) {
                builder.add(all.columns, sorted, 0, count);
                return;
            }
            RowBuffer run = new RowBuffer(types, memory);
            BlockBuilder writer = run.newBuilder();
            writer.add(all.columns, sorted, 0, count);
            writer.flush();
            finished.add(run);
            if (!isFinal) {
                cutoff.addRun(all, sorted, count);
                limitBytes = newLimit();
            }
        }
    }
}
