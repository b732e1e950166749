package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.keysBackwards;
import static io.colom.testkit.store.Data.keysOf;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.range;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.TableView;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.store.InBothFormats;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The classic anomalies, with the other party's writes left in the memtable, flushed, and merged. */
@HangGuard
class TransactionTest extends InBothFormats {
    private static final byte[] A = bytes("a");
    private static final byte[] B = bytes("b");
    private static final byte[] ONE = bytes("1");
    private static final byte[] TWO = bytes("2");
    private static final List<Consumer<Colom>> SETTLINGS = List.of(_ -> {}, Colom::flush, Colom::compact);

    @BeforeEach
    void openStore() {
        open(builder -> builder.mergeOperator("counters", MergeOperator.add()));
    }

    @Test
    void uncommittedAndAbandonedWritesAreSeenByNobodyElse() {
        try (Transaction tx = db.begin()) {
            tx.put(A, ONE);
            assertThat(tx.get(A)).isEqualTo(ONE);
            assertThat(db.get(A)).isNull();
        }
        assertThat(db.get(A)).isNull();
        assertThat(db.stats().openSnapshots()).isZero();
    }

    @Test
    void readsRepeatAndAreNotSkewed() {
        db.write(new WriteBatch().put(A, ONE).put(B, ONE));
        try (Transaction tx = db.begin()) {
            assertThat(tx.get(A)).isEqualTo(ONE);
            db.write(new WriteBatch().put(A, TWO).put(B, TWO));
            db.compact();

            assertThat(contents(tx)).isEqualTo(Map.of("a", "1", "b", "1"));
            tx.commit();
        }
    }

    @Test
    void updateIsNotLost() {
        assertConflict(tx -> tx.get(A), () -> db.put(A, TWO));
        assertConflict(tx -> tx.get(A), () -> db.delete(A));
        assertConflict(tx -> tx.get(A), () -> db.deleteRange(KeyRange.all()));
        assertConflict(
                tx -> tx.of(db.keyspace("counters")).get(A),
                () -> db.keyspace("counters").merge(A, number(1)));
    }

    @Test
    void writeThatHasExpiredSinceStillConflicts() {
        assertConflict(tx -> tx.get(A), () -> {
            db.put(A, ONE, Duration.ofMinutes(1));
            db.flush();
            clock.advance(Duration.ofMinutes(1));
            db.awaitMerges();
        });
    }

    @Test
    void clockIsReadOnceAndMergesKeepWhatWasLiveThen() {
        Table table =
                db.table("aging", Schema.builder().key("time", Type.TIMESTAMP).build());
        table.setRetention("time", Duration.ofMinutes(1));
        table.put(Row.of(START));
        db.put(A, ONE, Duration.ofMinutes(1));
        try (Transaction tx = db.begin()) {
            clock.advance(Duration.ofHours(1));
            db.compact();
            db.awaitMerges();

            assertThat(db.get(A)).isNull();
            assertThat(tx.get(A)).isEqualTo(ONE);
            assertThat(contents(tx)).containsOnlyKeys("a");
            assertThat(tx.of(table).get(START)).isNotNull();
            assertThat(Results.of(tx.of(table).query())).hasSize(1);
        }
        db.awaitMerges();
        assertThat(storedEntries()).isZero();
    }

    @Test
    void writeSkewIsRefused() {
        db.write(new WriteBatch().put(A, ONE).put(B, ONE));
        try (Transaction first = db.begin();
                Transaction second = db.begin()) {
            assertThat(first.getAll(List.of(A, B))).doesNotContainNull();
            assertThat(second.getAll(List.of(A, B))).doesNotContainNull();
            first.delete(A).commit();

            assertThatThrownBy(second.delete(B)::commit)
                    .isInstanceOf(ConflictException.class)
                    .hasMessageContaining("\"a\"");
        }
        assertThat(keysOf(db, KeyRange.all())).containsExactly("b");
    }

    @Test
    void phantomsAreRefused() {
        KeyRange rooms = KeyRange.prefix(bytes("room/"));
        assertConflict(tx -> keysOf(tx, rooms), () -> db.put(bytes("room/7"), ONE));
        assertConflict(tx -> keysBackwards(tx, rooms), () -> db.deleteRange(range("room/5", "room/8")));
        assertConflict(tx -> tx.get(bytes("absent")), () -> {
            try (BulkLoad load = db.load()) {
                load.put(bytes("absent"), ONE);
                load.commit();
            }
        });
        Table table = db.table("t", Schema.builder().key("id", Type.INT).build());
        assertConflict(tx -> Results.of(tx.of(table).query()), () -> table.put(Row.of(1)));
    }

    @Test
    void readOnlyTransactionSeesNoStateThatNoOrderGives() {
        db.write(new WriteBatch().put(A, ONE).put(B, ONE));
        try (Transaction withdrawal = db.begin()) {
            withdrawal.getAll(List.of(A, B));
            db.put(B, TWO);
            try (Transaction report = db.begin()) {
                assertThat(contents(report)).isEqualTo(Map.of("a", "1", "b", "2"));
                report.commit();
            }
            assertThatThrownBy(withdrawal.put(A, TWO)::commit).isInstanceOf(ConflictException.class);
        }
    }

    @Test
    void blindWritesAndKeysBeyondACursorDoNotConflict() {
        Keyspace counters = db.keyspace("counters");
        db.put(A, ONE);
        try (Transaction tx = db.begin();
                Cursor head = tx.cursor(KeyRange.all())) {
            assertThat(head.first()).isTrue();
            tx.delete(head.key()).put(bytes("blind"), ONE).merge(counters, A, number(1));
            db.write(new WriteBatch().put(B, TWO).put(bytes("blind"), TWO).merge(counters, A, number(10)));

            tx.commit();
        }
        assertThat(contents(db)).isEqualTo(Map.of("b", "2", "blind", "1"));
        assertThat(counters.get(A)).isEqualTo(number(11));
    }

    @Test
    void ownRowsAreSeenByGetCursorAndQuery() {
        Table table = db.table(
                "t",
                Schema.builder()
                        .key("id", Type.INT)
                        .column("n", Type.INT)
                        .column("at", Type.TIMESTAMP)
                        .build());
        IntStream.range(0, 4).forEach(id -> table.put(Row.of(id, 0, null)));
        try (Transaction tx = db.begin()) {
            tx.deleteRange(table, RowRange.all().before(2))
                    .update(table, Map.of("at", START), 2)
                    .update(table, Map.of("n", 1), 1)
                    .delete(table, 3);
            TableView view = tx.of(table);

            assertThat(view.get(2)).isEqualTo(Row.of(2, 0, START));
            try (RowCursor cursor = view.cursor(RowRange.all())) {
                assertThat(Stream.generate(cursor::previous)
                                .takeWhile(found -> found)
                                .map(_ -> cursor.row()))
                        .containsExactly(Row.of(2, 0, START), Row.of(1, 1, null));
            }
            assertThat(Results.of(view.query())).containsExactly(Row.of(1, 1, null), Row.of(2, 0, START));
            tx.commit();
        }
        assertThat(table.get(1)).isEqualTo(Row.of(1, 1, null));
    }

    @Test
    void endedTransactionAndForeignHandlesAreRefused() {
        try (StoreFixture elsewhere = new StoreFixture();
                Transaction tx = db.begin()) {
            Keyspace foreign = elsewhere.open().keyspace("k");
            assertThatThrownBy(() -> tx.put(foreign, A, ONE)).hasMessageContaining("another store");
            assertThatThrownBy(() -> tx.of(foreign)).hasMessageContaining("another store");

            tx.put(A, ONE).commit();

            assertThatThrownBy(tx::commit).hasMessageContaining("has ended");
            assertThatThrownBy(() -> tx.get(A)).hasMessageContaining("has ended");
            assertThatThrownBy(() -> tx.put(A, TWO)).hasMessageContaining("has ended");
        }
    }

    @Test
    void computeThatThrowsChangesNothing() {
        db.put(A, ONE);

        assertThatThrownBy(() -> db.compute(A, _ -> {
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);
        assertThat(db.get(A)).isEqualTo(ONE);
    }

    @Test
    void racingTransfersAndComputesLoseNothing() {
        db = store.open(builder -> builder.formats(FormatPolicy.all(format)).memtableBytes(16 << 10));
        Keyspace savings = db.keyspace("savings");

        Task.startEach(4, thread -> {
                    Random random = new Random(thread);
                    for (int i = 0; i < 500; i++) {
                        while (!tryTransfer(
                                savings, numbered("k", random.nextInt(3)), numbered("k", random.nextInt(3)))) {
                            Thread.yield();
                        }
                        db.compute(A, count -> bytes(String.valueOf(amount(count) + 1)));
                    }
                })
                .forEach(Task::join);

        assertThat(contents(savings).values().stream()
                        .mapToInt(Integer::parseInt)
                        .sum())
                .isEqualTo(2000);
        assertThat(get("a")).isEqualTo("2000");
        assertThat(contents(db).values().stream().mapToInt(Integer::parseInt).sum())
                .isZero();
    }

    private boolean tryTransfer(Keyspace savings, byte[] from, byte[] to) {
        try (Transaction tx = db.begin()) {
            tx.put(from, bytes(String.valueOf(amount(tx.get(from)) - 1)));
            tx.put(savings, to, bytes(String.valueOf(amount(tx.of(savings).get(to)) + 1)));
            tx.commit();
            return true;
        } catch (ConflictException e) {
            return false;
        }
    }

    private static int amount(byte[] digits) {
        return digits == null ? 0 : Integer.parseInt(text(digits));
    }

    private void assertConflict(Consumer<Transaction> read, Runnable otherWrite) {
        for (Consumer<Colom> settle : SETTLINGS) {
            try (Transaction tx = db.begin()) {
                read.accept(tx);
                tx.put(bytes("outcome"), ONE);
                otherWrite.run();
                settle.accept(db);

                assertThatThrownBy(tx::commit).isInstanceOf(ConflictException.class);
                assertThat(get("outcome")).isNull();
            }
        }
    }
}
