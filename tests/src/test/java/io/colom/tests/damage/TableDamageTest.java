package io.colom.tests.damage;

import static io.colom.testkit.store.Data.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.CorruptionException;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Internals;
import io.colom.Options;
import io.colom.table.Expr;
import io.colom.table.Query;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Table;
import io.colom.table.internal.StoredTable;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.StoreFixture;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage under a table gives gets, cursors, queries and merges the right rows or an exception that names the file. */
class TableDamageTest {
    @AutoClose
    private final StoreFixture store = new StoreFixture();

    /** Small files are checked whole as they are opened; large ones page by page as they are read. */
    @ParameterizedTest
    @CsvSource({"12, 4, 1, 1", "60, 400, 1021, 16001"})
    void everyDamageIsFoundAndNoMergeHidesIt(int entries, int valueBytes, int flipStride, int cutStride) {
        Colom sound = Sample.write(store, entries, valueBytes);
        assertThat(sound.columnStats(sound.table("rows"))).anyMatch(column -> column.bytes() > 0);
        List<Function<Table, Object>> reads = List.of(
                table -> IntStream.range(0, entries)
                        .mapToObj(id -> table.get("name", id))
                        .toList(),
                table -> Sample.rows(table, RowRange.all()),
                table -> all(table.query()),
                table -> all(table.query()
                        .select(Expr.column("price").sum())
                        .where(Expr.column("id").gt(3))));
        List<Object> expected =
                reads.stream().map(read -> read.apply(sound.table("rows"))).toList();
        store.close();

        Sample.damageEachFile(store.fs(), flipStride, cutStride, (disk, name, damage) -> {
            assertThatThrownBy(
                            () -> {
                                try (Colom db = open(disk)) {
                                    for (int i = 0; i < reads.size(); i++) {
                                        int read = i;
                                        DamageTest.assertRightOrCorrupt(() -> reads.get(read)
                                                .apply(db.table("rows"))
                                                .equals(expected.get(read)));
                                    }
                                    db.compact();
                                }
                            },
                            "%s: %s",
                            name,
                            damage)
                    .isInstanceOfSatisfying(
                            CorruptionException.class,
                            e -> assertThat(e.file()).isEqualTo(Sample.FOLDER.resolve(name)));
            assertThatThrownBy(
                            () -> {
                                try (Colom db = open(disk)) {
                                    db.verify();
                                }
                            },
                            "%s: %s, after a merge",
                            name,
                            damage)
                    .isInstanceOf(CorruptionException.class);
            assertThat(disk.openHandles()).isEmpty();
        });
    }

    /** In hexadecimal: an unknown version, a double cut short, a string longer than the row, and a byte to spare. */
    @ParameterizedTest
    @ValueSource(strings = {"7f03", "01020000", "0101ff7f", "010300"})
    void rowThatPassesItsChecksumButDoesNotDecodeIsCorruption(String value) {
        Colom db = store.openWithoutThreads(options -> options);
        Table table = db.table("rows", Sample.SCHEMA);
        table.put(Row.of("name", 1, 1.0, null));
        StoredTable stored = StoredTable.of(table);
        stored.keyspace()
                .put(
                        stored.shape().wholeKey(new Object[] {"name", 2}),
                        HexFormat.of().parseHex(value));
        List<ThrowingCallable> reads =
                List.of(() -> table.get("name", 2), () -> Sample.rows(table, RowRange.all()), () -> all(table.query()));
        assertThat(reads).allSatisfy(read -> assertCorrupt(read, Sample.FOLDER));

        db.flush();

        Path run = Sample.FOLDER.resolve("000001.run");
        assertThat(reads).allSatisfy(read -> assertCorrupt(read, run));
        assertCorrupt(db::verify, run);
        assertCorrupt(db::compact, run);
        assertThat(table.get("name", 1)).isEqualTo(Row.of("name", 1, 1.0, null));
        store.release().close();

        Options options = Internals.optionsOn(store.fs()).build();
        Path target = MemoryFileSystem.folder("repaired");
        assertThat(Colom.repair(Sample.FOLDER, target, options).losses())
                .singleElement()
                .hasToString("table 'rows', from [name, 2] through [name, 2]: may be missing");
        try (Colom repaired = Colom.open(target, options)) {
            assertThat(Sample.rows(repaired.table("rows"), RowRange.all())).containsOnlyKeys(1);
        }
    }

    @Test
    void keyThatDoesNotDecodeIsCorruptionAlsoToAFlushIntoColumns() {
        Colom db = store.openWithoutThreads(options -> options.formats(FormatPolicy.all(Format.VEST)));
        Table table = db.table("rows", Sample.SCHEMA);
        StoredTable.of(table).keyspace().put(bytes("endless"), new byte[] {1, 3});

        try (RowCursor cursor = table.cursor(RowRange.all())) {
            assertThat(cursor.next()).isTrue();
            assertCorrupt(cursor::row, Sample.FOLDER);
            assertCorrupt(() -> cursor.nextPrefix(1), Sample.FOLDER);
        }
        assertCorrupt(db::flush, Sample.FOLDER);
        assertCorrupt(store.release()::close, Sample.FOLDER);
    }

    private static void assertCorrupt(ThrowingCallable call, Path file) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        CorruptionException.class, e -> assertThat(e.file()).isEqualTo(file));
    }

    private static Colom open(MemoryFileSystem disk) {
        return Colom.open(
                Sample.FOLDER,
                Internals.optionsOn(disk)
                        .resources(Internals.withoutThreads(64 << 20))
                        .build());
    }

    private static List<Row> all(Query query) {
        List<Row> rows = new ArrayList<>();
        query.run().forEach(rows::add);
        return rows;
    }
}
