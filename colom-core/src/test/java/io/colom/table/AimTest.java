package io.colom.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.Colom;
import io.colom.ColumnStats;
import io.colom.testkit.store.Rows;
import io.colom.testkit.store.StoreFixture;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A table's aim and pins are kept, and decide its encodings. */
class AimTest {
    @AutoClose
    private final StoreFixture fixture = new StoreFixture();

    private final Random random = new Random(4);
    private final List<Row> rows = LongStream.range(0, 9000)
            .mapToObj(id -> Row.of(
                    id,
                    Math.round(random.nextGaussian() * 9),
                    (id + random.nextInt(20)) / 100.0,
                    "10.7." + Math.round(random.nextGaussian(128, 5)) + "." + random.nextInt(256) + ":443"))
            .toList();

    private static Schema.Builder columns() {
        return Schema.builder()
                .key("id", Type.LONG)
                .column("offset", Type.LONG)
                .column("level", Type.DOUBLE)
                .column("peer", Type.STRING);
    }

    @Test
    void eachAimIsSmallerThanTheQuickerOne() {
        Colom db = fixture.open();
        List<Long> sizes = Stream.of(Aim.SPEED, Aim.BALANCE, Aim.SIZE)
                .map(aim -> fill(db, aim.name(), columns().aim(aim).build()).stream()
                        .mapToLong(ColumnStats::bytes)
                        .sum())
                .toList();

        assertThat(sizes.get(1)).isLessThan(sizes.get(0) * 9 / 10);
        assertThat(sizes.get(2)).isLessThan(sizes.get(1) * 19 / 20);
    }

    @Test
    void pinsAreObeyedWhereTheyLose() {
        Schema schema = columns()
                .pin("ID", Encoding.DICTIONARY)
                .pin("offset", Encoding.RUN_LENGTH)
                .pin("level", Encoding.BIT_SPLIT)
                .pin("peer", Encoding.PLAIN)
                .build();

        assertThat(fill(fixture.open(), "t", schema))
                .flatExtracting(column -> column.rowsByEncoding().keySet())
                .containsExactly("dictionary", "run length", "bit split", "plain");
    }

    @Test
    void aimAndPinsSurviveChangesAndReopening() {
        Table table = fixture.open()
                .table(
                        "t",
                        columns().aim(Aim.SIZE).pin("peer", Encoding.DEFLATE).build());
        table.renameColumn("peer", "client");
        table.dropColumn("level");
        table.addColumn("note", Type.STRING);

        assertThat(fixture.reopen().table("t").schema())
                .hasToString("(id LONG, offset LONG, client STRING as DEFLATE, note STRING; key id; aim SIZE)");
    }

    @Test
    void tableIsNotOpenedUnderAnotherAimOrPin() {
        Colom db = fixture.open();
        db.table("t", columns().build());

        assertRefused("aim SPEED", () -> db.table("t", columns().aim(Aim.SPEED).build()));
        assertRefused(
                "as ALP",
                () -> db.table("t", columns().pin("level", Encoding.ALP).build()));
    }

    @Test
    void pinThatCannotHoldIsRefused() {
        assertRefused(
                "'offset' is a LONG, which BUFF cannot hold", () -> columns().pin("offset", Encoding.BUFF));
        assertRefused(
                "'peer' is a STRING, which DELTA cannot hold", () -> columns().pin("peer", Encoding.DELTA));
        assertRefused("no column 'port'", () -> columns().pin("port", Encoding.PLAIN));
        assertRefused(
                "only under the aim SIZE",
                () -> columns().pin("peer", Encoding.DEFLATE).build());
    }

    private List<ColumnStats> fill(Colom db, String name, Schema schema) {
        Table table = db.table(name, schema);
        rows.forEach(table::put);
        db.compact();
        assertEquals(rows, Rows.of(table));
        assertEquals(rows.get(5000), table.get(5000L));
        return db.columnStats(table);
    }

    private static void assertRefused(String message, Runnable call) {
        assertThatThrownBy(call::run)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }
}
