package io.colom.query.exec.join;

import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.Outlet;
import io.colom.query.exec.operator.Worker;
import io.colom.query.memory.Account;
import io.colom.query.memory.QueryMemory;
import io.colom.query.memory.RowBuffer;
import io.colom.query.value.Block;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's joining of partitions. A partition's build rows that are too many for one table, as when a key is very
 * common, are taken a part at a time, and its probe rows are read again for each.
 */
final class PartitionJoin {
    private final JoinShape shape;
    private final JoinProbe prober;
    private final Outlet probeRows;
    private final QueryMemory memory;
    private final Account account;
    private final int threads;
    private final Supplier<@Nullable Pair> partitions;
    private @Nullable Pair current;
    private int nextBuildBlock;
    private int nextProbeBlock;

    /** For each block of probe rows, their outcomes so far; none if one table takes the whole partition. */
    private byte[][] outcomes = {};

    /** The rows of both sides that have one range of hashes. */
    record Pair(RowBuffer build, RowBuffer probe) {}

    PartitionJoin(
            JoinShape shape,
            JoinProbe prober,
            Worker worker,
            QueryMemory memory,
            int threads,
            Supplier<@Nullable Pair> partitions) {
        this.shape = shape;
        this.prober = prober;
        this.memory = memory;
        this.threads = threads;
        this.partitions = partitions;
        probeRows = new Outlet(Outlet.layout(shape.probeKeys, shape.probeColumns), worker);
        account = memory.newAccount("its joins");
    }

    /** Builds the next table and gives the reader of its rows of the join; or null if no partition is left. */
    Operator.@Nullable Reader nextReader() {
        account.clear();
        if (current == null || nextBuildBlock == current.build.blocks()) {
            if (current != null) {
                current.probe.clear();
            }
            current = partitions.get();
            nextBuildBlock = 0;
            outcomes = new byte[0][];
        }
        Pair pair = current;
        if (pair == null) {
            return null;
        }
        Deque<Block> blocks = new ArrayDeque<>();
        long room = memory.tableBytes(threads);
        while (room > 0 && nextBuildBlock < pair.build.blocks()) {
            blocks.add(pair.build.take(nextBuildBlock++));
            room -= blocks.getLast().heapBytes() + (long) blocks.getLast().size * JoinTable.BYTES_PER_ROW;
        }
        boolean isLast = nextBuildBlock == pair.build.blocks();
        if (!isLast && outcomes.length == 0 && shape.tracksProbe()) {
            outcomes = new byte[pair.probe.blocks()][];
            Arrays.setAll(outcomes, block -> new byte[pair.probe.rowsOf(block)]);
        }
        account.add(outcomes.length == 0 ? 0 : pair.probe.rows());
        JoinTable table = new JoinTable(shape, blocks, account);
        nextProbeBlock = 0;
        Operator.Reader input =
                () -> nextProbeBlock < pair.probe.blocks() ? probeRows.next(pair.probe.read(nextProbeBlock++)) : null;
        Operator.Reader pairs =
                prober.probe(table, input, outcomes.length == 0 ? null : () -> outcomes[nextProbeBlock - 1], isLast);
        return Operator.Reader.chain(
                new ArrayDeque<>(List.of(pairs, prober.buildRowsAlone(table, new AtomicInteger())))::poll);
    }
}
