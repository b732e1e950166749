package io.colom.table;

import static io.colom.table.Expr.column;
import static io.colom.table.Expr.countAll;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.colom.Colom;
import io.colom.Internals;
import io.colom.Options;
import io.colom.Resources;
import io.colom.Snapshot;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.Task;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a running query holds, and how it ends. */
class ResultTest {
    private static final int ROWS = 30_000;
    private static final Expr SERIAL = column("serial");

    private final Resources resources = Resources.of(8 << 20, 1);
    private final StoreFixture store = new StoreFixture();
    private Colom db;
    private Table table;
    private long idleBytes;

    private void fill() {
        db = store.open(options -> options.resources(resources).queryThreads(3));
        Reading.load(db, 1, ROWS, new Random(1));
        db.awaitMerges();
        table = Reading.table(db);
        idleBytes = Internals.reservedBytes(resources);
    }

    @AfterEach
    void close() {
        store.close();
        assertThat(Internals.reservedBytes(resources)).isZero();
    }

    @Test
    void keepsItsViewAndFreesItAtTheEnd() throws IOException {
        fill();
        Iterator<Row> rows = table.query().orderBy(SERIAL.desc()).run().iterator();
        table.deleteRange(RowRange.all());
        table.dropColumn("temp");
        db.compact();

        assertThat(rows.next().get("serial")).isEqualTo(ROWS - 1L);
        assertThat(Internals.reservedBytes(resources)).isGreaterThan(40L * ROWS);
        assertThat(store.fs().list(StoreFixture.FOLDER)).anyMatch(name -> name.endsWith(".run"));
        assertThat(rows).toIterable().hasSize(ROWS - 1);
        db.awaitMerges();
        assertThat(Internals.reservedBytes(resources)).isLessThan(40L * ROWS);
        assertThat(store.fs().list(StoreFixture.FOLDER)).noneMatch(name -> name.endsWith(".run"));
    }

    @Test
    void closingFromAnotherThreadCancelsIt() {
        fill();
        Expr slow = IntStream.range(0, 20_000)
                .mapToObj(i -> SERIAL.plus(i).cast(Type.STRING).eq("none"))
                .reduce(Expr::or)
                .orElseThrow();
        for (Query query : List.of(table.query(), table.query().select(countAll()))) {
            Result result = query.where(slow).run();
            Iterator<Row> rows = result.iterator();
            AtomicInteger begun = new AtomicInteger();
            Task reader = Task.startVirtual(() -> {
                begun.incrementAndGet();
                assertThatIllegalStateException().isThrownBy(rows::hasNext).withMessage("the result is closed");
            });
            Task.waitUntil(() -> begun.get() > 0);

            result.close();
            assertThat(Internals.reservedBytes(resources)).isEqualTo(idleBytes);
            reader.join();
        }
    }

    @Test
    void closingTheStoreEndsQueriesOnAllThreads() {
        fill();
        Result abandoned = table.query().orderBy(SERIAL.desc()).limit(10_000).run();
        Iterator<Row> rows = abandoned.iterator();
        rows.next();
        AtomicInteger runs = new AtomicInteger();
        List<Task> readers = Task.startEach(
                2,
                index -> assertThatIllegalStateException()
                        .isThrownBy(() -> {
                            Query query =
                                    index == 0 ? table.query() : table.query().select(SERIAL.sum());
                            while (query.explainAnalyze().rows() == (index == 0 ? ROWS : 1)) {
                                runs.incrementAndGet();
                            }
                        })
                        .withMessageContaining("is closed"));
        Task.waitUntil(() -> runs.get() > 10);

        store.release().close();
        readers.forEach(Task::join);
        assertThat(Internals.reservedBytes(resources)).isZero();
        assertThatIllegalStateException().isThrownBy(rows::next).withMessageContaining("store");
    }

    @Test
    void misuseIsRefused() {
        fill();
        Snapshot snapshot = db.snapshot();
        Query past = snapshot.of(table).query();
        try (Result result = past.run()) {
            snapshot.close();

            assertThat(result.iterator()).toIterable().hasSize(ROWS);
            assertThatIllegalStateException().isThrownBy(result::iterator).withMessageContaining("only once");
        }
        assertThatIllegalStateException().isThrownBy(past::run).withMessage("the snapshot is closed");
        assertThatIllegalArgumentException().isThrownBy(() -> past.limit(-1));
        assertThatIllegalArgumentException().isThrownBy(past::select);
        assertThatIllegalArgumentException().isThrownBy(() -> Expr.literal(new Object()));
        assertThatIllegalArgumentException().isThrownBy(() -> Options.builder().queryThreads(0));
    }

    @Test
    void aFailureNeverPassesForTheEnd() {
        fill();
        Query failing = table.query().select(SERIAL.plus(Long.MAX_VALUE - 25_000));
        Iterator<Row> rows = failing.run().iterator();

        assertThatIllegalArgumentException().isThrownBy(() -> rows.forEachRemaining(_ -> {}));
        assertThatIllegalArgumentException().isThrownBy(rows::hasNext);
        assertThat(Results.of(failing.limit(20_000))).hasSize(20_000);
    }

    @Test
    void anInterruptChangesNothing() {
        fill();
        Thread.currentThread().interrupt();
        try {
            assertThat(Results.of(table.query())).hasSize(ROWS);
            assertThat(Results.column(table.query().select(SERIAL.countDistinct())))
                    .containsExactly((long) ROWS);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void whatDoesNotFitTheBudgetSpillsAndIsFreed() {
        fill();
        Expr[] wide = IntStream.range(0, 40)
                .mapToObj(i -> SERIAL.times(1L << 40).plus(i))
                .toArray(Expr[]::new);
        Query rows = table.query().select(wide);
        Query sorted = rows.orderBy(Stream.of(wide).map(Expr::desc).toArray(Order[]::new));

        for (Query query : List.of(rows.distinct(), sorted)) {
            assertThat(query.explainAnalyze().plan()).contains("spilled");
            assertThat(new HashSet<>(Results.of(query))).hasSize(ROWS).isEqualTo(new HashSet<>(Results.of(rows)));
            assertThat(Internals.reservedBytes(resources)).isEqualTo(idleBytes);
        }
        assertThat(Results.of(rows.orderBy(SERIAL.desc()).limit(100))).hasSize(100);
    }

    @Test
    void aSmallHeapNeverRunsOut(@TempDir Path folder) throws IOException {
        Process child = ChildJvm.start(List.of(
                "-Xmx48m", "-cp", System.getProperty("java.class.path"), Child.class.getName(), folder.toString()));

        assertThat(ChildJvm.output(child).lines()).containsExactly("300000", "300000", "300000", "1", "10");
    }

    static final class Child {
        private Child() {}

        public static void main(String[] args) {
            try (Colom db = Colom.open(
                    Path.of(args[0]), Options.builder().queryThreads(4).build())) {
                Random random = new Random(1);
                try (RowLoad load = db.load("readings", Reading.SCHEMA)) {
                    IntStream.range(0, 300_000)
                            .forEach(i -> load.put(Reading.random(0, i, random).row()));
                    load.commit();
                }
                Query all = Reading.table(db).query();
                Query sorted = all.orderBy(column("price").asc());
                Query counted = all.select(column("time").cast(Type.STRING).countDistinct());
                for (Query query : List.of(all, all.distinct(), sorted, counted, sorted.limit(10))) {
                    System.out.println(query.explainAnalyze().rows());
                }
            }
        }
    }
}
