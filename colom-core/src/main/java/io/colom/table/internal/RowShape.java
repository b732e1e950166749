package io.colom.table.internal;

import io.colom.KeyRange;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.lossy.StandardLoss;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.base.StoreFailure;
import io.colom.glue.TableAccess;
import io.colom.records.Field;
import io.colom.records.KeyCodec;
import io.colom.records.Keys;
import io.colom.records.Kind;
import io.colom.records.Layout;
import io.colom.records.RowCodec;
import io.colom.records.RowUpdates;
import io.colom.records.Traits;
import io.colom.table.Aim;
import io.colom.table.Column;
import io.colom.table.ConstraintException;
import io.colom.table.Encoding;
import io.colom.table.LossTarget;
import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One version of a table's schema, and the translation of rows, keys and ranges to bytes under it. Immutable. */
public final class RowShape {
    final Layout layout;
    final Schema schema;
    final RowCodec codec;

    /** The field id of each of the schema's columns. */
    final int[] ids;

    /** The positions of the columns outside the key that refuse null. */
    private final int[] required;

    /** Throws {@link IllegalArgumentException} if the layout's columns make no schema. */
    public RowShape(Layout layout) {
        this.layout = layout;
        Schema.Builder builder =
                Schema.builder().aim(Aim.parse(layout.tradeoff().name()));
        for (Field field : layout.live()) {
            Type type = field.kind() == Kind.DECIMAL
                    ? Type.decimal(field.precision(), field.scale())
                    : Type.parse(field.kind().name());
            builder = field.isKey() ? builder.key(field.name(), type) : builder.column(field.name(), type);
            if (field.traits().notNull()) {
                builder.notNull(field.name());
            }
            if (field.traits().isLossy()) {
                builder.lossy(field.name(), field.traits().maxError());
            }
            if (field.pin() != null) {
                builder.pin(field.name(), Encoding.parse(field.pin().name()));
            }
        }
        schema = builder.keyOrder(layout.key().stream().map(Field::name).toArray(String[]::new))
                .build();
        codec = new RowCodec(layout);
        ids = layout.liveIds();
        required = IntStream.of(layout.requiredIds()).map(this::positionOf).toArray();
    }

    /** The layout of a new table. */
    public static Layout layoutOf(Schema schema) {
        return layoutOf(
                schema,
                schema.columns().stream()
                        .map(column -> new Traits(!column.isKey() && !column.isNullable(), false, ""))
                        .toList());
    }

    /** The same, with given traits for each column. */
    public static Layout layoutOf(Schema schema, List<Traits> traits) {
        List<Field> fields = new ArrayList<>();
        for (Column column : schema.columns()) {
            fields.add(new Field(
                            column.name(),
                            kindOf(column.type()),
                            column.type().precision(),
                            column.type().scale(),
                            schema.keyColumns().indexOf(column) + 1,
                            Layout.FIRST_VERSION,
                            0,
                            codecOf(column.pin()))
                    .with(traits.get(fields.size()).withMaxError(column.maxError())));
        }
        return new Layout(Layout.FIRST_VERSION, Tradeoff.valueOf(schema.aim().name()), fields);
    }

    /** Some traits, with a built-in target for a lossy column. */
    public static Traits aiming(Traits traits, LossTarget target) {
        return traits.withLoss(StandardLoss.valueOf(target.name()));
    }

    static @Nullable Codec codecOf(@Nullable Encoding pin) {
        return pin == null ? null : Codec.valueOf(pin.name());
    }

    static Kind kindOf(Type type) {
        return Kind.valueOf(type.name());
    }

    public boolean isOf(Layout other) {
        return layout.equals(other);
    }

    /** Whether this has a schema, perhaps with columns after those that have been added to the table since. */
    public boolean isOrExtends(Schema older) {
        int width = older.columns().size();
        return width <= ids.length
                && older.columns().equals(schema.columns().subList(0, width))
                && older.keyColumns().equals(schema.keyColumns())
                && older.aim().equals(schema.aim())
                && IntStream.range(width, ids.length)
                        .allMatch(position ->
                                layout.field(layout.placeOf(ids[position])).addedIn() > Layout.FIRST_VERSION);
    }

    /** Where a field is among the columns, or -1. */
    int positionOf(int id) {
        return IntStream.range(0, ids.length)
                .filter(position -> ids[position] == id)
                .findFirst()
                .orElse(-1);
    }

    public Schema schema() {
        return schema;
    }

    /** Checks and encodes a row, and hands over its key and value. */
    public void encode(Row row, BiConsumer<byte[], byte[]> target) {
        encode(row, newScratch(), target);
    }

    ByteSink newScratch() {
        return codec.newScratch();
    }

    void encode(Row row, ByteSink scratch, BiConsumer<byte[], byte[]> target) {
        if (Objects.requireNonNull(row, "the row is null").size()
                != schema.columns().size()) {
            throw new IllegalArgumentException("a row of " + schema + " cannot have " + row.size() + " values");
        }
        IntFunction<@Nullable Object> values = row::get;
        checkRequired(values);
        target.accept(codec.key(values, scratch), codec.value(values, scratch));
    }

    void checkRequired(IntFunction<@Nullable Object> row) {
        for (int position : required) {
            if (row.apply(position) == null) {
                throw nullIn(schema.columns().get(position).name());
            }
        }
    }

    static ConstraintException nullIn(String column) {
        return new ConstraintException(
                String.valueOf(StoreFailure.BrokenConstraint.ofNull(column).getMessage()), false);
    }

    /**
     * Checks and encodes a row that has only the first columns, and hands over its key and the update that sets them.
     */
    void encodeUpdate(int[] firstIds, Row row, BiConsumer<byte[], byte[]> target) {
        Map<Integer, @Nullable Object> byId = new TreeMap<>();
        for (int position = 0; position < firstIds.length; position++) {
            if (!layout.field(firstIds[position]).isKey()) {
                byId.put(firstIds[position], row.get(position));
            }
        }
        target.accept(codec.key(row::get, newScratch()), RowUpdates.encode(layout, byId));
    }

    int idOf(String column) {
        int position = schema.indexOf(column);
        if (position < 0) {
            throw new IllegalArgumentException("there is no column '" + column + "' in " + schema);
        }
        return ids[position];
    }

    /** Checks and encodes new values for some columns. */
    public byte[] update(Map<String, ? extends @Nullable Object> values) {
        Map<Integer, @Nullable Object> byId = new TreeMap<>();
        Objects.requireNonNull(values, "the values are null").forEach((column, value) -> {
            int id = idOf(column);
            if (layout.field(id).isKey() || byId.containsKey(id)) {
                throw new IllegalArgumentException("column '" + column + "' "
                        + (byId.containsKey(id) ? "is given twice" : "is part of the key, and cannot be updated"));
            }
            byId.put(id, value);
        });
        SizeLimits.checkCells(byId.values().toArray());
        return RowUpdates.encode(layout, byId);
    }

    /** Decodes a row that comes with no store, as in a commit. */
    public Row decode(byte[] key, byte[] value) {
        return schema.row(codec.decode(key, value));
    }

    /** The columns that an update sets, in the schema's order, with their values. */
    public Map<String, @Nullable Object> decodeUpdate(byte[] key, byte[] update) {
        Row row = decode(key, RowUpdates.apply(layout, null, List.of(update)));
        BitSet fields = RowUpdates.fieldsOf(layout, update);
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        for (int position = 0; position < ids.length; position++) {
            if (fields.get(ids[position])) {
                values.put(layout.field(ids[position]).name(), row.get(position));
            }
        }
        return Collections.unmodifiableMap(values);
    }

    /** The range of rows that {@link #range} made these bounds of, or one that holds the same rows. */
    public RowRange decodeRange(byte[] start, byte[] end) {
        RowRange all = RowRange.all();
        RowRange rest = decodeBound(start, all::from, all::after);
        return Keys.isEnd(end) ? rest : decodeBound(end, rest::before, rest::through);
    }

    /** Decodes a bound that is the first values of a key, or else the end of all keys that begin with some. */
    private RowRange decodeBound(
            byte[] bound, Function<Object[], RowRange> ifPrefix, Function<Object[], RowRange> ifEnd) {
        Optional<RowRange> range = asPrefix(bound).map(ifPrefix);
        // The end of a prefix has lost the prefix's last bytes of FF, and has the byte before them raised.
        for (int lost = 0; range.isEmpty() && lost <= Long.BYTES * codec.keys().size(); lost++) {
            byte[] prefix = Arrays.copyOf(bound, bound.length + lost);
            prefix[bound.length - 1]--;
            Arrays.fill(prefix, bound.length, prefix.length, (byte) 0xFF);
            range = asPrefix(prefix).map(ifEnd);
        }
        return range.orElseThrow(() -> new MalformedDataException("a deleted range has a bound that fits no key"));
    }

    private Optional<Object[]> asPrefix(byte[] bytes) {
        return IntStream.rangeClosed(0, codec.keys().size())
                .mapToObj(columns -> asKey(new KeyCodec(layout.key().subList(0, columns)), bytes))
                .flatMap(Optional::stream)
                .findFirst();
    }

    public Row key(byte[] key) {
        return Row.of(codec.keys().decode(key));
    }

    public byte[] wholeKey(Object[] key) {
        Row values = Row.of(key);
        if (values.size() < codec.keys().size()) {
            throw wrongKeySize(values.size());
        }
        return prefix(values);
    }

    byte[] prefix(Row values) {
        if (values.size() > codec.keys().size()) {
            throw wrongKeySize(values.size());
        }
        return codec.keys().encode(values.size(), values::get);
    }

    /** The bytes of the first values of a stored key. */
    byte[] prefix(byte[] key, int columns) {
        if (columns < 1 || columns > codec.keys().size()) {
            throw wrongKeySize(columns);
        }
        Object[] values = codec.keys().decode(key);
        return codec.keys().encode(columns, rank -> values[rank]);
    }

    public KeyRange range(RowRange range) {
        return bounds(
                range,
                (start, end) -> Keys.compare(start, end) >= 0
                        ? KeyRange.before(Keys.START)
                        : Keys.isEnd(end) ? KeyRange.from(start) : KeyRange.of(start, end));
    }

    /** Gives a function the first key of a range and its exclusive end, which may be no greater. */
    <T> T bounds(RowRange range, BiFunction<byte[], byte[], T> function) {
        byte[] low = prefix(Objects.requireNonNull(range, "the range is null").start());
        byte[] high = prefix(range.end());
        if (Keys.compare(low, Keys.prefixEnd(high)) >= 0) {
            throw new IllegalArgumentException("the range is reversed: " + range);
        }
        byte[] start = range.includesStart() ? low : Keys.prefixEnd(low);
        byte[] end = range.includesEnd() ? Keys.prefixEnd(high) : high;
        return function.apply(start, end);
    }

    /** A range of rows that holds a range of bytes. A bound that is no key, nor just after one, is left open. */
    public RowRange rowsAround(byte[] start, byte[] end) {
        RowRange range = RowRange.all();
        range = asBound(start, range::from, range::after).orElse(range);
        return asBound(end, range::before, range::through).orElse(range);
    }

    private Optional<RowRange> asBound(
            byte[] bound, Function<Object[], RowRange> ifKey, Function<Object[], RowRange> ifAfterKey) {
        boolean maySucceedKey = bound.length > 0 && bound[bound.length - 1] == 0;
        return asKey(codec.keys(), bound)
                .map(ifKey)
                .or(() -> maySucceedKey
                        ? asKey(codec.keys(), Arrays.copyOf(bound, bound.length - 1))
                                .map(ifAfterKey)
                        : Optional.empty());
    }

    private static Optional<Object[]> asKey(KeyCodec keys, byte[] bytes) {
        try {
            Object[] key = keys.decode(bytes);
            return Arrays.equals(keys.encode(key.length, rank -> key[rank]), bytes)
                    ? Optional.of(key)
                    : Optional.empty();
        } catch (MalformedDataException | IndexOutOfBoundsException | IllegalArgumentException noKey) {
            return Optional.empty();
        }
    }

    Row row(byte[] key, byte[] value, TableAccess source) {
        try {
            return decode(key, value);
        } catch (MalformedDataException e) {
            throw source.damageTo(key, value, e);
        }
    }

    private IllegalArgumentException wrongKeySize(int size) {
        return new IllegalArgumentException("the key is " + schema.keyColumns() + ", not " + size + " values");
    }
}
