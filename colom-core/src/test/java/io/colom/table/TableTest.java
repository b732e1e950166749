package io.colom.table;

import static io.colom.testkit.store.Data.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.Snapshot;
import io.colom.WriteBatch;
import io.colom.testkit.store.Rows;
import io.colom.testkit.store.StoreFixture;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The contract of tables, sentence by sentence. */
class TableTest {
    private static final Schema READINGS = Schema.builder()
            .key("sensor", Type.STRING)
            .key("time", Type.TIMESTAMP)
            .column("temp", Type.DOUBLE)
            .column("price", Type.decimal(15, 2))
            .build();
    private static final Instant NOON = Instant.parse("2024-05-01T12:00:00Z");

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = store.open();
    private final Table readings = db.table("readings", READINGS);

    @Test
    void rowsArePutGotAndDeletedByKey() {
        readings.put(Row.of("a", NOON, 21.5, null));
        readings.put(Row.of("a", NOON, null, 3));

        Row row = readings.get("a", NOON);
        assertThat(row).isEqualTo(Row.of("a", NOON, null, new BigDecimal("3.00")));
        assertThat(row.get("PRICE")).isEqualTo(row.get(3));
        readings.delete("a", NOON);
        assertThat(readings.get("a", NOON)).isNull();
    }

    @Test
    void aBatchSpansTablesAndKeyspacesAndARefusedRowLeavesItWhole() {
        WriteBatch batch =
                new WriteBatch().put(readings, Row.of("a", NOON, 1.0, null)).put(bytes("k"), bytes("v"));
        assertRefused("'temp'", () -> batch.put(readings, Row.of("b", NOON, "warm", null)));
        db.write(batch);

        assertThat(Rows.of(readings)).containsExactly(Row.of("a", NOON, 1.0, null));
        assertThat(db.get(bytes("k"))).isEqualTo(bytes("v"));
    }

    @Test
    void theSchemaIsKeptAndAnotherIsRefused() {
        Colom reopened = store.reopen();
        Schema other = Schema.builder().key("sensor", Type.STRING).build();

        assertRefused("has the schema (sensor STRING, time TIMESTAMP", () -> reopened.table("readings", other));
        assertRefused("has the schema", () -> reopened.load("readings", other));
        assertThat(reopened.table("readings").schema()).isEqualTo(READINGS);
    }

    @Test
    void tablesAndKeyspacesShareNamesButNotAccess() {
        db.keyspace("plain");

        assertRefused("is a table", () -> db.keyspace("readings"));
        assertRefused("is a keyspace", () -> db.table("plain"));
        assertRefused("is a keyspace", () -> db.table("default", READINGS));
        assertRefused("no table 'absent'", () -> db.table("absent"));
        assertThat(db.tables()).containsExactly("readings");
        assertThat(db.keyspaces()).containsExactly("default", "plain");
    }

    @Test
    void whatDoesNotFitTheSchemaIsRefusedByName() {
        assertRefused("cannot have 3 values", () -> readings.put(Row.of("a", NOON, 1.0)));
        assertRefused("'sensor'", () -> readings.put(Row.of(null, NOON, 1.0, null)));
        assertRefused("'price'", () -> readings.put(Row.of("a", NOON, 1.0, new BigDecimal("0.001"))));
        assertRefused("64 KiB", () -> readings.put(Row.of("a".repeat(70_000), NOON, 1.0, null)));
        assertRefused("not 1 values", () -> readings.get("a"));
        assertRefused("not 3 values", () -> readings.cursor(RowRange.prefix("a", NOON, 1.0)));
        assertRefused(
                "reversed", () -> readings.deleteRange(RowRange.all().from("b").before("a")));
        assertRefused("part of the key", () -> readings.dropColumn("time"));
        assertRefused("no column 'x'", () -> readings.renameColumn("x", "y"));
        assertRefused("'temp' already", () -> readings.addColumn("TEMP", Type.INT));
        assertRefused("'temp' already", () -> readings.renameColumn("price", "Temp"));
        assertThat(readings.schema()).isEqualTo(READINGS);
        assertThat(Rows.of(readings)).isEmpty();
    }

    @Test
    void impossibleSchemasAreRefused() {
        assertRefused(
                "at least one key", () -> Schema.builder().column("a", Type.INT).build());
        assertRefused("cannot be a DOUBLE", () -> Schema.builder().key("a", Type.DOUBLE));
        assertRefused("1 to 255", () -> Schema.builder().key("", Type.INT));
        assertRefused(
                "each key column once",
                () -> Schema.builder()
                        .key("a", Type.INT)
                        .key("b", Type.INT)
                        .keyOrder("a", "a")
                        .build());
        assertRefused("1 to 18", () -> Type.decimal(19, 0));
        assertRefused("no type 'FLOAT'", () -> Type.parse("FLOAT"));
        assertThat(Type.parse("decimal(15, 2)")).isEqualTo(Type.decimal(15, 2));
    }

    @Test
    void skippingPrefixesBackwardsFindsTheLatestOfEach() {
        for (String sensor : List.of("", "a", "a\0", "b")) {
            for (int hour = 0; hour < 3; hour++) {
                readings.put(Row.of(sensor, NOON.plusSeconds(3600 * hour), hour, null));
            }
        }
        List<String> latest = new ArrayList<>();
        try (RowCursor cursor = readings.cursor(RowRange.all())) {
            for (boolean found = cursor.last(); found; found = cursor.previousPrefix(1)) {
                latest.add(cursor.row().get("sensor") + "=" + cursor.row().get("temp"));
            }
        }

        assertThat(latest).containsExactly("b=2.0", "a\0=2.0", "a=2.0", "=2.0");
    }

    @Test
    void columnsChangeWithoutRewritingAndReadersKeepTheSchemaOfTheirTime() {
        readings.put(Row.of("a", NOON, 21.5, 3));
        db.compact();
        long writtenBytes = db.stats().flushedBytes() + db.stats().mergedBytes();
        try (Snapshot snapshot = db.snapshot();
                RowCursor cursor = readings.cursor(RowRange.all())) {
            readings.dropColumn("temp");
            readings.addColumn("temp", Type.DOUBLE);
            db.table("readings").renameColumn("price", "cost");

            assertThat(readings.get("a", NOON)).isEqualTo(Row.of("a", NOON, new BigDecimal("3.00"), null));
            assertThat(readings.get("a", NOON).get("cost")).isEqualTo(new BigDecimal("3.00"));
            assertThat(snapshot.of(readings).get("a", NOON).get("temp")).isEqualTo(21.5);
            assertThat(cursor.next() ? cursor.row().get("temp") : null).isEqualTo(21.5);
        }
        assertThat(db.stats().flushedBytes() + db.stats().mergedBytes()).isEqualTo(writtenBytes);
    }

    @Test
    void rowsOwnTheirBytes() {
        byte[] given = {1};
        Row row = Row.of((Object) given);
        given[0] = 2;
        ((byte[]) row.get(0))[0] = 3;

        assertThat(row.get(0)).isEqualTo(new byte[] {1});
    }

    @Test
    void nothingOutlivesItsStoreOrServesAnother() {
        TableView past = db.snapshot().of(readings);
        try (StoreFixture other = new StoreFixture()) {
            WriteBatch batch = new WriteBatch().delete(readings, "a", NOON);
            assertRefused("another store", () -> other.open().write(batch));
        }
        store.close();

        for (ThrowingCallable use : List.<ThrowingCallable>of(
                readings::schema,
                past::schema,
                () -> readings.get("a", NOON),
                () -> readings.addColumn("x", Type.INT),
                () -> db.table("readings"),
                () -> db.load("new", READINGS))) {
            assertThatThrownBy(use).isInstanceOf(IllegalStateException.class);
        }
    }

    private static void assertRefused(String message, ThrowingCallable call) {
        assertThatThrownBy(call).isInstanceOf(IllegalArgumentException.class).hasMessageContaining(message);
    }
}
