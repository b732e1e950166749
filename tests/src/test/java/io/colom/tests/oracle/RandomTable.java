package io.colom.tests.oracle;

import io.colom.table.Aim;
import io.colom.table.Column;
import io.colom.table.Encoding;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** A schema with every type in it, and rows for it by number. A number always has the same key. */
final class RandomTable {
    static final List<Type> TYPES = List.of(
            Type.BOOLEAN,
            Type.INT,
            Type.LONG,
            Type.DOUBLE,
            Type.DOUBLE,
            Type.decimal(15, 2),
            Type.decimal(6, 3),
            Type.STRING,
            Type.STRING,
            Type.BYTES,
            Type.DATE,
            Type.TIMESTAMP,
            Type.TIMESTAMP_NANOS);
    private static final List<String> NAMES =
            List.of("date value year No pm2.5 timestamp Level first text key count month status".split(" "));
    private static final Instant START = Instant.parse("2019-12-30T22:00:00Z");

    /** The kinds of key. */
    enum Key {
        NUMBER,
        SENSOR_AND_TIME,
        THREE_NUMBERS,
        TEXT,
        DAY_AND_BYTES
    }

    private final Series series;
    private final Map<String, IntFunction<Object>> values = new HashMap<>();
    private final Schema schema;

    RandomTable(Key key, Dice dice) {
        series = new Series(dice);
        Schema.Builder unshuffled = Schema.builder();
        addKey(key, dice, unshuffled);
        List<String> names = new ArrayList<>(NAMES);
        Collections.shuffle(names, dice);
        TYPES.forEach(type -> unshuffled.column(names.removeLast(), type));
        Schema plain = unshuffled.build();

        List<Column> columns = new ArrayList<>(plain.columns());
        Collections.shuffle(columns, dice);
        Aim aim =
                List.of(Aim.BALANCE, Aim.SIZE, Aim.BALANCE, Aim.SIZE, Aim.SPEED).get(key.ordinal());
        Schema.Builder builder = Schema.builder();
        columns.forEach(column -> {
            if (column.isKey()) {
                builder.key(column.name(), column.type());
            } else {
                builder.column(column.name(), column.type());
            }
            if (dice.chance(25)) {
                builder.pin(column.name(), dice.pick(pinsFor(column.type(), aim)));
            }
        });
        schema = builder.aim(aim)
                .keyOrder(plain.keyColumns().stream().map(Column::name).toArray(String[]::new))
                .build();
    }

    private static List<Encoding> pinsFor(Type type, Aim aim) {
        List<Encoding> pins =
                new ArrayList<>(List.of(aim == Aim.SIZE ? Encoding.DEFLATE : Encoding.PLAIN, Encoding.DICTIONARY));
        if (type.equals(Type.STRING) || type.equals(Type.BYTES)) {
            pins.addAll(List.of(
                    Encoding.MOP, Encoding.MOP, Encoding.PATTERN, Encoding.PATTERN, Encoding.SYMBOLS, Encoding.LZ4));
        } else if (type.equals(Type.DOUBLE)) {
            pins.addAll(List.of(Encoding.BUFF, Encoding.ALP, Encoding.BIT_SPLIT));
        } else {
            pins.addAll(List.of(Encoding.RUN_LENGTH, Encoding.DELTA, Encoding.LECO));
        }
        return pins;
    }

    private void addKey(Key key, Dice dice, Schema.Builder builder) {
        int group = dice.pick(List.of(40, 700, 5000));
        long step = dice.pick(List.of(1L, 7L, 60L));
        switch (key) {
            case NUMBER -> key(builder, "id", Type.LONG, row -> (row - 3000) * step + row * 31L % step);
            case SENSOR_AND_TIME -> {
                key(builder, "sensor", Type.STRING, row -> "s" + row / group);
                key(builder, "time", Type.TIMESTAMP, row -> START.plusSeconds(row % group * step * 10));
            }
            case THREE_NUMBERS -> {
                key(builder, "flag", Type.BOOLEAN, row -> row > 9000);
                key(builder, "part", Type.INT, row -> row / 4 - 100);
                key(builder, "price", Type.decimal(4, 1), row -> BigDecimal.valueOf(row % 4 * 5 - 5, 1));
            }
            case TEXT -> key(builder, "name", Type.STRING, row -> (row % 9 == 0 ? "\u00e9\0" : "k") + row * step);
            case DAY_AND_BYTES -> {
                key(builder, "day", Type.DATE, row -> LocalDate.ofEpochDay(row / group - 2));
                key(builder, "tag", Type.BYTES, row -> Series.bytes(row % 5));
                key(builder, "moment", Type.TIMESTAMP_NANOS, row -> START.plusNanos(row * 999_999_937L * step));
            }
        }
    }

    private void key(Schema.Builder builder, String name, Type type, IntFunction<Object> value) {
        builder.key(name, type);
        values.put(name, value);
    }

    Schema firstSchema() {
        return schema;
    }

    /** A column that it has not met gets values of a new shape. */
    List<Object> row(Schema current, int number) {
        List<Object> row = new ArrayList<>();
        for (Column column : current.columns()) {
            row.add(values.computeIfAbsent(column.name(), _ -> series.nullable(column.type()))
                    .apply(number));
        }
        return row;
    }

    void rename(String name, String newName) {
        IntFunction<Object> value = values.remove(name);
        if (value != null) {
            values.put(newName, value);
        }
    }
}
