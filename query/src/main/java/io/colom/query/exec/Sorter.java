package io.colom.query.exec;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.filter.RowFilter;
import io.colom.query.expr.ColumnRead;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Condition;
import io.colom.query.logical.QueryPlan;
import io.colom.query.memory.Account;
import io.colom.query.value.Cuts;
import io.colom.query.value.Ranges;
import io.colom.query.value.Vector;
import io.colom.records.Keys;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the rows of all threads in memory. Given a limit, it keeps only a top-N heap. The worst row of a full heap is a
 * threshold: rows beyond it are dropped before their other columns are decoded, and whole sections before anything is.
 */
final class Sorter {
    private static final Comparator<byte[]> ORDER = Arrays::compareUnsigned;
    private static final int HANDED_OVER_BYTES = 256 << 10;
    private static final int ROWS_AT_ONCE = 256;

    private final QueryContext context;
    private final List<QueryPlan.SortTerm> order;
    private final long capacity;

    /** The first sort term, if there is a limit and it is a plain column, which the threshold can then filter. */
    private final @Nullable ColumnRead leading;

    /** The terms that a record holds: the outputs, and then the leading column if it is not one of them. */
    private final List<Term> stored;

    private final ReentrantLock lock = new ReentrantLock();
    private final Account account;
    private final Queue<byte[]> records;
    private volatile byte @Nullable [] worst;
    private volatile RowFilter threshold = RowFilter.everything();

    Sorter(QueryContext context) {
        this.context = context;
        order = context.plan.order();
        capacity = context.plan.rowsNeeded();
        account = context.memory.newAccount("its sort");
        records = capacity == Long.MAX_VALUE ? new ArrayDeque<>() : new PriorityQueue<>(ORDER.reversed());
        leading = capacity == Long.MAX_VALUE
                ? null
                : ColumnRead.plain(order.getFirst().written());
        stored = new ArrayList<>(context.plan.outputs());
        if (leading != null && !stored.contains(leading)) {
            stored.add(leading);
        }
    }

    Sink newSink() {
        ByteSink buffer = new ByteSink();
        return new Sink() {
            @Override
            public void accept(Frame frame) {
                add(frame, buffer);
            }

            @Override
            public RowFilter threshold() {
                return threshold;
            }
        };
    }

    private void add(Frame frame, ByteSink buffer) {
        List<byte[]> keys = keepCandidates(frame, keysOf(frame, buffer));
        if (keys.isEmpty()) {
            return;
        }
        Vector[] columns = stored.stream().map(frame::get).toArray(Vector[]::new);
        List<byte[]> encoded = new ArrayList<>();
        long bytes = 0;
        for (int row = 0; row < keys.size(); row++) {
            encoded.add(SortRecords.encode(keys.get(row), columns, row, buffer));
            bytes += buffer.size();
            if (bytes > HANDED_OVER_BYTES || row == keys.size() - 1) {
                handOver(encoded);
                encoded.clear();
                bytes = 0;
            }
        }
    }

    /** Encodes each row's sort key, or leaves null for a row that is no better than the worst one kept. */
    private byte[] @Nullable [] keysOf(Frame frame, ByteSink buffer) {
        Vector[] values = order.stream().map(sort -> frame.get(sort.term())).toArray(Vector[]::new);
        byte[] cutoff = worst;
        byte[] @Nullable [] keys = new byte[frame.size()][];
        for (int row = 0; row < keys.length; row++) {
            buffer.clear();
            for (int i = 0; i < values.length; i++) {
                SortRecords.putKey(order.get(i), values[i], row, buffer);
            }
            if (cutoff == null
                    || Keys.compare(buffer.array(), buffer.size(), cutoff, SortRecords.keyLength(cutoff)) < 0) {
                keys[row] = buffer.toArray();
            }
        }
        return keys;
    }

    /** Narrows the frame to the rows that may be among the best, and gives their keys. */
    private List<byte[]> keepCandidates(Frame frame, byte[] @Nullable [] keys) {
        if (keys.length > capacity) {
            forgetAllButTheBest(keys);
        }
        Selection rows = frame.rows();
        int[] indexes = Arrays.copyOf(rows.rows(), keys.length);
        List<byte[]> kept = new ArrayList<>();
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] != null) {
                kept.add(keys[i]);
            } else {
                rows.remove(indexes[i]);
            }
        }
        if (!kept.isEmpty() && kept.size() < keys.length) {
            frame.focus(rows);
        }
        return kept;
    }

    /**
     * Sets all but the best {@code capacity} keys to null. Ties go too, or a batch that is all ties would have every
     * column of every row decoded.
     */
    private void forgetAllButTheBest(byte[] @Nullable [] keys) {
        Queue<Integer> best = new PriorityQueue<>((a, b) -> ORDER.compare(keys[b], keys[a]));
        for (int row = 0; row < keys.length; row++) {
            if (keys[row] != null && best.add(row) && best.size() > capacity) {
                keys[best.remove()] = null;
            }
        }
    }

    private void handOver(List<byte[]> encoded) {
        lock.lock();
        try {
            for (byte[] record : encoded) {
                account.add(sizeOf(record));
                records.add(record);
                if (records.size() > capacity) {
                    account.add(-sizeOf(records.remove()));
                }
            }
            if (records.size() == capacity) {
                tighten(records.element());
            }
        } finally {
            lock.unlock();
        }
    }

    /** Estimates a record's memory, with its slots in the queue and in the arrays that it is sorted in. */
    private static long sizeOf(byte[] record) {
        return (long) record.length + Account.ARRAY_OVERHEAD_BYTES + Long.BYTES;
    }

    private void tighten(byte[] record) {
        worst = record;
        if (leading == null) {
            return;
        }
        QueryPlan.SortTerm sort = order.getFirst();
        Object value = SortRecords.decode(record, stored)[stored.indexOf(leading)];
        boolean tiesMatter = order.size() > 1;
        Ranges better = sort.nullsFirst() ? Ranges.NONE : Ranges.ALL;
        if (value != null) {
            Cuts cuts = Cuts.of(leading.type, value);
            Ranges greater = tiesMatter ? cuts.atLeast() : cuts.above();
            better = sort.descending() ? greater : tiesMatter ? cuts.atMost() : cuts.below();
        }
        threshold =
                RowFilter.of(new Condition.OnColumn(leading, better, value == null ? tiesMatter : sort.nullsFirst()));
    }

    /** Sorts the records and streams them as rows. Every sink must have finished. */
    RowStream result() {
        List<byte[]> sorted = new ArrayList<>(records);
        records.clear();
        sorted.sort((a, b) -> {
            context.check();
            return ORDER.compare(a, b);
        });
        Iterator<byte[]> next = sorted.iterator();
        return () -> {
            List<@Nullable Object[]> rows = new ArrayList<>();
            while (rows.size() < ROWS_AT_ONCE && next.hasNext()) {
                rows.add(SortRecords.decode(next.next(), context.plan.outputs()));
            }
            return rows.isEmpty() ? null : rows;
        };
    }
}
