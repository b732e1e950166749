package io.colom.bench.lossy;

import io.colom.Colom;
import io.colom.bench.BenchmarkException;
import io.colom.bench.Trial;
import io.colom.table.Column;
import io.colom.table.Expr;
import io.colom.table.Query;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.table.internal.StoredTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/**
 * Halves the budget of a table of one series again and again, under the bandit with each goal and under each codec
 * alone, and measures the stored values against the written ones.
 *
 * @param stores the folder of each file's store, by the file's name
 * @param table the table that the files were imported as
 * @param rows the most to take of a file, and the length of the generated series
 */
record ErrorsTrial(Map<String, String> stores, String table, int rows) implements Trial<LossyReport> {
    private static final List<Integer> BITS = List.of(16, 8, 4, 2, 1);

    /** Added to each budget, for what a file takes besides its sections. */
    private static final int FILE_BYTES = 512;

    private static final int LEAST_VALUES = 8192;
    private static final Schema SCHEMA = Schema.builder()
            .key("id", Type.INT)
            .column("value", Type.DOUBLE)
            .lossy("value", Double.POSITIVE_INFINITY)
            .build();

    @Override
    public LossyReport run(Path dir) {
        List<LossyReport.Point> points = new ArrayList<>();
        try (Colom db = Colom.open(dir)) {
            measure(db, LossyReport.GENERATED, SensorStream.of(0, rows), points);
            stores.forEach((name, folder) -> {
                try (Colom source = Colom.open(Path.of(folder))) {
                    Table imported = source.table(table);
                    for (Column column : imported.schema().columns()) {
                        if (column.type().equals(Type.DOUBLE) || column.type().scale() > 0) {
                            Query query = imported.query().select(Expr.column(column.name()));
                            measure(db, name + ": " + column.name(), valuesOf(query.limit(rows)), points);
                        }
                    }
                }
            });
        }
        return new LossyReport(points, List.of());
    }

    private static double[] valuesOf(Query query) {
        DoubleStream.Builder values = DoubleStream.builder();
        try (Result result = query.run()) {
            for (Row row : result) {
                if (row.get(0) instanceof Number number && Double.isFinite(number.doubleValue())) {
                    values.add(number.doubleValue());
                }
            }
        }
        return values.build().toArray();
    }

    private static void measure(Colom db, String series, double[] written, List<LossyReport.Point> points) {
        if (written.length < LEAST_VALUES) {
            return;
        }
        System.out.println(series);
        for (Goal goal : Goal.values()) {
            shrink(
                    db,
                    written,
                    table -> table.setLossTarget("value", goal.targetFor(written)),
                    (bits, stored) -> points.add(new LossyReport.Point(
                            series, goal, LossyReport.BANDIT, bits, goal.error(written, stored))));
        }
        for (String codec : LossyReport.CODECS) {
            shrink(db, written, table -> StoredTable.of(table).restrictTo("value", codec), (bits, stored) -> {
                for (Goal goal : Goal.values()) {
                    points.add(new LossyReport.Point(series, goal, codec, bits, goal.error(written, stored)));
                }
            });
        }
    }

    /** Shows a visitor the stored values under each budget that needs a recoding and can be kept. */
    private static void shrink(
            Colom db, double[] written, Consumer<Table> setUp, BiConsumer<Integer, double[]> visitor) {
        Table table = db.table("series", SCHEMA);
        table.setDiskBudget(Long.MAX_VALUE);
        setUp.accept(table);
        try (RowLoad load = db.load(table.name(), SCHEMA)) {
            for (int id = 0; id < written.length; id++) {
                load.put(Row.of(id, written[id]));
            }
            load.commit();
        }
        long exactBytes = table.diskBytes();
        for (int bits : BITS) {
            long budget = (long) written.length * bits / Byte.SIZE + FILE_BYTES;
            if (budget < exactBytes) {
                table.setDiskBudget(budget);
                db.awaitMerges();
                if (table.diskBytes() <= budget) {
                    visitor.accept(bits, storedValues(db, table, written));
                }
            }
        }
        db.dropTable(table.name());
    }

    private static double[] storedValues(Colom db, Table table, double[] written) {
        double[] stored = valuesOf(table.query().select(Expr.column("value")));
        double bound = db.columnStats(table).getLast().errorBound();
        for (int i = 0; i < written.length; i++) {
            if (stored.length != written.length || Math.abs(stored[i] - written[i]) > bound) {
                throw new BenchmarkException("a row is missing, or is further off than its table says");
            }
        }
        return stored;
    }
}
