package io.colom.query.exec.scan;

import io.colom.query.exec.filter.RowFilter;
import io.colom.query.exec.operator.KeyFilter;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Condition;
import io.colom.query.logical.KeyRanges;
import io.colom.query.logical.Plan;
import io.colom.query.logical.SortKey;
import io.colom.query.source.Split;
import io.colom.query.source.SplitReader;
import io.colom.query.syntax.Direction;
import io.colom.query.value.Ranges;
import io.colom.records.Keys;
import io.colom.records.ScanBatch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a table's rows in no particular order, on as many threads as are worth waking. */
public final class ScanOperator extends Operator {
    private static final int SPLITS_PER_HELPER = 4;

    /** The splits that a slice should have, and that the largest may. */
    private static final int SLICE_SPLITS = 8;

    private static final int MAX_SLICE_SPLITS = 32;

    private final Plan.Scan scan;
    private final BitSet needed;
    private final List<TableRead.Restriction> restrictions = new ArrayList<>();
    private final Set<ColumnRef> restricted = new LinkedHashSet<>();
    private final AtomicInteger next = new AtomicInteger();
    /** The orders whose {@link #firstRows} decide the query's result, or none if any row may bear on it. */
    private final List<List<SortKey>> decidingOrders = new ArrayList<>(0);

    private long firstRows;
    private @Nullable TableRead read;
    private PrefixSeeker.@Nullable Seeking seeking;
    private @Nullable PrefixSeeker seeker;
    private @Nullable List<Split> splits;
    private boolean isBackwards;
    private String source;
    private boolean released;

    public ScanOperator(QueryContext context, Plan.Scan scan, BitSet needed) {
        super(context, List.of());
        this.scan = scan;
        this.needed = needed;
        source = scan.table().name();
    }

    private TableRead tableRead() {
        if (read == null) {
            read = new TableRead(context, scan, needed, restrictions);
            source = read.describe();
            seeking = read.table.source().canPick() ? seeking : null;
        }
        return read;
    }

    @Override
    public void restrict(ColumnRef column, KeyFilter filter) {
        if (scan.outputs().contains(column)) {
            restrictions.add(new TableRead.Restriction(column, filter));
            restricted.add(column);
        }
    }

    /**
     * Reads the last splits first, which suits a sort that wants the greatest values, since those are often the last.
     */
    public void readBackwards() {
        isBackwards = true;
    }

    /** Drops from now on the rows that fail a condition. Any thread may call it. */
    public void setThreshold(Condition condition) {
        tableRead().threshold = RowFilter.of(condition);
    }

    /** Reads only the first or last row of each key prefix, if those decide a grouping of this scan's rows. */
    public void seekFor(Plan.Group group) {
        PrefixSeeker.Seeking ends = PrefixSeeker.Seeking.of(group, scan);
        seeking = read == null || read.table.source().canPick() ? ends : null;
        if (ends != null
                && group.keys().isEmpty()
                && group.aggregates().stream()
                        .allMatch(aggregate ->
                                aggregate.operand().equals(aggregate.operands().getLast()))) {
            for (Aggregate aggregate : group.aggregates()) {
                boolean isGreatest = aggregate.primitive() == Aggregate.Primitive.MAX;
                decideBy(List.of(new SortKey(aggregate.operand(), new Direction(isGreatest, false))), 1);
            }
        }
    }

    /** Says that only so many first rows in an order matter, or those in any of the orders if it is called again. */
    public void decideBy(List<SortKey> order, long rows) {
        decidingOrders.add(order);
        firstRows = Math.max(firstRows, rows);
    }

    @Override
    protected boolean advance() {
        if (splits != null) {
            return false;
        }
        TableRead table = tableRead();
        Ranges ranges = seeker != null ? seeker.unread() : table.keys.ranges();
        if (seeker == null) {
            if (!decidingOrders.isEmpty() && table.table.source().canConfine()) {
                table.confine(Ranges.union(decidingOrders.stream()
                        .map(order -> OrderedScan.keysOfFirst(table, scan, order, firstRows))
                        .toList()));
            }
            ranges = seeking == null ? table.worthReading(ranges) : ranges;
            context.counters.keyRanges.add(ranges.count());
            if (seeking != null && ranges.count() > 0) {
                seeker = new PrefixSeeker(table, seeking, ranges);
                return true;
            }
        }
        splits = table.splits(table.worthReading(ranges));
        if (isBackwards) {
            Collections.reverse(splits);
        }
        return true;
    }

    @Override
    public int parallelism() {
        return splits == null ? 1 : 1 + splits.size() / SPLITS_PER_HELPER;
    }

    @Override
    protected Reader read(Worker worker) {
        List<Split> all = splits;
        if (all == null) {
            return Objects.requireNonNull(seeker).newReader(worker);
        }
        return new SplitFilter(tableRead(), worker).reading(() -> {
            int index = next.getAndIncrement();
            return index < all.size() ? all.get(index) : null;
        });
    }

    /**
     * How many of the key's first columns are among some terms, or are fixed by the filters and come before one that
     * is.
     */
    public int keyPrefixAmong(List<Term> terms) {
        BitSet ranks = new BitSet();
        for (Term term : terms) {
            if (KeyRanges.rankOf(term) >= 0) {
                ranks.set(KeyRanges.rankOf(term));
            }
        }
        int columns = 0;
        for (int rank = 0;
                rank < ranks.length() && (ranks.get(rank) || tableRead().keys.isFixed(rank));
                rank++) {
            columns = ranks.get(rank) ? rank + 1 : columns;
        }
        return columns;
    }

    /**
     * Cuts all keys into small slices, so that rows that agree in the key's first {@code columns} lie in the same one.
     * Gives none if the scan is short, or some slice would be large.
     */
    public List<Ranges> slices(int columns) {
        TableRead table = tableRead();
        Ranges ranges = table.keys.ranges();
        List<List<Split>> runs =
                columns > 0 && seeking == null && ranges.count() == 1 ? table.sortedRuns(ranges, 0) : List.of();
        int total = runs.stream().mapToInt(List::size).sum();
        if (total <= MAX_SLICE_SPLITS) {
            return List.of();
        }
        List<Split> longest = Collections.max(runs, Comparator.comparingInt(List::size));
        int step = Math.max(1, SLICE_SPLITS * longest.size() / total);
        List<Ranges> slices = new ArrayList<>();
        SplitReader reader = table.newReader();
        byte[] start = Keys.START;
        for (int at = step; start != null; at += step) {
            byte[] end = at < longest.size() ? prefixAt(longest.get(at), columns, reader) : null;
            Ranges slice = Ranges.of(start, end);
            if (slice.count() > 0) {
                if (splitsOf(slice).size() > MAX_SLICE_SPLITS + runs.size()) {
                    return List.of();
                }
                slices.add(slice);
                start = end;
            }
        }
        return slices;
    }

    private byte[] prefixAt(Split split, int columns, SplitReader reader) {
        try {
            reader.open(split);
            ScanBatch batch = reader.next();
            return batch == null ? Keys.START : tableRead().keys.prefixOf(batch.key(0), columns);
        } catch (RuntimeException e) {
            throw reader.explain(e);
        }
    }

    private List<Split> splitsOf(Ranges slice) {
        TableRead table = tableRead();
        return table.splits(table.worthReading(Ranges.intersection(List.of(slice, table.keys.ranges()))));
    }

    /** Readies the scan to be read slice by slice, in place of its rounds. */
    public void beginSlices() {
        context.counters.keyRanges.add(tableRead().keys.ranges().count());
    }

    /** Gives one thread's way of reading slices. */
    public Function<Ranges, Reader> newSliceReader(Worker worker) {
        SplitFilter filter = new SplitFilter(tableRead(), worker);
        return slice -> counted(filter.reading(new ArrayDeque<>(splitsOf(slice))::poll), worker);
    }

    @Override
    protected void release() {
        if (seeker != null) {
            seeker.close();
        }
        restrictions.clear();
        released = true;
        read = null;
    }

    @Override
    protected String describe() {
        if (!released) {
            TableRead _ = tableRead(); // A plan that has not run has yet to choose an index.
        }
        return (seeking == null ? "scan " : "seek the ends of each key prefix of ")
                + source
                + list(" where ", scan.filters())
                + list(", filtered by joins on ", restricted);
    }
}
