package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.kernel.Scratch;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A dictionary of words: each distinct value once, in order, so that a range of values is a range of codes.
 *
 * <pre>
 * varint  n
 * column  entries  n values, ascending
 * column  codes    each value's place among them
 *
 * {900, 5, 900} is entries {5, 900}, codes {1, 0, 1}
 * </pre>
 */
public final class DictionaryColumn extends IntColumn {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private final IntColumn entries;
    private final IntColumn codes;

    DictionaryColumn(ByteScanner in, int size) {
        super(size);
        entries = IntColumn.read(in, in.getCount(size));
        codes = IntColumn.read(in, size);
    }

    public static IntPlan plan(long[] values, int size, boolean doubles, PartChooser parts) {
        return Objects.requireNonNull(tryPlan(values, size, size, doubles, parts));
    }

    /** Plans a dictionary, or gives null if there are more than {@code maxEntries} distinct values. */
    public static @Nullable IntPlan tryPlan(
            long[] values, int size, int maxEntries, boolean doubles, PartChooser parts) {
        Places places = new Places(maxEntries);
        long[] codes = new long[size];
        for (int i = 0; i < size; i++) {
            codes[i] = places.of(values[i]);
            if (codes[i] == maxEntries) {
                return null;
            }
        }
        long[] entries = Arrays.copyOf(places.distinct, places.count);
        Arrays.sort(entries);
        int[] ranks = new int[entries.length];
        for (int rank = 0; rank < entries.length; rank++) {
            ranks[places.of(entries[rank])] = rank;
        }
        for (int i = 0; i < size; i++) {
            codes[i] = ranks[(int) codes[i]];
        }
        return IntPlan.of(
                IntEncoding.DICTIONARY,
                EncodingPlan.varint(entries.length),
                parts.plan(entries, entries.length, doubles),
                parts.integers(codes, size));
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.DICTIONARY;
    }

    @Override
    public long get(int index) {
        return entries.get((int) codes.get(index));
    }

    @Override
    public void decode(int from, int count, long[] out) {
        codes.decode(from, count, out);
        for (int i = 0; i < count; i++) {
            out[i] = entries.get((int) out[i]);
        }
    }

    @Override
    void decodeAll(long[] out, Scratch scratch) {
        long[] distinct = scratch.entries();
        entries.decodeAll(distinct, scratch.inner());
        codes.decodeAll(out, scratch.inner());
        for (int i = 0; i < size; i++) {
            out[i] = distinct[(int) out[i]];
        }
    }

    @Override
    void keepBetween(long low, long high, Selection selection) {
        codes.keepBetween(entries.bisect(low, 0, entries.size), entries.upperBound(high) - 1L, selection);
    }

    @Override
    void keepWhere(LongPredicate test, Selection selection) {
        codes.keepCodes(entries.size, code -> test.test(entries.get(code)), selection);
    }

    @Override
    long extreme(boolean greatest, Selection selection) {
        return entries.get((int) codes.extreme(greatest, selection));
    }

    /** Numbers distinct values as they are met. It has room for one beyond its capacity, which signals overflow. */
    private static final class Places {
        final long[] distinct;
        int count;

        /** The hash slots: a value's number plus one, or zero if empty. */
        private final int[] slots;

        private final int shift;

        Places(int capacity) {
            distinct = new long[capacity + 1];
            slots = new int[Integer.highestOneBit(capacity + 1) * 4];
            shift = Long.numberOfLeadingZeros(slots.length - 1L);
        }

        int of(long value) {
            int slot = (int) (((value ^ (value >>> 32)) * GOLDEN_RATIO) >>> shift);
            while (slots[slot] != 0 && distinct[slots[slot] - 1] != value) {
                slot = (slot + 1) & (slots.length - 1);
            }
            if (slots[slot] == 0) {
                distinct[count++] = value;
                slots[slot] = count;
            }
            return slots[slot] - 1;
        }
    }
}
