package io.colom.query.logical;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.source.BatchSource;
import io.colom.query.source.PinnedTable;
import io.colom.query.value.DataType;
import io.colom.query.value.Ranges;
import io.colom.query.value.WordRanges;
import io.colom.records.Field;
import io.colom.records.KeyCodec;
import io.colom.records.Keys;
import io.colom.records.Kind;
import io.colom.records.Layout;
import io.colom.records.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Derives from a condition the ranges of a table's key that a query must read. They may hold too many rows, but never
 * too few, so the condition is still to be applied. A column's rank here is its place in the key, from zero.
 */
public final class KeyRanges {
    private static final int MAX_RANGES = 1 << 16;

    /**
     * The key's fields, with kinds that are encoded alike but take any bound: bytes for text, integers for the rest.
     */
    private final List<Field> fields = new ArrayList<>();

    private final KeyCodec codec;
    private final Condition condition;
    private final @Nullable Ranges[] allowed;
    private @Nullable Ranges ranges;

    public KeyRanges(Layout layout, Condition condition) {
        this.condition = condition;
        for (Field field : layout.key()) {
            Kind kind = switch (field.kind()) {
                case STRING, BYTES -> Kind.BYTES;
                case INT, DATE -> Kind.INT;
                case BOOLEAN -> Kind.BOOLEAN;
                default -> Kind.LONG;
            };
            fields.add(DataType.of(kind, 0, 0).field());
        }
        codec = new KeyCodec(fields);
        allowed = allowedBy(condition);
    }

    public int columns() {
        return fields.size();
    }

    /** Gives the rank of a term that is a key column, or else -1. */
    public static int rankOf(Term term) {
        return term instanceof ColumnRef column ? column.keyRank : -1;
    }

    /** Whether the condition allows at most one value in the key column of this rank. */
    public boolean isFixed(int rank) {
        Ranges values = allowed[rank];
        List<byte[]> listed = values == null || values.count() > 1 ? null : list(rank, values);
        return listed != null && listed.size() <= 1;
    }

    /** Gives the key ranges that hold every row which can satisfy the condition. */
    public Ranges ranges() {
        ranges = ranges == null ? rangesOf(condition) : ranges;
        return ranges;
    }

    /** Whether every row of the {@link #ranges} satisfies the condition, and those are more than a list of keys. */
    public boolean isExactSpan() {
        List<Condition> parts = condition.partsOf(false);
        boolean exact =
                parts.stream().allMatch(part -> part instanceof Condition.OnColumn on && on.column().keyRank >= 0);
        for (int rank = 0; exact && rank < parts.size(); rank++) {
            exact = allowed[rank] != null && (rank == parts.size() - 1 || isFixed(rank));
        }
        int last = fields.size() - 1;
        return exact && (allowed[last] == null || !isListOfValues(last, allowed[last]));
    }

    private boolean isListOfValues(int rank, Ranges values) {
        List<byte[]> listed = list(rank, values);
        return listed != null && listed.size() == values.count();
    }

    /** Tells a table what the condition lets a scan read, and gives the table to read that from. */
    public PinnedTable narrow(PinnedTable table) {
        Map<Integer, BatchSource.Allowed> values = new HashMap<>();
        for (Condition part : condition.partsOf(false)) {
            if (part instanceof Condition.OnColumn on) {
                values.put(on.column().fieldId, new BatchSource.Allowed(on.ranges(), on.nulls()));
            }
        }
        return new PinnedTable(table.name(), table.layout(), table.source().narrow(ranges(), values));
    }

    /** Gives one range that covers the keys to read under a prefix of {@code columns} key columns. */
    public Ranges within(byte[] prefix, int columns) {
        Ranges values = allowed[columns];
        return values == null ? Ranges.withPrefix(prefix) : extend(List.of(prefix), columns, values.hull());
    }

    public byte[] prefixOf(byte[] key, int columns) {
        Object[] values = codec.decode(key);
        return codec.encode(columns, rank -> values[rank]);
    }

    private Ranges rangesOf(Condition whole) {
        List<Ranges> sets = new ArrayList<>();
        if (whole instanceof Condition.Any any) {
            for (Condition part : any.parts()) {
                sets.add(rangesOf(part));
            }
            return Ranges.union(sets);
        }
        sets.add(keysWith(allowedBy(whole)));
        for (Condition part : whole.partsOf(false)) {
            if (part instanceof Condition.Any) {
                sets.add(rangesOf(part));
            } else if (part instanceof Condition.OnColumn on && on.ranges().count() == 0 && !on.nulls()) {
                return Ranges.NONE;
            }
        }
        return Ranges.intersection(sets);
    }

    /** Gives, for each key column, the values that a condition allows, or null if it sets no limit. */
    private @Nullable Ranges[] allowedBy(Condition whole) {
        @Nullable Ranges[] sets = new Ranges[fields.size()];
        for (Condition part : whole.partsOf(false)) {
            if (part instanceof Condition.OnColumn on && on.column().keyRank >= 0) {
                DataType type = on.column().type;
                sets[rankOf(on.column())] = type.isString()
                        ? on.ranges()
                        : Ranges.intersection(List.of(on.ranges(), Ranges.ofWords(type.minWord(), type.maxWord())));
            }
        }
        return sets;
    }

    /**
     * Turns each key column's allowed values into key ranges. The values of leading columns are enumerated as prefixes,
     * for as long as they are few and the next column is restricted too.
     */
    private Ranges keysWith(@Nullable Ranges[] sets) {
        List<byte[]> prefixes = List.of(Keys.START);
        Ranges values = sets[0];
        for (int rank = 0; values != null; rank++) {
            Ranges next = rank + 1 < sets.length ? sets[rank + 1] : null;
            List<byte[]> listed = next == null ? null : list(rank, values);
            if (listed == null || (long) listed.size() * prefixes.size() > MAX_RANGES) {
                boolean few = prefixes.size() == 1 || (long) values.count() * prefixes.size() <= MAX_RANGES;
                return extend(prefixes, rank, few ? values : values.hull());
            }
            List<byte[]> longer = new ArrayList<>();
            for (byte[] prefix : prefixes) {
                for (byte[] cut : listed) {
                    longer.add(append(prefix, rank, cut));
                }
            }
            prefixes = longer;
            values = next;
        }
        return Ranges.ALL;
    }

    /** Lists the cut before each value of a set, or gives null if a range holds too many values. */
    private @Nullable List<byte[]> list(int rank, Ranges values) {
        if (!fields.get(rank).kind().isString()) {
            long[] words = new WordRanges(values).list();
            return words == null
                    ? null
                    : Arrays.stream(words).mapToObj(Ranges::cutBefore).toList();
        }
        List<byte[]> strings = new ArrayList<>();
        for (int i = 0; i < values.count(); i++) {
            if (!Arrays.equals(Keys.successor(values.start(i), values.start(i).length), values.end(i))) {
                return null;
            }
            strings.add(values.start(i));
        }
        return strings;
    }

    private Ranges extend(List<byte[]> prefixes, int rank, Ranges values) {
        DataType type = new DataType(fields.get(rank));
        List<Ranges> ranges = new ArrayList<>();
        for (byte[] prefix : prefixes) {
            for (int i = 0; i < values.count(); i++) {
                byte[] end = values.end(i);
                ranges.add(Ranges.of(
                        append(prefix, rank, values.start(i)),
                        end == null || (!type.isString() && Ranges.wordAt(end) > type.maxWord())
                                ? Ranges.withPrefix(prefix).end(0)
                                : append(prefix, rank, end)));
            }
        }
        return Ranges.union(ranges);
    }

    private byte[] append(byte[] prefix, int rank, byte[] cut) {
        Field field = fields.get(rank);
        Object value = field.kind().isString() ? cut : Values.fromWord(field, Ranges.wordAt(cut));
        byte[] last = new KeyCodec(List.of(field)).encode(1, _ -> value);
        byte[] key = Arrays.copyOf(prefix, prefix.length + last.length);
        System.arraycopy(last, 0, key, prefix.length, last.length);
        return key;
    }
}
