package io.colom.tests.crash;

import static io.colom.testkit.store.Data.noise;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.WriteBatch;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.store.Results;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The tables of a {@link History}: one that each batch writes and that gains a column, and one that a load creates. */
final class RowLedger {
    private static final Schema SCHEMA =
            Schema.builder().key("id", Type.INT).column("blob", Type.BYTES).build();
    private static final int IDS = 11;
    private static final List<Row> LOADED =
            IntStream.range(0, 20).mapToObj(id -> Row.of(id, noise(id, 50))).toList();

    /** The batches that were made for the wider table. */
    private final BitSet wide = new BitSet();

    private boolean widened;
    private boolean loaded;

    /** Makes the batch of this number put one row and delete another. */
    void addTo(WriteBatch batch, Colom db, int number) {
        Table table = db.tables().contains("rows") ? db.table("rows") : db.table("rows", SCHEMA);
        wide.set(number, isWide(table));
        batch.put(table, row(number, isWide(table))).delete(table, deletedBy(number));
    }

    void widen(Colom db) {
        db.table("rows").addColumn("batch", Type.INT);
        widened = true;
    }

    void load(Colom db) {
        try (RowLoad load = db.load("loaded", SCHEMA)) {
            LOADED.forEach(load::put);
            load.commit();
            loaded = true;
        }
    }

    /** Checks the rows after so many batches, and that the change of schema and the load are there if they returned. */
    void check(Colom db, int batches) {
        if (batches > 0 || db.tables().contains("rows")) {
            Table table = db.table("rows");
            assertThat(isWide(table) || !widened)
                    .as("the added column is there")
                    .isTrue();
            Map<Integer, Row> expected = new TreeMap<>();
            for (int number = 1; number <= batches; number++) {
                expected.put(number % IDS, row(number, isWide(table)));
                expected.remove(deletedBy(number));
            }
            assertThat(Results.of(table.query()))
                    .as("rows after %d batches", batches)
                    .containsExactlyInAnyOrderElementsOf(expected.values());
        }
        if (loaded || db.tables().contains("loaded")) {
            assertThat(Results.of(db.table("loaded").query())).containsExactlyInAnyOrderElementsOf(LOADED);
        }
    }

    private Row row(int number, boolean inWideTable) {
        List<Object> values = new ArrayList<>(List.of(number % IDS, noise(number, 20)));
        if (inWideTable) {
            values.add(wide.get(number) ? number : null);
        }
        return Row.of(values.toArray());
    }

    private static int deletedBy(int number) {
        return (number + 3) % IDS;
    }

    private static boolean isWide(Table table) {
        return table.schema().columns().size() > SCHEMA.columns().size();
    }
}
