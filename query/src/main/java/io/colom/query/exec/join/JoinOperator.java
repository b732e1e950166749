package io.colom.query.exec.join;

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
import io.colom.query.logical.KeyRanges;
import io.colom.query.logical.Plan;
import io.colom.query.memory.Account;
import io.colom.query.memory.Partitions;
import io.colom.query.memory.QueryMemory;
import io.colom.query.memory.RowBuffer;
import io.colom.query.typing.Terms;
import io.colom.query.value.Block;
import io.colom.query.value.Ranges;
import io.colom.query.value.Vector;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Joins two inputs in one of three ways.
 *
 * <ul>
 *   <li>Two large scans that are joined on the first columns of their keys are merged, a slice of keys at a time.
 *   <li>Otherwise the build side is read whole, and its keys filter the scans of the probe side. If it fits in memory
 *       it becomes one table, and the probe side streams past it.
 *   <li>If it does not, both sides are dealt into partitions, which are joined one by one.
 * </ul>
 */
public final class JoinOperator extends Operator {
    /** A build side with fewer rows is quick to hash, and its keys may spare much of the probe side's scan. */
    private static final int MIN_MERGED_ROWS = 250_000;

    private static final int MAX_PARTITIONS = 256;

    private final JoinShape shape;
    private final Operator probe;
    private final Operator build;
    private final double buildRows;
    private final AtomicInteger next = new AtomicInteger();
    private Phase phase = Phase.NEW;
    private boolean isRestricted;
    private String method = "hash";
    private JoinProbe.BuildSummary summary = new JoinProbe.BuildSummary(false, false);
    private @Nullable JoinTable table;
    private List<Ranges> slices = List.of();
    private List<PartitionJoin.Pair> partitions = List.of();

    private enum Phase {
        NEW,
        PROBING,
        BUILD_ROWS,
        SLICES,
        PARTITIONS
    }

    /** Makes a join whose build side is estimated at {@code buildRows}. */
    public JoinOperator(QueryContext context, JoinShape shape, Operator left, Operator right, double buildRows) {
        super(context, shape.buildsLeft ? List.of(right, left) : List.of(left, right));
        this.shape = shape;
        this.buildRows = buildRows;
        probe = inputs.getFirst();
        build = inputs.getLast();
    }

    /**
     * Rows that an outer join adds for the dropped ones are null in the column, and so fail the filter's own join too.
     */
    @Override
    public void restrict(ColumnRef column, KeyFilter filter) {
        boolean isLeft = column.usesAny(shape.leftNeeded);
        if (!isLeft && !(column.usesAny(shape.rightNeeded) && shape.kind().givesPairs())) {
            return;
        }
        boolean isBuilt = isLeft == shape.buildsLeft;
        (isBuilt ? build : probe).restrict(column, filter);
        int key = (isBuilt ? shape.buildKeys : shape.probeKeys).indexOf(column);
        boolean followsKey = shape.kind() == Plan.JoinKind.INNER
                || (isLeft && shape.kind() != Plan.JoinKind.FULL && !shape.isNullAware);
        if (key >= 0
                && followsKey
                && (isBuilt ? shape.probeKeys : shape.buildKeys).get(key) instanceof ColumnRef other) {
            (isBuilt ? probe : build).restrict(other, filter);
        }
        isRestricted = true;
    }

    @Override
    protected boolean advance() {
        if (phase == Phase.NEW) {
            if (!beginSlices() && !beginHashing()) {
                return false;
            } else if (phase != Phase.PROBING) {
                return true;
            }
        }
        if (phase != Phase.PROBING) {
            return false;
        } else if (!probe.nextRound()) {
            phase = Phase.BUILD_ROWS;
            return shape.tracksBuild();
        }
        return true;
    }

    private boolean beginSlices() {
        if (buildRows < MIN_MERGED_ROWS
                || isRestricted
                || shape.isNullAware
                || !(build instanceof ScanOperator built && probe instanceof ScanOperator probed)) {
            return false;
        }
        BitSet ranks = new BitSet();
        for (int i = 0; i < shape.buildKeys.size(); i++) {
            Term key = shape.buildKeys.get(i);
            int rank = KeyRanges.rankOf(key);
            if (rank >= 0
                    && rank == KeyRanges.rankOf(shape.probeKeys.get(i))
                    && key.type.equals(shape.probeKeys.get(i).type)) {
                ranks.set(rank);
            }
        }
        slices = ranks.get(0) ? built.slices(ranks.nextClearBit(0)) : List.of();
        if (!slices.isEmpty()) {
            built.beginSlices();
            probed.beginSlices();
            phase = Phase.SLICES;
            method = "merge";
        }
        return !slices.isEmpty();
    }

    /** Reads the build side. Gives false if that shows that the join has no rows. */
    private boolean beginHashing() {
        RowBuffer rows = new RowBuffer(Terms.typesOf(shape.buildLayout), memory);
        context.drain(build, Integer.MAX_VALUE, () -> Sink.into(rows, shape.buildLayout));
        if (rows.rows() == 0 && shape.dropsUnmatchedProbe()) {
            return false;
        }
        boolean hasNullKey = false;
        for (int block = 0; shape.isNullAware && block < rows.blocks(); block++) {
            hasNullKey |= rows.read(block).columns[0].hasNulls;
        }
        summary = new JoinProbe.BuildSummary(rows.rows() == 0, hasNullKey);
        for (int key = 0; shape.dropsUnmatchedProbe() && key < shape.probeKeys.size(); key++) {
            if (shape.probeKeys.get(key) instanceof ColumnRef column && !shape.matchesNulls.get(key)) {
                probe.restrict(column, new KeyFilter(rows, key, memory));
            }
        }
        long indexBytes = rows.rows() * JoinTable.BYTES_PER_ROW;
        long neededBytes = indexBytes + rows.spilledHeapBytes();
        if (neededBytes > 2 * memory.workingBytes(1)
                || rows.heapBytes() + indexBytes
                        > Math.min(memory.limitBytes() * 2 / 3, QueryMemory.MAX_WORKING_BYTES)) {
            partition(rows, rows.heapBytes() + indexBytes);
            return true;
        }
        Deque<Block> blocks = new ArrayDeque<>();
        for (int block = 0; block < rows.blocks(); block++) {
            blocks.add(rows.take(block));
        }
        table = new JoinTable(shape, blocks, memory.newAccount("its joins"));
        phase = Phase.PROBING;
        return true;
    }

    private void partition(RowBuffer rows, long tableBytes) {
        int keys = shape.buildKeys.size();
        int count = keys == 0
                ? 1
                : Math.clamp(tableBytes * 16 * context.maxThreads() / memory.limitBytes(), 2, MAX_PARTITIONS);
        Partitions built = new Partitions(rows.types, keys, count, 1, memory);
        AtomicInteger nextBlock = new AtomicInteger();
        context.runEach(context.maxThreads(), (_, _) -> {
            Partitions.Writer writer = built.newWriter();
            for (int index; (index = nextBlock.getAndIncrement()) < rows.blocks(); context.check()) {
                Block block = rows.take(index);
                writer.add(block.columns, block.size);
            }
            writer.flush();
        });
        List<Term> layout = Outlet.layout(shape.probeKeys, shape.probeColumns);
        Partitions probed = new Partitions(Terms.typesOf(layout), keys, count, 1, memory);
        context.drain(probe, Integer.MAX_VALUE, () -> Sink.into(probed, layout));
        partitions = IntStream.range(0, count)
                .mapToObj(i -> new PartitionJoin.Pair(built.buffers.get(i), probed.buffers.get(i)))
                .toList();
        phase = Phase.PARTITIONS;
        method = "partitioned";
    }

    @Override
    public int parallelism() {
        return switch (phase) {
            case PROBING -> probe.parallelism();
            case BUILD_ROWS -> 1 + Objects.requireNonNull(table).rows.size / (4 * Selection.MAX_ROWS);
            default -> slices.size() + partitions.size();
        };
    }

    @Override
    protected Reader read(Worker worker) {
        JoinProbe prober = new JoinProbe(shape, summary, worker);
        return switch (phase) {
            case PROBING -> prober.probe(Objects.requireNonNull(table), probe.newReader(worker), null, true);
            case BUILD_ROWS -> prober.buildRowsAlone(Objects.requireNonNull(table), next);
            case SLICES -> readSlices(prober, worker);
            default ->
                Reader.chain(new PartitionJoin(shape, prober, worker, memory, context.maxThreads(), () -> {
                    int index = next.getAndIncrement();
                    return index < partitions.size() ? partitions.get(index) : null;
                })::nextReader);
        };
    }

    private Reader readSlices(JoinProbe prober, Worker worker) {
        Function<Ranges, Reader> built = ((ScanOperator) build).newSliceReader(worker);
        Function<Ranges, Reader> probed = ((ScanOperator) probe).newSliceReader(worker);
        Account account = memory.newAccount("its joins");
        return Reader.chain(() -> {
            account.clear();
            int index = next.getAndIncrement();
            if (index >= slices.size()) {
                return null;
            }
            Deque<Block> blocks = new ArrayDeque<>();
            Reader rows = built.apply(slices.get(index));
            for (Frame frame = rows.next(); frame != null; frame = rows.next()) {
                blocks.add(Block.copyOf(frame.getAll(shape.buildLayout), Vector.EVERY_ROW, 0, frame.size()));
            }
            JoinTable own = new JoinTable(shape, blocks, account);
            return Reader.chain(new ArrayDeque<>(List.of(
                    prober.probe(own, probed.apply(slices.get(index)), null, true),
                    prober.buildRowsAlone(own, new AtomicInteger())))::poll);
        });
    }

    @Override
    protected void release() {
        table = null;
        partitions = List.of();
    }

    @Override
    protected String describe() {
        String kind = shape.kind() == Plan.JoinKind.INNER
                ? ""
                : (shape.buildsLeft && shape.kind() != Plan.JoinKind.FULL ? "right " : "")
                        + shape.kind().name().toLowerCase(Locale.ROOT).replace("left", "outer") + " ";
        return (shape.buildKeys.isEmpty() ? "nested-loop" : method) + " " + kind + "join"
                + list(" on ", shape.join.terms());
    }
}
