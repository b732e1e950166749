package io.colom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.table.ConstraintException;
import io.colom.table.Expr;
import io.colom.table.Query;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.TableView;
import io.colom.table.Type;
import io.colom.testkit.Task;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.Feeds;
import io.colom.testkit.store.InBothFormats;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every way in which a row can change keeps its indexes right. The fixture verifies them at each closing. */
class IndexTest extends InBothFormats {
    private static final Schema SCHEMA = Schema.builder()
            .key("id", Type.INT)
            .column("city", Type.STRING)
            .column("mail", Type.STRING)
            .column("seen", Type.TIMESTAMP)
            .build();

    private Table people;

    @BeforeEach
    void createTable() {
        people = open().table("people", SCHEMA);
        IntStream.range(0, 1000).forEach(id -> people.put(person(id, "c" + id % 100, "m" + id)));
        db.flush();
        people.createIndex("by_city", "city");
        people.createUniqueIndex("by_mail", "mail");
    }

    private static Row person(int id, String city, String mail) {
        return Row.of(id, city, mail, START.plusSeconds(id));
    }

    private static Query inCity(TableView table, String city) {
        return table.query().where(Expr.column("city").eq(city)).select(Expr.column("id"));
    }

    private List<Object> idsIn(String city) {
        assertThat(inCity(people, city).explainAnalyze().toString()).contains("by index by_city");
        db.verify();
        return Results.column(inCity(people, city));
    }

    @Test
    void putsUpdatesAndDeletionsMoveEntries() {
        people.put(person(1, "x", null));
        people.update(Map.of("city", "x"), 2);
        people.update(Map.of("city", "x"), 2000);
        db.write(new WriteBatch()
                .put(people, person(3, "x", null))
                .delete(people, 3)
                .update(people, Map.of("city", "x"), 4));
        people.delete(101);

        assertThat(idsIn("x")).containsExactly(1, 2, 4, 2000);
        assertThat(idsIn("c1")).hasSize(8).doesNotContain(1, 101);
    }

    @Test
    void rangeDeletionsTakeTheirEntriesAlong() {
        db.write(new WriteBatch().deleteRange(people, RowRange.all().from(100)).put(people, person(700, "c7", "m107")));
        assertThat(idsIn("c7")).containsExactly(7, 700);
        db.compact();
        assertThat(storedEntries()).isEqualTo(3 * 101);

        db.write(new WriteBatch().deleteRange(people, RowRange.all()).put(people, person(7, "c7", "m7")));
        assertThat(idsIn("c7")).containsExactly(7);
    }

    @Test
    void loadReplacesEntriesOrIsRefusedWhole() {
        load(person(2, "x", "m1"), person(1, "x", "m2"), person(5000, "x", null));
        assertThatThrownBy(() -> load(person(3, "x", "new"), person(4, "x", "m9")))
                .isInstanceOf(ConstraintException.class);
        assertThatThrownBy(() -> load(person(3, "x", "new"), person(4, "x", "new")))
                .isInstanceOf(ConstraintException.class);

        assertThat(idsIn("x")).containsExactly(1, 2, 5000);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void loadSeesWhatChangesWhileItMakesItsEntries(boolean dropsIndex) {
        try (RowLoad load = db.load("people", SCHEMA)) {
            load.put(person(1, "x", null));
            store.fs().observe(call -> {
                if (call.is(Operation.CREATE, ".run")) {
                    store.fs().stopObserving();
                    Task.start(
                                    dropsIndex
                                            ? () -> people.dropIndex("by_mail")
                                            : () -> people.put(person(1, "y", "other")))
                            .join();
                }
            });
            load.commit();
        }

        assertThat(idsIn("x")).containsExactly(1);
        people.put(person(2, "y", "other"));
    }

    private void load(Row... rows) {
        try (RowLoad load = db.load("people", SCHEMA)) {
            Stream.of(rows).forEach(load::put);
            load.commit();
        }
    }

    @Test
    void uniqueIndexJudgesABatchByWhatItLeaves() {
        db.write(new WriteBatch().put(people, person(1, "x", "m2")).put(people, person(2, "x", "m1")));
        db.write(new WriteBatch()
                .put(people, person(3, "x", "m4"))
                .put(people, person(3, "x", null))
                .put(people, person(5, "x", null)));

        assertThatThrownBy(() -> db.write(
                        new WriteBatch().put(people, person(6, "x", "a")).update(people, Map.of("mail", "m4"), 7)))
                .isInstanceOfSatisfying(
                        ConstraintException.class,
                        e -> assertThat(e.isDuplicate()).isTrue())
                .hasMessage("the unique index 'by_mail' of table 'people' allows only one row with mail = 'm4'");
        assertThat(idsIn("x")).containsExactly(1, 2, 3, 5);
    }

    @Test
    void uniqueIndexOverDuplicatesLeavesNothing() {
        assertThatThrownBy(() -> people.createUniqueIndex("one_each", "city")).isInstanceOf(ConstraintException.class);

        assertThat(people.indexes()).hasToString("[by_city (city), unique by_mail (mail)]");
        assertThat(db.findKeyspace("one_each")).isNull();
    }

    @Test
    void bothZerosAreOneValue() {
        Table numbers = db.table(
                "numbers",
                Schema.builder().key("id", Type.INT).column("x", Type.DOUBLE).build());
        numbers.createUniqueIndex("by_x", "x");
        numbers.put(Row.of(1, 0.0));

        assertThatThrownBy(() -> numbers.put(Row.of(2, -0.0))).isInstanceOf(ConstraintException.class);
    }

    @Test
    void entriesExpireWithTheirRowsUnderEachRetention() {
        people.setRetention("seen", Duration.ofSeconds(100));
        clock.advance(Duration.ofSeconds(600));
        assertThat(idsIn("c7")).containsExactly(507, 607, 707, 807, 907);
        people.put(person(2000, "x", "m7"));

        people.setRetention("seen", Duration.ofSeconds(1000));
        clock.advance(Duration.ofSeconds(1200));
        assertThat(idsIn("c7")).containsExactly(807, 907);

        people.setRetention("seen", Duration.ofSeconds(900));
        db.compact();
        assertThat(storedEntries()).isEqualTo(3 * 100);

        people.clearRetention();
        clock.advance(Duration.ofDays(1));
        assertThat(idsIn("c7")).containsExactly(907);
    }

    @Test
    void snapshotOlderThanAnIndexDoesWithoutIt() {
        people.dropIndex("by_city");
        try (Snapshot before = db.snapshot()) {
            people.createIndex("by_city", "city");

            assertThat(Results.column(inCity(before.of(people), "c7"))).hasSize(10);
        }
    }

    @Test
    void scanIsKeptWhereTheIndexFindsMuch() {
        Query most = people.query().where(Expr.column("city").gt("c2"));

        assertThat(most.explainAnalyze().toString()).doesNotContain("by index");
    }

    @Test
    void transactionConflictsOnlyOnWhatItsIndexFound() {
        try (Transaction unharmed = db.begin();
                Transaction overtaken = db.begin()) {
            Results.of(inCity(unharmed.of(people), "c7"));
            Results.of(inCity(overtaken.of(people), "c8"));
            people.put(person(5000, "c8", null));

            unharmed.put(people, person(6000, "x", null)).commit();
            assertThatThrownBy(overtaken.put(people, person(7000, "x", null))::commit)
                    .isInstanceOf(ConflictException.class);
        }
    }

    @Test
    void indexIsBuiltWhileWritesGoOn() {
        AtomicBoolean done = new AtomicBoolean();
        AtomicInteger writes = new AtomicInteger();
        Task writer = Task.start(() -> {
            for (Random random = new Random(1); !done.get(); writes.incrementAndGet()) {
                int id = random.nextInt(3000);
                switch (random.nextInt(40)) {
                    case 0 -> people.deleteRange(RowRange.all().from(id).before(id + 9));
                    case 1, 2, 3 -> people.update(Map.of("seen", START), id);
                    default -> people.put(person(id, "c" + random.nextInt(9), null));
                }
            }
        });
        for (int round = 0; (round < 4 || writes.get() < 2000) && !writer.isDone(); round++) {
            people.createIndex("by_both", "seen", "city");
            db.verify();
            people.dropIndex("by_both");
        }
        done.set(true);
        writer.join();
    }

    @Test
    void verifyFindsMissingAndStrayEntries() {
        Keyspace entries = new Keyspace(db.store(), db.store().find("by_mail").id(), "by_mail", Durability.NONE);
        byte[] entry = {1, 'm', '7', 0, 0};
        byte[] stray = {1, 'z', 0, 0};
        entries.put(stray, entries.get(entry));
        assertThatThrownBy(db::verify)
                .isInstanceOf(CorruptionException.class)
                .hasMessageContaining("1001 entries for 1000 rows");
        entries.delete(entry);
        assertThatThrownBy(db::verify)
                .isInstanceOf(CorruptionException.class)
                .hasMessageContaining("lacks the row with mail = 'm7'");

        people.dropIndex("by_mail");
    }

    @Test
    void repairBuildsIndexesFromTheRowsThatItSaves() throws IOException {
        people.put(person(1, "x", "new"));
        db.compact();
        List<String> older = store.fs().list(StoreFixture.FOLDER);
        people.put(person(2, "x", "other"));
        db.flush();
        List<String> lost = new ArrayList<>(store.fs().list(StoreFixture.FOLDER));
        lost.removeAll(older);
        people.put(person(3, "x", "m2"));
        store.close();
        for (String name : lost) {
            store.fs().delete(StoreFixture.FOLDER.resolve(name));
        }
        Path target = MemoryFileSystem.folder("repaired");

        RepairReport report = Colom.repair(
                StoreFixture.FOLDER, target, Internals.optionsOn(store.fs()).build());

        assertThat(report.losses()).extracting(RepairReport.Loss::name).containsOnly("people");
        assertThat(report.damage().getLast()).contains("'by_mail' is no longer unique", "mail = 'm2'");
        try (Colom repaired = Colom.open(target, Internals.optionsOn(store.fs()).build())) {
            repaired.verify();
            assertThat(repaired.table("people").indexes()).hasToString("[by_city (city), by_mail (mail)]");
            assertThat(Results.column(inCity(repaired.table("people"), "x"))).containsExactly(1, 3);
        }
    }

    @Test
    void repairWithoutAManifestSaysThatIndexesAndViewsAreLost() throws IOException {
        people.put(person(1, "x", "new"));
        db.flush();
        store.close();
        store.fs().delete(StoreFixture.FOLDER.resolve("MANIFEST"));

        RepairReport report = Colom.repair(
                StoreFixture.FOLDER,
                MemoryFileSystem.folder("repaired"),
                Internals.optionsOn(store.fs()).build());

        assertThat(report.damage().getLast()).contains("indexes and views, so any that the store had are lost");
    }

    @Test
    void feedShowsRowsAndNoEntries() {
        db.retainChanges(Duration.ofDays(1));
        long start = db.position();
        people.put(person(1, "x", null));
        people.createIndex("by_seen", "seen");

        assertThat(Feeds.after(db, start)).flatMap(Commit::changes).hasToString("[PUT in table 'people']");
    }

    @Test
    void namesAndColumnsAreGuarded() {
        people.createIndex("by_city", "CITY");
        people.renameColumn("city", "town");

        assertThat(people.indexes().getFirst().columns()).containsExactly("town");
        assertThat(db.keyspaces()).containsExactly("default");
        assertThatThrownBy(() -> people.createIndex("by_city", "seen"))
                .hasMessage("there is an index 'by_city' already");
        assertThatThrownBy(() -> people.createIndex("i", "seen", "seen")).hasMessageContaining("different columns");
        assertThatThrownBy(() -> people.dropColumn("town")).hasMessageContaining("index 'by_city'");
        assertThatThrownBy(() -> db.keyspace("by_city")).hasMessageContaining("is an index");
        assertThatThrownBy(() -> people.put(person(1, "x".repeat(70_000), null)))
                .hasMessageContaining("64 KiB");
        db.dropTable("people");
        assertThat(db.findKeyspace("by_city")).isNull();
    }
}
