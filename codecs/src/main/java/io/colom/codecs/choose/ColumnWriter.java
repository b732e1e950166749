package io.colom.codecs.choose;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.EncodingPlan;
import io.colom.codecs.column.MinMax;
import io.colom.codecs.column.RankedBitmap;
import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.StringSet;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Encodes {@code TypedColumn}s of at least one row. Reusable, by one thread. */
public final class ColumnWriter {
    /** Under the default aim, nulls are left out only if one row in this many or more is null, as that slows reads. */
    private static final int ROWS_PER_NULL = 8;

    /** Unless pinned, a batch uses a shared dictionary only if about one row in this many or more is a repeat. */
    private static final int ROWS_PER_REPEAT = 16;

    private final CodecSearch search;
    private final Set<Codec> allowed = EnumSet.allOf(Codec.class);
    private final IntChooser ints;
    private final boolean quick;
    private final Map<Integer, Column> columns = new HashMap<>();
    private final @Nullable DictionaryPool pool;
    private @Nullable StringChooser strings;

    /** Which encodings a writer tries. */
    public enum Effort {
        /** Bit-packing and dictionaries of strings, for columns that are made in order to be scanned. */
        QUICK,
        /** Every encoding of words, and dictionaries of strings. */
        ENCODE,
        /** Everything in {@link #ENCODE}, the codecs that compress text, and Deflate if the aim allows it. */
        COMPRESS
    }

    /** What is known of a column from one batch to the next. */
    private final class Column {
        final Bandit bandit;
        final SymbolMemory symbols = new SymbolMemory();

        IntChooser chooser = ints;

        @Nullable
        Codec pin;

        @Nullable
        DictionarySharing sharing;

        Column(Bandit bandit) {
            this.bandit = bandit;
        }
    }

    /** Makes a writer with the default aim, {@link Tradeoff#BALANCE}. */
    public ColumnWriter(Effort effort) {
        this(effort, CodecSearch.learned(Tradeoff.BALANCE));
    }

    public ColumnWriter(Effort effort, CodecSearch search) {
        this(effort, search, null);
    }

    /** Makes a writer. Given a pool, its strings may use the shared dictionaries of the file being written. */
    public ColumnWriter(Effort effort, CodecSearch search, @Nullable DictionaryPool pool) {
        this.pool = pool;
        this.search = search;
        quick = effort == Effort.QUICK;
        allowed.removeIf(codec -> !search.tradeoff.allows(codec) || (effort != Effort.COMPRESS && codec.compresses()));
        ints = quick ? IntChooser.PLAIN : IntChooser.of(search, allowed);
    }

    /** Pins a column to one codec, which must be able to hold its kind of values. */
    public void pin(int column, Codec codec) {
        column(column).pin = codec;
    }

    /** Marks a column of words as a key. Every get searches it, so under the default aim it is encoded for speed. */
    public void markAsKey(int column) {
        if (!quick && search.tradeoff == Tradeoff.BALANCE) {
            column(column).chooser = IntChooser.of(search.under(Tradeoff.SPEED), allowed);
        }
    }

    private Column column(int id) {
        return columns.computeIfAbsent(id, _ -> new Column(search.newBandit(id)));
    }

    /**
     * Writes as many words as {@code nulls} has rows, and may overwrite them.
     *
     * @param column tells the columns apart, since what is learned from one batch serves the next
     * @param doubles whether they are the words of doubles
     */
    public void writeWords(int column, long[] values, Selection nulls, boolean doubles, ByteSink out) {
        RankedBitmap.plan(nulls.bits(), nulls.size(), ints).writeTo(out);
        int size = nulls.size();
        int form;
        if (nulls.isEmpty()) {
            form = WordColumn.isSorted(values, size) ? WordColumn.SORTED : WordColumn.ANY_ORDER;
        } else if (leavesOut(nulls)) {
            form = WordColumn.WITHOUT_NULLS;
            size = removeNulls(values, nulls);
        } else {
            form = WordColumn.ANY_ORDER;
            repeatNeighbours(values, nulls);
        }
        MinMax bounds = MinMax.of(values, size);
        WordColumn.writeBounds(bounds.least(), bounds.greatest(), form, out);
        Column known = column(column);
        EncodingPlan plan = known.pin == null
                ? known.chooser.plan(values, size, bounds, doubles, known.bandit)
                : known.chooser.pinned(known.pin, values, size, doubles);
        plan.writeTo(out);
    }

    /** Writes doubles of which some are coarse: one for each row of {@code nulls} that is not selected. */
    public void writeLossy(int column, LossyValues values, Selection nulls, ByteSink out) {
        RankedBitmap.plan(nulls.bits(), nulls.size(), ints).writeTo(out);
        Column known = column(column);
        values.writeTo(
                (loose, count) -> known.chooser.plan(loose, count, MinMax.of(loose, count), true, known.bandit), out);
    }

    private boolean leavesOut(Selection nulls) {
        return !quick
                && !nulls.isAll()
                && switch (search.tradeoff) {
                    case SPEED -> false;
                    case BALANCE -> nulls.count() * ROWS_PER_NULL >= nulls.size();
                    case SIZE -> true;
                };
    }

    /** Writes strings, which must be empty where they are null. */
    public void writeStrings(int column, StringList values, Selection nulls, ByteSink out) {
        RankedBitmap.plan(nulls.bits(), nulls.size(), ints).writeTo(out);
        Column known = column(column);
        if (known.sharing == null && pool != null) {
            known.sharing = new DictionarySharing(pool, column, ints, search.newBandit(column));
        }
        StringSet.Numbering distinct = strings().number(values, distinctLimit(known, values));
        writeBounds(values, distinct, out);
        (known.pin == null ? choose(known, values, distinct) : pinned(known, known.pin, values, distinct)).writeTo(out);
    }

    StringChooser strings() {
        if (strings == null) {
            strings = new StringChooser(search, ints, allowed);
        }
        return strings;
    }

    private static int distinctLimit(Column known, StringList values) {
        if (known.sharing == null) {
            return StringChooser.limitFor(values);
        }
        return known.pin == Codec.MOP ? values.size() : values.size() - values.size() / ROWS_PER_REPEAT;
    }

    private EncodingPlan choose(Column known, StringList values, StringSet.@Nullable Numbering distinct) {
        if (quick) {
            return strings().quickest(values, distinct);
        }
        boolean few = distinct != null && distinct.count() <= StringChooser.limitFor(values);
        Supplier<EncodingPlan> alone = () -> strings().plan(values, few ? distinct : null, known.symbols, known.bandit);
        return known.sharing == null || distinct == null ? alone.get() : known.sharing.plan(values, distinct, alone);
    }

    private EncodingPlan pinned(Column known, Codec pin, StringList values, StringSet.@Nullable Numbering distinct) {
        if (pin != Codec.MOP) {
            return strings().pinned(pin, values, known.symbols);
        }
        EncodingPlan shared = known.sharing == null || distinct == null ? null : known.sharing.pinned(values, distinct);
        return shared == null ? strings().pinned(Codec.DICTIONARY, values, known.symbols) : shared;
    }

    private static void writeBounds(StringList values, StringSet.@Nullable Numbering distinct, ByteSink out) {
        int least = 0;
        int greatest = 0;
        long leastHead = values.head(0);
        long greatestHead = leastHead;
        for (int i = 1; i < (distinct == null ? values.size() : distinct.count()); i++) {
            int row = distinct == null ? i : distinct.firstRow(i);
            long head = values.head(row);
            if (Long.compareUnsigned(head, leastHead) <= 0 && values.compare(row, least) < 0) {
                least = row;
                leastHead = head;
            } else if (Long.compareUnsigned(head, greatestHead) >= 0 && values.compare(row, greatest) > 0) {
                greatest = row;
                greatestHead = head;
            }
        }
        StringColumn.writeBounds(bound(values, least), bound(values, greatest), out);
    }

    private static byte[] bound(StringList values, int index) {
        int start = values.start(index);
        return Arrays.copyOfRange(
                values.array(), start, start + Math.min(values.length(index), StringColumn.BOUND_BYTES));
    }

    private static int removeNulls(long[] values, Selection nulls) {
        int kept = 0;
        for (int i = 0; i < nulls.size(); i++) {
            values[kept] = values[i];
            kept += nulls.contains(i) ? 0 : 1;
        }
        return kept;
    }

    /** Fills each null with a neighbour's value, so that it neither widens the range nor breaks a run. */
    private static void repeatNeighbours(long[] values, Selection nulls) {
        int first = 0;
        while (first < nulls.size() && nulls.contains(first)) {
            first++;
        }
        long neighbour = first < nulls.size() ? values[first] : 0;
        for (int i = 0; i < nulls.size(); i++) {
            neighbour = nulls.contains(i) ? neighbour : values[i];
            values[i] = neighbour;
        }
    }
}
