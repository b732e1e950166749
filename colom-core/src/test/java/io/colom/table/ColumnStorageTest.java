package io.colom.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.Colom;
import io.colom.ColumnStats;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.testkit.store.Rows;
import io.colom.testkit.store.StoreFixture;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** However rows reach VEST, they are split into columns there. */
class ColumnStorageTest {
    private static final int ROWS = 20_000;
    private static final Schema READINGS = Schema.builder()
            .column("temp", Type.DOUBLE)
            .key("time", Type.TIMESTAMP)
            .key("sensor", Type.STRING)
            .column("state", Type.STRING)
            .column("note", Type.BYTES)
            .keyOrder("sensor", "time")
            .build();

    @AutoClose
    private final StoreFixture fixture = new StoreFixture();

    private final Random random = new Random(3);
    private final List<Row> rows = IntStream.range(0, ROWS)
            .mapToObj(i -> Row.of(
                    random.nextInt(4000) / 100.0,
                    Instant.ofEpochSecond(1_700_000_000 + 60L * i + random.nextInt(20)),
                    "sensor " + i / 5000,
                    List.of("ok", "hot", "cold").get(random.nextInt(3)),
                    null))
            .toList();

    @Test
    void mergedRowsTakeAFewBytesEach() {
        Colom db = fixture.open(options -> options.formats(FormatPolicy.columnarFrom(1)));
        Table table = db.table("t", READINGS);
        rows.forEach(table::put);
        db.flush();
        assertThat(db.columnStats(table)).allMatch(column -> column.bytes() == 0);
        db.compact();

        List<ColumnStats> columns = db.columnStats(table);
        assertThat(columns).extracting(ColumnStats::name).containsExactly("temp", "time", "sensor", "state", "note");
        assertThat(columns)
                .extracting(
                        column -> column.rowsByEncoding().keySet().iterator().next())
                .containsExactly("BUFF", "scaled LeCo", "dictionary", "MOP", "null");
        assertThat(columns.stream().mapToLong(ColumnStats::bytes).sum()).isBetween(2L * ROWS, 3L * ROWS);
        assertEquals(rows, Rows.of(table));
    }

    @Test
    void loadThatSortsOnDiskEndsInColumns() {
        Colom db = fixture.open(
                options -> options.formats(FormatPolicy.all(Format.VEST)).memtableBytes(32 << 10));
        List<Row> shuffled = new ArrayList<>(rows);
        Collections.shuffle(shuffled.subList(0, ROWS / 2), random);
        try (RowLoad load = db.load("t", READINGS)) {
            shuffled.forEach(load::put);
            load.commit();
        }

        assertEquals(ROWS, rowsInColumns(db, db.table("t")));
        assertEquals(rows, Rows.of(db.table("t")));
    }

    @Test
    void oversizedRowStaysWholeAmongSplitOnes() {
        Colom db = fixture.open(options -> options.formats(FormatPolicy.all(Format.VEST)));
        Table table = db.table("t", READINGS);
        List<Row> expected = new ArrayList<>(rows);
        expected.set(77, Row.of(null, rows.get(77).get(1), "sensor 0", "huge", new byte[3 << 20]));
        expected.forEach(table::put);
        db.compact();

        assertEquals(ROWS - 1, rowsInColumns(db, table));
        assertEquals(expected, Rows.of(table));
    }

    private static long rowsInColumns(Colom db, Table table) {
        return db.columnStats(table).getFirst().rowsByEncoding().values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }
}
