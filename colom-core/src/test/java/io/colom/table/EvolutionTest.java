package io.colom.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.WriteBatch;
import io.colom.testkit.Task;
import io.colom.testkit.store.InBothFormats;
import io.colom.testkit.store.Rows;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Code that was written for a table's old schema goes on working, and harms no new column. */
class EvolutionTest extends InBothFormats {
    private static final Schema OLD = Schema.builder()
            .column("name", Type.STRING)
            .notNull("name")
            .key("id", Type.INT)
            .column("seen", Type.TIMESTAMP)
            .build();

    private Table before;

    @BeforeEach
    void addColumn() {
        before = open().table("t", OLD);
        db.table("t").addColumn("note", Type.STRING);
        IntStream.range(1, 5).forEach(id -> before.put(Row.of("old", id, START, "kept")));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void rowsOfTheOldSchemaLeaveTheNewColumnAsItIs(boolean hasRetention) {
        if (hasRetention) {
            before.setRetention("seen", Duration.ofDays(1));
        }
        Table after = db.table("t", OLD);

        before.put(Row.of("new", 1, null));
        db.write(new WriteBatch().put(after, Row.of("new", 2, null)));
        db.transact(transaction -> transaction.put(after, Row.of("new", 3, null)));
        try (RowLoad load = db.load("t", OLD)) {
            load.put(Row.of("new", 4, null));
            load.put(Row.of("new", 5, null));
            load.commit();
        }
        after.put(Row.of("new", 6, null));

        assertThat(Rows.of(after))
                .isEqualTo(IntStream.range(1, 7)
                        .mapToObj(id -> Row.of("new", id, null, id < 5 ? "kept" : null))
                        .toList());
    }

    @Test
    void loadKeepsWhatIsWrittenToAddedColumnsBeforeItsCommit() {
        try (RowLoad older = db.load("t", OLD);
                RowLoad current = db.load("t", before.schema())) {
            older.put(Row.of("new", 1, null));
            current.put(Row.of("new", 2, null, null));
            before.update(Map.of("note", "changed"), 1);
            before.addColumn("more", Type.INT);
            before.update(Map.of("more", 7), 2);
            older.commit();
            current.commit();
        }

        assertThat(Rows.of(before))
                .startsWith(Row.of("new", 1, null, "changed", null), Row.of("new", 2, null, null, 7));
    }

    @Test
    void loadsOfTheOldSchemaLoseNoUpdateThatRacesWithTheirCommits() {
        before.addColumn("count", Type.INT);
        before.update(Map.of("count", 0), 1);
        Task loads = Task.start(() -> {
            for (int i = 0; i < 5; i++) {
                try (RowLoad load = db.load("t", OLD)) {
                    load.put(Row.of("new", 1, null));
                    load.commit();
                }
            }
            before.put(Row.of("done", 9, null));
        });
        for (int count = 0; count < 100_000 && before.get(9) == null; count++) {
            assertThat(before.get(1).get("count")).isEqualTo(count);
            before.update(Map.of("count", count + 1), 1);
        }
        loads.join();
    }

    @Test
    void otherSchemasAndRowsAreStillRefused() {
        Schema neverWas = Schema.builder()
                .column("name", Type.STRING)
                .notNull("name")
                .key("id", Type.INT)
                .build();

        assertThatThrownBy(() -> db.table("t", neverWas)).hasMessageContaining("has the schema");
        assertThatThrownBy(() -> db.table("t").put(Row.of("new", 1, null)))
                .hasMessageContaining("cannot have 3 values");
        before.dropColumn("seen");
        before.addColumn("more", Type.INT);
        assertThatThrownBy(() -> before.put(Row.of("new", 1, null))).hasMessageContaining("cannot have 3 values");
    }

    @Test
    void noWriteLeavesNullInAColumnThatRefusesIt() {
        before.update(Map.of("note", "changed"), 1);

        for (Runnable write : List.<Runnable>of(
                () -> before.put(Row.of(null, 1, null, null)),
                () -> before.put(Row.of(null, 1, null)),
                () -> before.update(Map.of("note", "alone"), 9),
                () -> db.write(new WriteBatch().delete(before, 1).update(before, Map.of("note", "alone"), 1)))) {
            assertThatThrownBy(write::run)
                    .isInstanceOf(ConstraintException.class)
                    .hasMessageContaining("'name' is NOT NULL");
        }
        assertThat(store.reopen().table("t").get(1)).isEqualTo(Row.of("old", 1, START, "changed"));
    }

    @Test
    void keyspaceIsFoundWithoutBeingCreated() {
        assertThat(db.findKeyspace("k")).isNull();
        assertThat(db.keyspaces()).containsExactly("default");
        assertThat(db.keyspace("k")).isEqualTo(db.findKeyspace("k"));
    }
}
