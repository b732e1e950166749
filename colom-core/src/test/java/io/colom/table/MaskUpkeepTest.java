package io.colom.table;

import static io.colom.table.Expr.column;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.testkit.store.StoreFixture;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** After a long scan, the store works out in the background what later writes hide. */
class MaskUpkeepTest {
    private static final int ROWS = 80_000;
    private static final Schema SCHEMA =
            Schema.builder().key("id", Type.INT).column("n", Type.LONG).build();

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Random random = new Random(3);
    private final long[] values = new long[ROWS];

    @Test
    void theQueryAfterALongScanAndManyWritesFindsItsMasksMade() {
        Colom db = store.openWithoutThreads(options -> options.memtableBytes(8 << 20));
        Table table = load(db);
        checkSum(table);
        for (int round = 0; round < 3; round++) {
            write(table);
            long before = db.stats().cacheBytes();
            db.awaitMerges();
            long kept = db.stats().cacheBytes();
            checkSum(table);

            assertThat(kept).isGreaterThan(before).isEqualTo(db.stats().cacheBytes());
        }
    }

    @Test
    void aShortScanSetsOffNoWork() {
        Colom db = store.openWithoutThreads(options -> options.memtableBytes(8 << 20));
        Table table = load(db);
        try (Result rows = table.query().where(column("id").lt(100)).run()) {
            assertThat(rows).hasSize(100);
        }
        write(table);
        long before = db.stats().cacheBytes();
        db.awaitMerges();

        assertThat(db.stats().cacheBytes()).isEqualTo(before);
    }

    @Test
    void answersStayRightWhileMasksAreKeptBesideWritesFlushesAndADrop() {
        Colom db = store.open(options -> options.memtableBytes(256 << 10));
        Table table = load(db);
        for (int round = 0; round < 20; round++) {
            checkSum(table);
            write(table);
            int from = random.nextInt(ROWS - 50);
            table.deleteRange(RowRange.all().from(from).before(from + 50));
            Arrays.fill(values, from, from + 50, 0);
            db.awaitMerges();
        }
        checkSum(table);
        write(table);
        db.dropTable("t");
        db.awaitMerges();

        assertThat(db.stats().lastBackgroundError()).isNull();
    }

    private Table load(Colom db) {
        Table table = db.table("t", SCHEMA);
        try (RowLoad load = db.load("t", SCHEMA)) {
            for (int id = 0; id < ROWS; id++) {
                values[id] = random.nextInt(1000);
                load.put(Row.of(id, values[id]));
            }
            load.commit();
        }
        return table;
    }

    private void write(Table table) {
        for (int i = 0; i < 3000; i++) {
            int id = random.nextInt(ROWS);
            values[id] = random.nextInt(4) == 0 ? 0 : random.nextInt(1000);
            if (values[id] == 0) {
                table.delete(id);
            } else {
                table.put(Row.of(id, values[id]));
            }
        }
    }

    private void checkSum(Table table) {
        try (Result rows = table.query().select(column("n").sum()).run()) {
            assertThat(((Number) rows.iterator().next().get(0)).longValue())
                    .isEqualTo(Arrays.stream(values).sum());
        }
    }
}
