package io.colom.tests.compatibility;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.text;

import io.colom.MergeOperator;
import io.colom.Snapshot;
import io.colom.table.Aim;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * A history in layers, each of which becomes a run or a log. Every layer has every kind of write, to keys of its own
 * and to those of the layer below, and leaves some of each in sight.
 */
final class Layers {
    static final String PREFIXED = "prefixed";
    static final String COUNTERS = "counters";
    static final String LISTS = "lists";
    static final String NESTED = "nested";
    static final String VISITS = "visits";

    /** One that is not built in, and whose operands cannot be combined. */
    static final MergeOperator NEST = new MergeOperator() {
        @Override
        public String name() {
            return "nest";
        }

        @Override
        public byte[] apply(byte[] key, byte[] value, List<byte[]> operands) {
            byte[] result = value;
            for (byte[] operand : operands) {
                result = result == null ? operand : nest(result, operand);
            }
            return result;
        }
    };

    private static final String TYPES = "types";
    private static final String ALTERED = "altered";
    private static final String READINGS = "readings";
    private static final String EVENTS = "events";

    /** What lasts so long has expired by the time of the contents, but not when its layer was written. */
    private static final Duration BRIEF = Duration.ofMinutes(30);

    private static final Duration LONG = Duration.ofDays(30);
    private static final List<Type> KEY_TYPES = List.of(
            Type.INT,
            Type.BOOLEAN,
            Type.STRING,
            Type.LONG,
            Type.decimal(18, 4),
            Type.BYTES,
            Type.DATE,
            Type.TIMESTAMP,
            Type.TIMESTAMP_NANOS);
    private static final double[] DOUBLES = {
        -0.0,
        0.0,
        Double.NaN,
        Double.longBitsToDouble(0xFFF8_0000_0000_0123L),
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        Double.MIN_VALUE,
        -Double.MAX_VALUE,
        0.1 + 0.2,
        -21.5,
        1e300
    };

    private final Recorder store;
    private final int layer;

    private Layers(Recorder store, int layer) {
        this.store = store;
        this.layer = layer;
    }

    static void define(Recorder store) {
        List.of(PREFIXED, COUNTERS, LISTS, NESTED, VISITS).forEach(store::createKeyspace);
        store.setTimeToLive(VISITS, BRIEF);
        store.merge(VISITS, "again", number(1000), Layers::add);
        store.setTimeToLive(VISITS, LONG);

        Schema.Builder types = Schema.builder().column("double", Type.DOUBLE);
        KEY_TYPES.forEach(type -> types.column("v_" + type.name(), type));
        KEY_TYPES.reversed().forEach(type -> types.key("k_" + type.name(), type));
        types.keyOrder(KEY_TYPES.stream().map(type -> "k_" + type.name()).toArray(String[]::new));
        store.createTable(TYPES, types.build());
        store.createTable(ALTERED, altered("name", "size").build());
        store.createTable(
                READINGS,
                Schema.builder()
                        .key("sensor", Type.STRING)
                        .key("time", Type.TIMESTAMP)
                        .build());
        store.setRetention(READINGS, "time", LONG);
        store.createTable(
                EVENTS,
                Schema.builder()
                        .key("id", Type.INT)
                        .column("time", Type.TIMESTAMP_NANOS)
                        .build());
        store.setRetention(EVENTS, "time", LONG);
    }

    private static Schema.Builder altered(String... strings) {
        Schema.Builder schema = Schema.builder().aim(Aim.SPEED).key("id", Type.LONG);
        for (String name : strings) {
            schema.column(name, Type.STRING);
        }
        return schema;
    }

    /** Returns a snapshot that keeps the layer's older versions for as long as it is open. */
    static Snapshot write(Recorder store, int layer, Instant now) {
        Layers writer = new Layers(store, layer);
        writer.fill(now);
        store.commit();
        Snapshot older = store.db.snapshot();
        writer.change(layer, 0);
        if (layer > 0) {
            writer.change(layer - 1, 8);
        }
        writer.alter();
        store.commit();
        return older;
    }

    private static String key(int layer, int number) {
        return "L" + layer + "/" + (char) ('a' + number);
    }

    private void fill(Instant now) {
        for (int i = 0; i < 18; i++) {
            store.put(PREFIXED, key(layer, i), "first value of " + key(layer, i));
        }
        store.put(COUNTERS, List.of(bytes(key(layer, 0)), number(Long.MAX_VALUE)));
        store.put(LISTS, key(layer, 0), "start");
        store.put(NESTED, key(layer, 0), "start");
        store.put(VISITS, List.of(bytes(key(layer, 0)), number(layer)));
        store.merge(VISITS, key(layer, 1), number(2), Layers::add);
        store.merge(VISITS, key(layer, 1), number(3), Layers::add);
        if (layer == 3) {
            store.merge(VISITS, "again", number(7), Layers::add);
        }
        for (int i = 0; i < 7; i++) {
            store.put(TYPES, typesRow(layer, i, 0));
        }
        Instant overdue = now.minus(LONG).plus(BRIEF);
        for (Instant time : List.of(overdue.plusSeconds(layer), now.plusMillis(layer))) {
            store.put(READINGS, List.of("s" + layer, time));
        }
        store.put(EVENTS, List.of(3 * layer, overdue));
        store.put(EVENTS, List.of(3 * layer + 1, now.plusMillis(layer)));
        store.put(EVENTS, Arrays.asList(3 * layer + 2, null));
    }

    /** Changes what a layer wrote, from one of its keys on. */
    private void change(int target, int first) {
        store.put(PREFIXED, key(target, first), "overwritten in layer " + layer);
        store.delete(PREFIXED, (Object) bytes(key(target, first + 1)));
        store.deleteRange(PREFIXED, key(target, first + 2), key(target, first + 5));
        store.put(PREFIXED, key(target, first + 3), "after a range deletion");
        store.put(PREFIXED, key(target, first + 6), "expired", BRIEF);
        store.put(PREFIXED, key(target, first + 7), "expiring", LONG.plusMillis(layer));
        for (String key : List.of(key(target, 0), key(target, 1))) {
            store.merge(COUNTERS, key, number(first - 3L), Layers::add);
            store.merge(LISTS, key, bytes("+" + layer), (value, operand) -> bytes(text(value) + ", " + text(operand)));
            store.merge(NESTED, key, bytes("+" + layer), Layers::nest);
        }
        int row = first == 0 ? 0 : 3;
        store.put(TYPES, typesRow(target, row, 1));
        store.delete(TYPES, typesKey(target, row + 1).toArray());
        store.deletePrefix(TYPES, typesKey(target, row + 2).getFirst());
    }

    private static List<Object> typesKey(int layer, int row) {
        return samples(7 * layer + row - 20);
    }

    private static List<Object> typesRow(int layer, int row, int version) {
        int number = 7 * layer + row + version;
        List<Object> values = new ArrayList<>(List.of(DOUBLES[number % DOUBLES.length]));
        values.addAll(samples(15 - number));
        values.set(number % values.size(), null);
        values.addAll(typesKey(layer, row).reversed());
        return values;
    }

    /** A value of each of the key's types. */
    private static List<Object> samples(int n) {
        return List.of(
                n * 70_000_001,
                n % 2 == 0,
                n % 5 == 0 ? "" : "\0é" + n,
                n * 300_000_000_000_000_007L,
                BigDecimal.valueOf(n * 12_345_678_901L, 4),
                new byte[] {0, (byte) n, -1},
                LocalDate.ofEpochDay(n * 1001L),
                Instant.ofEpochSecond(n * 100_000_000L, 123_456_000),
                Instant.ofEpochSecond(n * 100_000_000L, 123_456_789));
    }

    /** Rows of two versions meet in each layer that changes the columns. */
    private void alter() {
        long id = 10L * layer;
        putAltered(id);
        switch (layer) {
            case 0 ->
                store.addColumn(
                        ALTERED,
                        "note",
                        Type.STRING,
                        altered("name", "size", "note").build());
            case 1 ->
                store.renameColumn(
                        ALTERED,
                        "name",
                        "title",
                        altered("title", "size", "note").build());
            case 3 -> store.dropColumn(ALTERED, "size", altered("title", "note").build());
            case 5 ->
                store.addColumn(
                        ALTERED,
                        "size",
                        Type.STRING,
                        altered("title", "note", "size").build());
            default -> {}
        }
        putAltered(id + 1);
        // An update would keep the rows beside it from being split into columns.
        if (layer != 0 && layer != 3) {
            store.update(ALTERED, id - 10, Map.of("note", "set in layer " + layer));
            store.update(ALTERED, id - 9, Collections.singletonMap("title", null));
            store.update(ALTERED, id + 2, Map.of("title", "made by an update"));
        }
    }

    private void putAltered(long id) {
        List<Object> row = new ArrayList<>(List.of(id));
        store.schemaOf(ALTERED).columns().stream().skip(1).forEach(column -> row.add(column.name() + " " + id));
        store.put(ALTERED, row);
    }

    static byte[] number(long number) {
        return ByteBuffer.allocate(Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(number)
                .array();
    }

    static byte[] add(byte[] one, byte[] other) {
        return number(ByteBuffer.wrap(one).order(ByteOrder.LITTLE_ENDIAN).getLong()
                + ByteBuffer.wrap(other).order(ByteOrder.LITTLE_ENDIAN).getLong());
    }

    private static byte[] nest(byte[] value, byte[] operand) {
        return bytes("(" + text(value) + text(operand) + ")");
    }
}
