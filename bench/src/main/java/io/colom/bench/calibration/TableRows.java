package io.colom.bench.calibration;

import io.colom.Colom;
import io.colom.table.Column;
import io.colom.table.Expr;
import io.colom.table.Query;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowLoad;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A dataset of typed rows. */
record TableRows(int size, double entryBytes, Schema schema, IntFunction<Object[]> keyOf, IntFunction<Row> rowOf)
        implements Dataset {
    private static final String TABLE = "rows";
    /** A generated table's columns take these types in turn, after its key. */
    private static final List<Type> TYPES = List.of(
            Type.DOUBLE,
            Type.LONG,
            Type.STRING,
            Type.decimal(15, 2),
            Type.INT,
            Type.TIMESTAMP,
            Type.DOUBLE,
            Type.STRING);

    private static final List<String> CATEGORIES =
            IntStream.range(0, 40).mapToObj(each -> "category " + each).toList();
    private static final long FIRST_SECOND = 1_700_000_000;

    /** A table with a counter for its key, and the readings, amounts, labels and times of an everyday one. */
    static TableRows generate(IntUnaryOperator sizeForEntryBytes, int columns) {
        Schema.Builder schema = Schema.builder().key("id", Type.LONG);
        for (int column = 1; column < columns; column++) {
            schema.column("c" + column, TYPES.get((column - 1) % TYPES.size()));
        }
        IntFunction<Row> rowOf = number -> {
            SplittableRandom random = new SplittableRandom(number);
            Object[] values = new Object[columns];
            values[0] = (long) number;
            for (int column = 1; column < columns; column++) {
                values[column] = value((column - 1) % TYPES.size(), number, random);
            }
            return Row.of(values);
        };
        int bytes = bytes(rowOf.apply(0));
        return new TableRows(
                sizeForEntryBytes.applyAsInt(bytes),
                bytes,
                schema.build(),
                number -> new Object[] {(long) number},
                rowOf);
    }

    private static Object value(int turn, int number, SplittableRandom random) {
        return switch (turn) {
            case 0 -> random.nextInt(-2000, 4000) / 100.0;
            case 1 -> random.nextLong(1_000_000);
            case 2 -> CATEGORIES.get(random.nextInt(CATEGORIES.size()));
            case 3 -> BigDecimal.valueOf(random.nextInt(10_000_000), 2);
            case 4 -> random.nextInt(100);
            case 5 -> Instant.ofEpochSecond(FIRST_SECOND + 60L * number + random.nextInt(60));
            case 6 -> random.nextDouble();
            default -> "order-" + random.nextInt(10_000_000, 100_000_000);
        };
    }

    /** The first rows of a table, up to either limit. */
    static TableRows sample(Table table, int maxRows, long maxBytes) {
        Schema schema = table.schema();
        List<Row> rows = new ArrayList<>();
        List<Object[]> keys = new ArrayList<>();
        long bytes = 0;
        try (RowCursor cursor = table.cursor(RowRange.all())) {
            while (rows.size() < maxRows && bytes < maxBytes && cursor.next()) {
                Row row = cursor.row();
                rows.add(row);
                keys.add(schema.keyColumns().stream()
                        .map(column -> row.get(column.name()))
                        .toArray());
                bytes += bytes(row);
            }
        }
        return new TableRows(rows.size(), (double) bytes / rows.size(), schema, keys::get, rows::get);
    }

    /** About what a row takes in the memtable. */
    private static int bytes(Row row) {
        return IntStream.range(0, row.size())
                .map(column -> switch (row.get(column)) {
                    case String text -> 1 + text.length();
                    case byte[] bytes -> 1 + bytes.length;
                    case Double _, Instant _ -> Long.BYTES;
                    case null -> 1;
                    default -> Integer.BYTES;
                })
                .sum();
    }

    @Override
    public int columns() {
        return schema.columns().size();
    }

    /** A condition on the first column of a longer key would not say how many rows it takes in. */
    @Override
    public int scanRows(int entries) {
        return schema.keyColumns().size() == 1 ? Dataset.super.scanRows(entries) : entries;
    }

    /** Each column is compared with a value from the range's own rows, so that no section's bounds can answer. */
    private Query count(Table table, int first, int count, int columns) {
        Expr key = Expr.column(schema.keyColumns().getFirst().name());
        Query query = table.query()
                .select(Expr.countAll())
                .where(key.between(keyOf.apply(first)[0], keyOf.apply(first + count - 1)[0]));
        Row middle = rowOf.apply(first + count / 2);
        for (Column column : schema.columns().stream()
                .filter(each -> !each.isKey())
                .limit(columns)
                .toList()) {
            Object value = middle.get(schema.indexOf(column.name()));
            query = query.where(
                    value == null
                            ? Expr.column(column.name()).isNull()
                            : Expr.column(column.name()).ne(value));
        }
        return query;
    }

    @Override
    public Client in(Colom db) {
        Table table = db.table(TABLE, schema);
        return new Client() {
            @Override
            public void load(IntStream numbers) {
                try (RowLoad load = db.load(TABLE, schema)) {
                    numbers.forEach(number -> load.put(rowOf.apply(number)));
                    load.commit();
                }
            }

            @Override
            public void put(int number) {
                table.put(rowOf.apply(number));
            }

            @Override
            public void get(int number) {
                Dataset.check(table.get(keyOf.apply(number)) != null, number);
            }

            @Override
            public void range(int first, int count) {
                try (RowCursor cursor = table.cursor(RowRange.all().from(keyOf.apply(first)))) {
                    for (int i = 0; i < count; i++) {
                        Dataset.check(cursor.next() && cursor.row().size() > 0, first);
                    }
                }
            }

            @Override
            public void scan(int first, int count, int columns) {
                try (Result result = count(table, first, count, columns).run()) {
                    Dataset.check(result.iterator().next().get(0) instanceof Long rows && rows <= count, first);
                }
            }
        };
    }
}
