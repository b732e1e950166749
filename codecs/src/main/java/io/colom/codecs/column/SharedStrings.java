package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.kernel.WarmKernels;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Codes into a {@link SharedDictionary}, which is not opened until a value is needed.
 *
 * <pre>
 * varint  column  whose dictionary it is
 * varint  least   of the codes
 * varint  span    the greatest code less the least
 * column  codes
 * </pre>
 */
public final class SharedStrings extends Strings {
    /** With more ranges of codes than this, it is quicker to look up each row's place. */
    private static final int MAX_RANGES = 4;

    /** The whole dictionary is decoded if it has at most this many entries per row read; later batches use it too. */
    private static final int ENTRIES_PER_ROW = 16;

    public final int column;
    public final int least;
    public final int greatest;
    public final IntColumn codes;

    private final Supplier<SharedDictionaries> source;

    /** The dictionary, once opened. Threads race to set it, which is safe since all find the same one. */
    private @Nullable SharedDictionary dictionary;

    SharedStrings(ByteScanner in, int size, Supplier<SharedDictionaries> source) {
        super(size);
        this.source = source;
        column = in.getCount(Integer.MAX_VALUE);
        least = in.getCount(SharedDictionaries.MAX_ENTRIES);
        greatest = least + in.getCount(SharedDictionaries.MAX_ENTRIES);
        codes = IntColumn.read(in, size);
    }

    /** Plans a batch's codes, given in {@code codeOfNumber} the shared code of each distinct value. */
    public static EncodingPlan plan(int column, StringSet.Numbering distinct, int[] codeOfNumber, PartChooser ints) {
        int least = Integer.MAX_VALUE;
        int greatest = 0;
        for (int code : codeOfNumber) {
            least = Math.min(least, code);
            greatest = Math.max(greatest, code);
        }
        long[] codes = distinct.translate(codeOfNumber);
        return EncodingPlan.of(
                EncodingPlan.varint(SHARED),
                EncodingPlan.varint(column),
                EncodingPlan.varint(least),
                EncodingPlan.varint((long) greatest - least),
                ints.integers(codes, codes.length));
    }

    public SharedDictionary dictionary() {
        SharedDictionary found = dictionary;
        if (found == null) {
            found = source.get().of(column);
            if (greatest >= found.size) {
                throw new MalformedDataException("a column has codes that its dictionary lacks");
            }
            dictionary = found;
        }
        return found;
    }

    /** The dictionary's values by code, unless decoding them all would be a waste for so few rows. */
    @Nullable
    StringList valuesFor(int rows) {
        return dictionary().values(rows * ENTRIES_PER_ROW >= dictionary().size);
    }

    @Override
    void appendTo(int index, ByteSink out) {
        dictionary().appendTo((int) codes.get(index), out);
    }

    @Override
    void gather(Selection selection, StringList out) {
        StringList values = valuesFor(selection.count());
        if (values == null) {
            super.gather(selection, out);
            return;
        }
        long[] found = selection.scratch().values();
        codes.gather(selection, found);
        for (int i = 0; i < selection.count(); i++) {
            int code = (int) found[i];
            out.add(values.array(), values.start(code), values.length(code));
        }
    }

    @Override
    void keepWhere(StringColumn.Test test, Selection selection) {
        StringList values = valuesFor(selection.count());
        if (values == null) {
            super.keepWhere(test, selection);
        } else if (greatest < Selection.MAX_ROWS && greatest - least < selection.count()) {
            codes.keepCodes(greatest + 1, code -> code >= least && passes(test, values, code), selection);
        } else {
            codes.keepWhere(code -> passes(test, values, (int) code), selection);
        }
    }

    private static boolean passes(StringColumn.Test test, StringList values, int code) {
        return test.test(values.array(), values.start(code), values.end(code));
    }

    @Override
    void keepBetween(byte[] low, byte @Nullable [] high, Selection selection) {
        SharedDictionary entries = dictionary();
        int from = entries.placesBelow(low, selection.scratch().string);
        int to = high == null ? entries.size : entries.placesBelow(high, selection.scratch().string);
        if (from >= to) {
            selection.selectNone(size);
        } else if (to - from < entries.size) {
            if (liesInFewZones(entries, from, to)) {
                keepInZones(entries, from, to, selection);
            } else {
                keepPlaces(entries, from, to, selection);
            }
        }
    }

    /** Whether a few ranges hold all of this batch's codes whose places lie from {@code from} up to {@code to}. */
    private boolean liesInFewZones(SharedDictionary entries, int from, int to) {
        int ranges = 0;
        int ordered = 0;
        for (int zone = 0; zone < entries.zones(); zone++) {
            int first = entries.firstCodeFrom(zone, from);
            int end = entries.firstCodeFrom(zone, to);
            ordered += end - first;
            ranges += Math.max(first, least) < Math.min(end, greatest + 1) ? 1 : 0;
        }
        return ranges <= MAX_RANGES && (ordered == to - from || greatest < entries.zoneStart(entries.zones()));
    }

    private void keepInZones(SharedDictionary entries, int from, int to, Selection selection) {
        Selection kept = selection.scratch().passed;
        Selection inZone = selection.scratch().part();
        kept.selectNone(size);
        for (int zone = 0; zone < entries.zones(); zone++) {
            int first = Math.max(entries.firstCodeFrom(zone, from), least);
            int last = Math.min(entries.firstCodeFrom(zone, to) - 1, greatest);
            if (first <= last) {
                inZone.copyFrom(selection);
                codes.keepBetween(first, last, inZone);
                kept.or(inZone);
            }
        }
        selection.copyFrom(kept);
    }

    private void keepPlaces(SharedDictionary entries, int from, int to, Selection selection) {
        long[] values = selection.scratch().values();
        codes.decodeAll(values, selection.scratch());
        for (int row = 0; row < size; row++) {
            values[row] = entries.placeOf((int) values[row]);
        }
        WarmKernels.FOR_BATCHES.get().keepWords(values, size, from, to - 1L - from, selection.edit());
    }

    @Override
    public String toString() {
        return "MOP";
    }
}
