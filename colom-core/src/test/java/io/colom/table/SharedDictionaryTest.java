package io.colom.table;

import static io.colom.table.Expr.column;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.ColumnStats;
import io.colom.CorruptionException;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Internals;
import io.colom.Options;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.Rows;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Dictionaries that a file's sections share, through queries, merges and repairs. */
class SharedDictionaryTest {
    private static final int SECTION = 4096;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Random random = new Random(7);
    private final Map<Integer, Row> expected = new TreeMap<>();

    private static Schema.Builder columns() {
        return Schema.builder().key("id", Type.INT).column("city", Type.STRING).column("note", Type.STRING);
    }

    /** Without compression, a value can be found in the file's bytes. */
    private Colom open(boolean compression) {
        return store.openWithoutThreads(
                options -> options.formats(FormatPolicy.all(Format.VEST)).compression(compression));
    }

    private void put(Table table, int from, int to, IntFunction<String> city) {
        for (int id = from; id < to; id++) {
            Row row = Row.of(id, city.apply(id), "the order of the day is " + random.nextLong());
            table.put(row);
            expected.put(id, row);
        }
    }

    private static String city(int number) {
        return number % 97 == 0 ? null : Long.toString(number * 0x9E3779B97F4A7C15L >>> 8, 36);
    }

    private void check(Table table) {
        assertThat(Rows.of(table)).isEqualTo(List.copyOf(expected.values()));
        Map<List<Object>, Long> counts =
                expected.values().stream().collect(groupingBy(row -> Arrays.asList(row.get(1)), counting()));
        Map<List<Object>, Object> found = new HashMap<>();
        for (Row row : Results.of(table.query().groupBy(column("city")).select(column("city"), Expr.countAll()))) {
            assertThat(found.put(Arrays.asList(row.get(0)), row.get(1))).isNull();
        }
        assertThat(found).isEqualTo(counts);
        long between = expected.values().stream()
                .filter(row -> row.get(1) instanceof String city && city.compareTo("5") >= 0 && city.compareTo("c") < 0)
                .count();
        assertThat(Results.of(table.query()
                        .where(column("city").ge("5").and(column("city").lt("c")))
                        .select(Expr.countAll())))
                .containsExactly(Row.of(between));
    }

    @Test
    void groupsAreRightAcrossFilesWhoseCodesDiffer() {
        Colom db = open(true);
        Table table = db.table("t", columns().build());
        put(table, 0, 6 * SECTION, _ -> city(random.nextInt(3000)));
        db.compact();
        put(table, 5 * SECTION, 9 * SECTION, _ -> city(2000 + random.nextInt(3000)));
        db.flush();
        put(table, 100, 200, SharedDictionaryTest::city);

        check(table);
        db.compact();
        check(table);
        ColumnStats cities = db.columnStats(table).get(1);
        assertThat(cities.rowsByEncoding().get("MOP")).isGreaterThanOrEqualTo(6 * SECTION);
        assertThat(cities.bytes()).as("with the dictionary").isGreaterThan(9 * SECTION * 11 / 8 + 5000 * 7);
    }

    @Test
    void sectionIsCopiedOnlyWithItsEntriesAndDeletedValuesAreLeftBehind() {
        Colom db = open(true);
        Table table = db.table("t", columns().pin("city", Encoding.MOP).build());
        put(table, 0, 2 * SECTION, id -> "old " + id % 5);
        put(table, 2 * SECTION, 3 * SECTION, id -> id == 9000 ? "a secret" : "old " + id % 5);
        put(table, 3 * SECTION, 4 * SECTION, id -> "new " + id % 5);
        put(table, 4 * SECTION, 5 * SECTION, id -> "old " + id % 5);
        db.compact();
        assertThat(store.fs().dump(StoreFixture.FOLDER).values()).anyMatch(file -> file.contains("a secret"));

        db = open(false);
        table = db.table("t");
        put(table, 9000, 9001, _ -> "old 0");
        db.compact();

        check(table);
        assertThat(db.columnStats(table).get(2).rowsByEncoding())
                .as("the section that changed, and the one whose codes it shifted, are written anew")
                .containsEntry("plain", 2L * SECTION)
                .hasSize(2);
        assertThat(store.fs().dump(StoreFixture.FOLDER).values()).noneMatch(file -> file.contains("a secret"));
    }

    @Test
    void damagedDictionaryCostsOnlyTheSectionsThatLeanOnIt() throws IOException {
        Colom sound = open(false);
        Table table = sound.table("t", columns().build());
        put(table, 0, SECTION, id -> "first " + id % 7);
        put(table, SECTION, 4 * SECTION, id -> "city of " + city(id % 2000));
        sound.compact();
        long leaning = sound.columnStats(table).get(1).rowsByEncoding().get("MOP");
        store.release().close();
        Map.Entry<String, String> run = store.fs().dump(StoreFixture.FOLDER).entrySet().stream()
                .filter(file -> file.getKey().endsWith(".run"))
                .findAny()
                .orElseThrow();
        Path path = StoreFixture.FOLDER.resolve(run.getKey());
        byte[] bytes = run.getValue().getBytes(ISO_8859_1);
        bytes[run.getValue().lastIndexOf("city of 9")]++;
        store.fs().overwrite(path, bytes);
        Options options = Internals.optionsOn(store.fs()).build();

        try (Colom db = Colom.open(StoreFixture.FOLDER, options)) {
            assertThat(db.table("t").get(5)).isEqualTo(expected.get(5));
            assertThatThrownBy(() -> db.table("t").get(3 * SECTION)).isInstanceOf(CorruptionException.class);
            assertThatThrownBy(db::verify)
                    .isInstanceOfSatisfying(
                            CorruptionException.class, e -> assertThat(e.file()).isEqualTo(path));
        }
        Path target = MemoryFileSystem.folder("repaired");
        assertThat(Colom.repair(StoreFixture.FOLDER, target, options).losses()).hasSize(1);
        try (Colom repaired = Colom.open(target, options)) {
            List<Row> saved = Rows.of(repaired.table("t"));
            assertThat(saved)
                    .hasSize(4 * SECTION - (int) leaning)
                    .allMatch(row -> row.equals(expected.get(row.get(0))));
        }
    }
}
