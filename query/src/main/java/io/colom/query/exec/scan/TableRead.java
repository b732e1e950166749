package io.colom.query.exec.scan;

import io.colom.query.exec.filter.JoinKeyFilter;
import io.colom.query.exec.filter.RowFilter;
import io.colom.query.exec.operator.KeyFilter;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.expr.ColumnRef;
import io.colom.query.logical.Condition;
import io.colom.query.logical.KeyRanges;
import io.colom.query.logical.Plan;
import io.colom.query.source.PinnedTable;
import io.colom.query.source.Split;
import io.colom.query.source.SplitReader;
import io.colom.query.typing.Terms;
import io.colom.query.value.Ranges;
import io.colom.records.ErrorField;
import io.colom.records.Keys;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/** One scan of a table as it runs: the keys and fields to read, and the filters to apply. Thread-safe. */
public final class TableRead {
    /** With fewer rows than this for each key range, most sections would be read for several ranges. */
    private static final long MIN_ROWS_PER_RANGE = 2048;

    private static final int FEW_RANGES = 16;

    final QueryContext context;
    final PinnedTable table;
    final BitSet fieldIds = new BitSet();
    final Condition condition;
    final KeyRanges keys;

    /** The filters that work on encodings, those of joins, and the rest. They are applied in that order. */
    final RowFilter encoded;

    final List<JoinKeyFilter> ofJoins = new ArrayList<>();
    final RowFilter computed;

    /** What a sort with a limit has found out about the rows that it can still use. */
    volatile RowFilter threshold = RowFilter.everything();

    /** A column, and the keys of a join that it must have. */
    record Restriction(ColumnRef column, KeyFilter keys) {}

    TableRead(QueryContext context, Plan.Scan scan, BitSet needed, List<Restriction> restrictions) {
        this(context, scan, needed, restrictions, false);
    }

    /** A read that {@code isSample} uses no index, and is none that a transaction depends on. */
    TableRead(QueryContext context, Plan.Scan scan, BitSet needed, List<Restriction> restrictions, boolean isSample) {
        this.context = context;
        condition = Condition.of(scan.filters());
        List<Condition> seekable = new ArrayList<>(List.of(condition));
        List<Condition> cheap = new ArrayList<>();
        List<Condition> costly = new ArrayList<>();
        for (Condition part : condition.partsOf(false)) {
            (isEncoded(part) ? cheap : costly).add(part);
        }
        for (Restriction restriction : restrictions) {
            ColumnRef column = restriction.column;
            KeyFilter filter = restriction.keys;
            Ranges exact = Objects.requireNonNullElse(filter.listed, filter.hull);
            boolean isListed = column.type.isString() || (filter.listed != null && exact.count() == 1);
            seekable.add(new Condition.OnColumn(column, exact, false));
            cheap.add(new Condition.OnColumn(column, isListed ? exact : filter.hull, false));
            if (!isListed && filter.hasBits()) {
                ofJoins.add(new JoinKeyFilter(column, filter));
            }
        }
        keys = new KeyRanges(scan.table().layout(), Condition.join(false, seekable));
        table = isSample ? scan.table() : keys.narrow(scan.table());
        encoded = RowFilter.of(Condition.join(false, cheap));
        computed = RowFilter.of(new Condition.All(costly));
        BitSet filtered = Terms.columnsOf(scan.filters());
        for (ColumnRef column : scan.outputs()) {
            if (column.usesAny(needed) || column.usesAny(filtered)) {
                fieldIds.set(ErrorField.fieldOf(column.fieldId));
            }
        }
    }

    /** Names the table, and the index that finds its rows if one does. */
    String describe() {
        return table.name()
                + (table.source().index() == null
                        ? ""
                        : " by index " + table.source().index());
    }

    private static boolean isEncoded(Condition condition) {
        return switch (condition) {
            case Condition.OnColumn _ -> true;
            case Condition.Computed _ -> false;
            case Condition.All all -> all.parts().stream().allMatch(TableRead::isEncoded);
            case Condition.Any any -> any.parts().stream().allMatch(TableRead::isEncoded);
        };
    }

    /** Gives the ranges, or one around them all if they lie so close together that reading it is quicker. */
    Ranges worthReading(Ranges ranges) {
        if (ranges.count() <= FEW_RANGES) {
            return ranges;
        }
        long rows = table.source().estimateRows(startOf(ranges, 0), endOf(ranges, ranges.count() - 1));
        return rows / ranges.count() < MIN_ROWS_PER_RANGE ? ranges.hull() : ranges;
    }

    List<List<Split>> sortedRuns(Ranges ranges, int range) {
        context.check();
        byte[] start = startOf(ranges, range);
        byte[] end = endOf(ranges, range);
        return Keys.compare(start, end) < 0 ? table.source().splits(start, end) : List.of();
    }

    List<Split> splits(Ranges ranges) {
        List<Split> splits = new ArrayList<>();
        for (int range = 0; range < ranges.count(); range++) {
            for (List<Split> run : sortedRuns(ranges, range)) {
                splits.addAll(run);
            }
        }
        return splits;
    }

    /** Tells the source that the result rests only on the scan's keys within some ranges. */
    void confine(Ranges deciding) {
        table.source().confine(Ranges.intersection(List.of(keys.ranges(), deciding)));
    }

    SplitReader newReader() {
        return table.source().newReader(table.layout(), fieldIds);
    }

    /** Gives a range's start, capped at {@link Keys#END}, which a constant longer than any key may lie beyond. */
    static byte[] startOf(Ranges ranges, int range) {
        return Keys.min(ranges.start(range), Keys.END);
    }

    static byte[] endOf(Ranges ranges, int range) {
        byte[] end = ranges.end(range);
        return end == null ? Keys.END : Keys.min(end, Keys.END);
    }
}
