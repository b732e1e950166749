package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.filesOf;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.keysOf;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.table.Expr;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.InBothFormats;
import io.colom.testkit.store.StoreFixture;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Times to live and retentions, above all what they do to the disk. The model test checks what reads see. */
@HangGuard
class ExpiryTest extends InBothFormats {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final Duration DAY = Duration.ofDays(1);
    private static final byte[] KEY = bytes("k");
    private static final Schema BY_KEY = Schema.builder()
            .key("sensor", Type.STRING)
            .key("time", Type.TIMESTAMP)
            .column("n", Type.INT)
            .build();
    private static final Schema BY_VALUE = Schema.builder()
            .key("id", Type.INT)
            .column("n", Type.INT)
            .column("seen", Type.TIMESTAMP_NANOS)
            .build();

    @Test
    void entryVanishesAtItsVeryMillisecondAndStillHidesWhatWasBefore() {
        open().put(KEY, bytes("for ever"));
        db.compact();
        db.put(KEY, bytes("brief"), MINUTE);
        db.flush();

        clock.advance(MINUTE.minusMillis(1));
        assertThat(get("k")).isEqualTo("brief");
        clock.advance(Duration.ofMillis(1));
        assertThat(get("k")).isNull();
        db.awaitMerges();
        assertThat(get("k")).isNull();
        db.compact();
        assertThat(storedEntries()).isZero();
    }

    @Test
    void keyspaceKeepsItsTimeToLiveAndAWriteMayHaveItsOwn() {
        open().keyspace("default").setTimeToLive(MINUTE);
        open().put(KEY, KEY);
        db.put(bytes("long"), KEY, DAY);
        db.put(bytes("longest"), KEY, Duration.ofSeconds(Long.MAX_VALUE));
        WriteBatch batch = new WriteBatch().put(bytes("batched"), KEY, MINUTE);

        clock.advance(MINUTE);
        db.write(batch);

        assertThat(keysOf(db, KeyRange.all())).containsExactly("batched", "long", "longest");
        assertThatThrownBy(() -> db.put(KEY, KEY, Duration.ZERO)).hasMessageContaining("must be positive");
    }

    @Test
    void eachOperandExpiresByItselfHoweverItWasMerged() {
        open(builder -> builder.mergeOperator("default", MergeOperator.add()))
                .keyspace("default")
                .setTimeToLive(MINUTE);
        db.merge(KEY, number(1));
        clock.advance(MINUTE.dividedBy(2));
        db.merge(KEY, number(10));
        db.compact();

        assertThat(db.get(KEY)).isEqualTo(number(11));
        clock.advance(MINUTE.dividedBy(2));
        assertThat(db.get(KEY)).isEqualTo(number(10));
    }

    @Test
    void whollyExpiredFilesAreDroppedUnread() {
        open().keyspace("default").setTimeToLive(MINUTE);
        Table table = db.table("t", BY_KEY);
        table.setRetention("time", MINUTE);
        for (int run = 0; run < 2; run++) {
            fill(db, "k", 1000, 50);
            IntStream.range(0, 1000).forEach(n -> table.put(Row.of("s" + n, START, n)));
            db.flush();
        }
        clock.advance(MINUTE);
        store.fs().failWhen(call -> call.is(Operation.OPEN, ".run") || call.is(Operation.CREATE, ".run"));

        db.awaitMerges();

        assertThat(filesOf(db)).isZero();
    }

    @Test
    void expiredEntriesLeaveFilesThatAlsoHoldOthers() {
        fill(open(), "lasting", 1000, 20);
        db.put(bytes("outlier"), KEY, DAY.multipliedBy(365));
        IntStream.range(0, 100).forEach(n -> db.put(numbered("brief", n), KEY, MINUTE));
        db.compact();

        clock.advance(Duration.ofHours(2));
        db.awaitMerges();

        assertThat(storedEntries()).isEqualTo(1001);
    }

    @Test
    void idleStoreCleansItsRunsAndItsLogByItself() {
        db = store.open(builder -> builder.formats(FormatPolicy.all(format)).clock(clock));
        db.put(bytes("flushed"), bytes("secret"), MINUTE);
        db.flush();
        db.put(bytes("logged"), bytes("secret"), MINUTE);
        Predicate<String> holdsSecret = content -> content.contains("secret");
        assertThat(store.fs().dump(StoreFixture.FOLDER).values())
                .filteredOn(holdsSecret)
                .hasSizeGreaterThan(1);

        clock.advance(DAY);

        Task.waitUntil(
                () -> store.fs().dump(StoreFixture.FOLDER).values().stream().noneMatch(holdsSecret));
    }

    @Test
    void retentionReachesRowsThatWereThereBefore() {
        Table table = open().table("t", BY_KEY);
        IntStream.range(0, 100).forEach(day -> table.put(Row.of("s", START.minus(DAY.multipliedBy(day)), day)));
        db.compact();

        table.setRetention("time", DAY.multipliedBy(10));

        assertThat(count(table)).isEqualTo(10);
        db.awaitMerges();
        assertThat(storedEntries()).isEqualTo(10);
        assertThat(open().table("t").retention()).isEqualTo(DAY.multipliedBy(10));
    }

    @Test
    void expiredRowsStayAwayWhenTheRetentionIsLifted() {
        Table table = open().table("t", BY_KEY);
        table.setRetention("time", DAY);
        table.put(Row.of("old", START.minus(DAY), 1));
        table.put(Row.of("new", START, 2));

        table.clearRetention();
        clock.advance(DAY);

        assertThat(count(table)).isOne();
        assertThat(table.get("new", START)).isNotNull();
    }

    @Test
    void noRowIsSeenToExpireWhileItsRetentionIsBeingLifted() {
        Table table = open().table("t", BY_KEY);
        table.setRetention("time", DAY);
        table.put(Row.of("old", START.minus(DAY).plus(MINUTE), 1));
        table.put(Row.of("new", START, 2));
        db.compact();
        clock.advance(MINUTE);
        List<Long> counts = new ArrayList<>();
        store.fs().observe(call -> {
            if (call.is(Operation.CREATE, ".run")) {
                clock.advance(DAY);
                counts.add(count(table));
            }
        });

        table.clearRetention();

        assertThat(counts).containsOnly(1L);
        assertThat(count(table)).isOne();
    }

    @Test
    void updateOfTheTimeKeepsARowAlive() {
        Table table = open().table("t", BY_VALUE);
        table.put(Row.of(1, 7, START));
        table.put(Row.of(2, 8, START));
        table.put(Row.of(3, 9, null));
        db.compact();
        Instant later = START.plus(DAY);
        table.update(Map.of("seen", later), 1);
        table.setRetention("seen", DAY);
        table.update(Map.of("seen", later), 2);

        clock.advance(DAY);
        db.awaitMerges();

        assertThat(table.get(1)).isEqualTo(Row.of(1, 7, later));
        assertThat(table.get(2)).isEqualTo(Row.of(2, 8, later));
        clock.advance(DAY);
        assertThat(count(table)).as("the row with no time").isOne();
    }

    @Test
    void misuseOfARetentionIsExplained() {
        Table table = open().table("t", BY_VALUE);
        table.put(Row.of(1, 7, START));
        try (Snapshot _ = db.snapshot()) {
            table.update(Map.of("n", 8), 1);
            assertThatThrownBy(() -> table.setRetention("seen", DAY)).hasMessageContaining("snapshot");
        }
        table.setRetention("seen", DAY);

        assertThatThrownBy(() -> table.setRetention("n", DAY)).hasMessageContaining("needs a timestamp column");
        assertThatThrownBy(() -> table.dropColumn("seen")).hasMessageContaining("retention");
        assertThat(table.get(1)).isEqualTo(Row.of(1, 8, START));
    }

    @Test
    void updatesInABatchKeepARowAlive() {
        Table table = open().table("t", BY_VALUE);
        table.setRetention("seen", MINUTE);
        table.put(Row.of(1, 7, START));

        db.write(new WriteBatch()
                .update(table, Map.of("seen", START.plus(DAY)), 1)
                .update(table, Map.of("n", 8), 1));
        clock.advance(DAY);
        db.compact();

        assertThat(table.get(1)).isEqualTo(Row.of(1, 8, START.plus(DAY)));
    }

    @Test
    void cursorAndQueryReadTheClockOnce() {
        Table table = open().table("t", BY_KEY);
        table.setRetention("time", MINUTE);
        table.put(Row.of("s", START, 1));
        db.put(KEY, KEY, MINUTE);

        try (Cursor cursor = db.cursor(KeyRange.all());
                Result result = table.query().run()) {
            clock.advance(DAY);
            db.compact();

            assertThat(cursor.next()).isTrue();
            assertThat(result.iterator()).toIterable().hasSize(1);
        }
    }

    private static long count(Table table) {
        try (Result result = table.query().select(Expr.countAll()).run()) {
            return (Long) result.iterator().next().get(0);
        }
    }
}
