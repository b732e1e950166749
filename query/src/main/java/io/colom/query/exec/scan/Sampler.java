package io.colom.query.exec.scan;

import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Plan;
import io.colom.query.optimize.Statistics;
import io.colom.query.source.Split;
import io.colom.query.source.SplitReader;
import io.colom.query.value.Ranges;
import io.colom.records.Keys;
import io.colom.records.ScanBatch;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Takes the statistics of tables from a few of their sections, spread evenly: their bounds, dictionaries and rows. */
public final class Sampler implements Statistics {
    private static final int MAX_SPLITS = 12;

    /** One split in so many is sampled, so that sampling takes a small share of the time of a scan. */
    private static final int SPLITS_PER_SAMPLE = 16;

    /** How many rows of a batch a computed condition is tried on. */
    private static final int ROWS_COMPUTED = 512;

    private final QueryContext context;
    private final Map<String, Double> allRows = new HashMap<>();

    public Sampler(QueryContext context) {
        this.context = context;
    }

    @Override
    public double allRows(Plan.Scan scan) {
        return allRows.computeIfAbsent(
                scan.table().name(), _ -> (double) scan.table().source().estimateRows(Keys.START, Keys.END));
    }

    @Override
    public double rows(Plan.Scan scan) {
        if (scan.filters().isEmpty()) {
            return allRows(scan);
        }
        TableRead read = new TableRead(context, scan, new BitSet(), List.of(), true);
        if (IntStream.range(0, read.keys.columns()).allMatch(read.keys::isFixed)) {
            return 1;
        }
        List<Split> splits = read.splits(read.worthReading(read.keys.ranges()));
        List<Split> sample = sampleOf(splits);
        double[] passing = {0};
        try (Worker worker = new Worker(context)) {
            Frame frame = worker.newFrame();
            Selection rows = new Selection();
            visit(sample, read, batch -> passing[0] += passing(batch, read, frame, rows));
        }
        // A sample with no row that passes says only that few do.
        return Math.max(0.5, passing[0]) * splits.size() / Math.max(1, sample.size());
    }

    private static double passing(ScanBatch batch, TableRead read, Frame frame, Selection rows) {
        frame.enter(batch);
        batch.selectLive(rows);
        if (!rows.isEmpty()) {
            read.encoded.keep(frame, rows);
        }
        int count = rows.count();
        if (count == 0) {
            return count;
        }
        int tried = Math.min(count, ROWS_COMPUTED);
        rows.keepRange(0, rows.rows()[tried - 1] + 1);
        try {
            read.computed.keep(frame, rows);
        } catch (IllegalArgumentException e) {
            // The query itself fails for this row, if it comes to need it.
            return count / 2.0;
        }
        return (double) count * rows.count() / tried;
    }

    @Override
    public double distinct(Plan.Scan scan, ColumnRef column) {
        TableRead read = new TableRead(
                context, new Plan.Scan(scan.table(), List.of(column), List.of()), column.columns(), List.of(), true);
        Spread spread = new Spread();
        visit(sampleOf(read.splits(Ranges.ALL)), read, batch -> spread.add(batch.column(column.fieldId)));
        return Math.min(
                allRows(scan), spread.isUnbounded ? Double.POSITIVE_INFINITY : spread.greatest - spread.least + 1);
    }

    /** The span of a column's words or codes. Strings that have no dictionary are taken to be all different. */
    private static final class Spread {
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        boolean isUnbounded;

        void add(TypedColumn column) {
            if (column instanceof WordColumn words && !column.isAllNull()) {
                least = Math.min(least, (double) words.min());
                greatest = Math.max(greatest, (double) words.max());
            } else if (column instanceof StringColumn strings && !column.isAllNull()) {
                int entries =
                        strings.usesSharedDictionary() ? strings.greatestSharedCode() + 1 : strings.dictionarySize();
                isUnbounded |= entries == 0;
                least = 1;
                greatest = Math.max(greatest, entries);
            }
        }
    }

    /** Picks splits evenly, the first and the last among them. */
    private static List<Split> sampleOf(List<Split> splits) {
        int count = Math.min(splits.size(), Math.clamp(splits.size() / SPLITS_PER_SAMPLE, 2, MAX_SPLITS));
        List<Split> sample = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            sample.add(splits.get((int) (i * (splits.size() - 1) / Math.max(1, count - 1))));
        }
        return sample;
    }

    private static void visit(List<Split> splits, TableRead read, Consumer<ScanBatch> visitor) {
        SplitReader reader = read.newReader();
        try {
            for (Split split : splits) {
                reader.open(split);
                for (ScanBatch batch = reader.next(); batch != null; batch = reader.next()) {
                    visitor.accept(batch);
                }
            }
        } catch (RuntimeException e) {
            throw reader.explain(e);
        }
    }
}
