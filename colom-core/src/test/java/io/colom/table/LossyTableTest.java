package io.colom.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Snapshot;
import io.colom.Transaction;
import io.colom.WriteBatch;
import io.colom.testkit.HangGuard;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.Rows;
import io.colom.testkit.store.StoreFixture;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lossy columns under a disk budget, and excerpts of them. */
@HangGuard
class LossyTableTest {
    private static final double ANY = Double.POSITIVE_INFINITY;
    private static final int SECTION = 4096;
    private static final Expr TEMP = Expr.column("temp");

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    @AutoClose
    private final StoreFixture other = new StoreFixture();

    private static Schema schema(double maxError) {
        Schema.Builder schema =
                Schema.builder().key("id", Type.INT).column("temp", Type.DOUBLE).column("tag", Type.INT);
        return (maxError == 0 ? schema : schema.lossy("temp", maxError)).build();
    }

    private static double temp(int id) {
        return 20 + 8 * Math.sin(id / 300.0) + new SplittableRandom(id).nextGaussian();
    }

    private static Row row(int id) {
        return Row.of(id, temp(id), id / 1000);
    }

    private Table open(double maxError) {
        return store.openWithoutThreads(options -> options).table("t", schema(maxError));
    }

    private Table loaded(double maxError, int rows) {
        Table table = open(maxError);
        load(table, 0, rows);
        return table;
    }

    private void load(Table table, int from, int to) {
        try (RowLoad load = store.db().load("t", table.schema())) {
            IntStream.range(from, to).forEach(id -> load.put(row(id)));
            load.commit();
        }
    }

    /** The greatest error among rows, whose other columns must be exact. */
    private static double worst(List<Row> rows) {
        assertThat(rows).isNotEmpty().allMatch(row -> row.get(2).equals((int) row.get(0) / 1000));
        return rows.stream()
                .mapToDouble(row -> Math.abs((double) row.get(1) - temp((int) row.get(0))))
                .max()
                .orElseThrow();
    }

    private static List<Row> between(Table table, int from, int to) {
        return Results.of(table.query().where(Expr.column("id").between(from, to - 1)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void rowsStayExactUntilTheBudgetIsNearAndThenStayWithinIt(boolean hasThreads) {
        Colom db = hasThreads
                ? store.open(options -> options.formats(FormatPolicy.all(Format.SSTABLE)))
                : store.openWithoutThreads(options -> options);
        Table table = db.table("t", schema(0.5));
        table.setDiskBudget(100_000);

        for (int id = 0; id < 80_000; id++) {
            table.put(row(id));
            if (id == 5000) {
                db.flush();
                db.awaitMerges();
                assertThat(worst(Rows.of(table))).isZero();
            } else if (id % 500 == 0) {
                assertThat(table.diskBytes()).isLessThanOrEqualTo(100_000);
            }
        }

        table = store.reopen().table("t", schema(0.5));
        assertThat(table.diskBudget()).isEqualTo(100_000);
        assertThat(table.diskBytes()).isBetween(60_000L, 100_000L);
        assertThat(Rows.of(table)).hasSize(80_000);
        assertThat(worst(Rows.of(table)))
                .isPositive()
                .isLessThanOrEqualTo(store.db().columnStats(table).get(1).errorBound())
                .isLessThanOrEqualTo(0.5);
    }

    @Test
    void sensorsThatShareSectionsDoNotUseUpTheErrorByBeingMerged() {
        Schema schema = Schema.builder()
                .key("sensor", Type.INT)
                .key("time", Type.INT)
                .column("temp", Type.DOUBLE)
                .lossy("temp", 0.5)
                .build();
        Table table = store.openWithoutThreads(options -> options).table("t", schema);
        table.setDiskBudget(40_000);

        for (int i = 0; i < 40_000; i++) {
            table.put(Row.of(i % 16, i / 16, 20 + 6 * Math.sin(i / 4000.0) + temp(i) / 500));
            if (i % 4000 == 0) {
                store.db().compact();
            }
        }

        assertThat(table.diskBytes()).isLessThanOrEqualTo(40_000);
    }

    @Test
    void nothingIsLostWithoutABudget() {
        Table table = loaded(ANY, 10_000);
        store.db().compact();

        assertThat(worst(Rows.of(table))).isZero();
    }

    @Test
    void wholeSectionsGiveExactAggregatesAlsoAfterMerges() {
        Table table = loaded(ANY, 5 * SECTION);
        table.setDiskBudget(3000);
        table.clearDiskBudget();
        IntStream.range(-100, 0).forEach(id -> table.put(row(id)));
        IntStream.range(5 * SECTION, 6 * SECTION).forEach(id -> table.put(row(id)));
        store.db().compact();

        DoubleSummaryStatistics truth = IntStream.range(-100, 6 * SECTION)
                .mapToDouble(LossyTableTest::temp)
                .summaryStatistics();
        Row all = Results.of(table.query().select(TEMP.sum(), TEMP.sum().errorBound(), TEMP.min(), TEMP.max()))
                .getFirst();
        assertThat(worst(between(table, 0, SECTION))).isGreaterThan(1);
        assertThat((double) all.get(0)).isCloseTo(truth.getSum(), within(1e-6));
        assertThat(Results.values(all).subList(1, 4)).containsExactly(0.0, truth.getMin(), truth.getMax());
        assertThat(store.db().columnStats(table).get(1).bytes())
                .as("the coarse sections have not grown")
                .isLessThan(3000 + 9 * (SECTION + 100));
    }

    @Test
    void leastRecentlyQueriedSectionsGoFirst() {
        Table table = loaded(ANY, 16 * SECTION);
        assertThat(between(table, 0, SECTION)).hasSize(SECTION);
        assertThat(table.get(5 * SECTION)).isNotNull();

        table.setDiskBudget(table.diskBytes() / 2);

        List<Row> rows = Rows.of(table);
        assertThat(IntStream.range(0, 16)
                        .filter(section -> worst(rows.subList(section * SECTION, (section + 1) * SECTION)) == 0))
                .containsExactly(0, 5);
    }

    @Test
    void olderRowsAreCoarserThanNewerOnes() {
        Table table = open(ANY);
        table.setDiskBudget(100_000);
        IntStream.range(0, 80_000).forEach(id -> table.put(row(id)));
        store.db().flush();

        assertThat(worst(between(table, 0, 4000))).isGreaterThan(10 * worst(between(table, 70_000, 74_000)));
    }

    @Test
    void snapshotsTransactionsAndCursorsKeepTheirAnswers() {
        Table table = loaded(ANY, 3 * SECTION);
        table.put(row(-1));
        List<Row> exact = Rows.of(table);

        try (Snapshot first = store.db().snapshot();
                Transaction transaction = store.db().begin();
                RowCursor cursor = table.cursor(RowRange.all())) {
            table.setDiskBudget(30_000);
            table.put(row(-2));
            List<Row> coarse = Rows.of(table);
            try (Snapshot second = store.db().snapshot()) {
                table.setDiskBudget(5000);
                store.db().compact();

                assertThat(Results.of(second.of(table).query())).isEqualTo(coarse);
                assertThat(worst(Rows.of(table))).isGreaterThan(worst(coarse));
            }
            assertThat(worst(coarse)).isPositive();
            assertThat(Results.of(first.of(table).query())).isEqualTo(exact);
            assertThat(first.of(table).get(7)).isEqualTo(row(7));
            assertThat(transaction.of(table).get(7)).isEqualTo(row(7));
            assertThat(cursor.seek(7) ? cursor.row() : null).isEqualTo(row(7));
            transaction.put(table, row(8));
            transaction.commit();
        }
        assertThat(table.get(8)).isEqualTo(row(8));
    }

    @Test
    void snapshotThatOutlivesARecodingDoesNotKeepWritersFromMemory() {
        Colom db = store.open(options -> options.memoryBudget(8 << 20));
        Table table = db.table("t", schema(ANY));
        load(table, 0, 4 * SECTION);
        List<Snapshot> snapshots = IntStream.range(0, 5)
                .mapToObj(round -> {
                    db.put(new byte[] {(byte) round}, new byte[1 << 20]);
                    Snapshot snapshot = db.snapshot();
                    load(table, (round + 4) * SECTION, (round + 5) * SECTION);
                    table.setDiskBudget(60_000 - 9000L * round);
                    db.put(new byte[] {(byte) round}, new byte[1 << 20]);
                    db.flush();
                    return snapshot;
                })
                .toList();

        assertThat(snapshots.getFirst().of(table).get(7)).isEqualTo(row(7));
        snapshots.forEach(Snapshot::close);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01})
    void fullTableRefusesWritesAndTakesThemAgainAfterDeletions(double maxError) {
        Table table = open(maxError);
        table.setDiskBudget(30_000);
        AtomicInteger taken = new AtomicInteger();

        assertThatThrownBy(() -> IntStream.range(0, 100_000).forEach(id -> {
                    table.put(row(id));
                    taken.incrementAndGet();
                }))
                .isInstanceOf(ColomException.class)
                .hasMessageContaining("table 't' cannot take this write within its disk budget of 30000 bytes");

        store.db().put(new byte[1], new byte[1]);
        store.db().flush();
        assertThat(table.diskBytes()).isBetween(27_000L, 30_000L);
        assertThat(taken.get()).isGreaterThan(maxError == 0 ? 3000 : 20_000);
        assertThat(Rows.of(table)).hasSize(taken.get());
        assertThat(worst(Rows.of(table))).isLessThanOrEqualTo(maxError);
        table.deleteRange(RowRange.all().before(taken.get() / 2));
        table.put(row(taken.get()));
        assertThat(table.get(taken.get())).isEqualTo(row(taken.get()));
    }

    @Test
    void batchOrLoadThatCannotFitChangesNothingAndOneThatCanIsTaken() {
        Table table = loaded(0.5, 1000);
        table.setDiskBudget(20_000);
        WriteBatch batch = new WriteBatch();
        IntStream.range(1000, 60_000).forEach(id -> batch.put(table, row(id)));

        assertThatThrownBy(() -> store.db().write(batch)).hasMessageContaining("cannot take this write");
        assertThatThrownBy(() -> load(table, 1000, 60_000)).hasMessageContaining("cannot take this load");
        assertThat(Rows.of(table)).hasSize(1000);
        assertThat(worst(Rows.of(table))).isZero();

        load(table, 1000, 10_000);
        assertThat(table.diskBytes()).isLessThanOrEqualTo(20_000);
        batch.clear();
        IntStream.range(10_000, 20_000).forEach(id -> batch.put(table, row(id)));
        store.db().write(batch);
        Table reopened = store.reopen().table("t");
        assertThat(reopened.diskBytes()).isLessThanOrEqualTo(20_000);
        assertThat(Rows.of(reopened)).hasSize(20_000);
    }

    @Test
    void overwrittenRowsMakeRoomBeforeAnyPrecisionIsLost() {
        Table table = open(ANY);
        table.setDiskBudget(100_000);

        IntStream.range(0, 60_000).forEach(i -> table.put(row(i * 7 % 6000)));

        assertThat(worst(Rows.of(table))).isZero();
    }

    @Test
    void updateOfAnotherColumnKeepsTheValueAndItsBound() {
        Table table = loaded(0.5, SECTION);
        table.setDiskBudget(2000);
        table.clearDiskBudget();
        Query query = table.query().where(Expr.column("id").in(5, 6)).select(TEMP, TEMP.errorBound());
        Row before = Results.of(query).getFirst();

        table.update(Map.of("tag", 9), 5);
        table.update(Map.of("temp", 1.25), 6);

        assertThat((double) before.get(1)).isBetween(0.49, 0.5);
        assertThat(Results.of(query)).containsExactly(before, Row.of(1.25, 0.0));
        store.db().compact();
        assertThat(Results.of(query)).containsExactly(before, Row.of(1.25, 0.0));
    }

    @Test
    void columnOfAnOldTableCanBeMadeLossyButNotTighterThanItIs() {
        Table table = store.openWithoutThreads(options -> options.formats(FormatPolicy.all(Format.SSTABLE)))
                .table("t", schema(0));
        load(table, 0, 10_000);
        table.update(Map.of("tag", 0), 3);
        table.setMaxError("temp", 2);
        table.setMaxError("temp", 0.25);
        table.setDiskBudget(9000);

        assertThat(table.schema()).isEqualTo(schema(0.25));
        assertThat(table.diskBytes()).isLessThanOrEqualTo(9000);
        assertThat(worst(Rows.of(table))).isBetween(0.1, 0.25);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> table.setMaxError("temp", 0.1))
                .withMessageContaining("may be off by 0.2");
    }

    @Test
    void targetOfTheApplicationChoosesTheCodecAndMayThrow() {
        Table table = loaded(ANY, 2 * SECTION);
        table.setLossTarget("temp", LossTarget.SUMS);
        table.setLossTarget(
                "temp",
                LossTarget.of((_, after) -> IntStream.range(1, after.length)
                        .filter(i -> after[i] == after[i - 1])
                        .count()));
        table.setDiskBudget(3000);
        assertThat(store.db().columnStats(table).get(1).rowsByEncoding().keySet())
                .isSubsetOf("lossy fourier", "lossy linear");

        table.setLossTarget("temp", LossTarget.sameLabels(_ -> {
            throw new IllegalStateException("no model");
        }));
        table.setDiskBudget(1500);

        assertThat(table.diskBytes()).isLessThanOrEqualTo(1500);
        assertThat(store.db().stats().lastBackgroundError()).contains("no model");
        assertThat(store.reopen().table("t").lossTarget("temp")).isEqualTo(LossTarget.SUMS);
    }

    @Test
    void whatCannotBeLossyIsRefused() {
        Table table = open(1);
        table.addColumn("more", Type.DOUBLE);
        table.createIndex("by_more", "more");

        assertThat(List.<Runnable>of(
                        () -> Schema.builder().column("a", Type.DOUBLE).lossy("a", Double.NaN),
                        () -> Schema.builder().column("a", Type.DOUBLE).lossy("a", 0),
                        () -> Schema.builder().key("a", Type.INT).lossy("a", 1),
                        () -> table.setMaxError("tag", 1),
                        () -> table.setMaxError("more", 1),
                        () -> table.createIndex("by_temp", "temp"),
                        () -> table.setLossTarget("more", LossTarget.SUMS),
                        () -> table.setDiskBudget(0),
                        () -> table.query()
                                .select(Expr.column("more").errorBound())
                                .run(),
                        () -> store.db().table("t", schema(0))))
                .allSatisfy(call -> assertThatIllegalArgumentException().isThrownBy(call::run));
        assertThat(table.indexes()).hasSize(1);
    }

    private static byte[] excerpt(Table table, RowRange range, long maxBytes) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Excerpts.write(table, range, maxBytes, out);
        return out.toByteArray();
    }

    private long receive(String table, byte[] excerpt) {
        return Excerpts.load(other.db(), table, new ByteArrayInputStream(excerpt));
    }

    @Test
    void excerptFitsItsSizeAndArrivesWithItsBoundsAndSums() {
        Table table = loaded(0.5, 30_000);
        Colom far = other.openWithoutThreads(options -> options);

        byte[] exact = excerpt(table, RowRange.all().before(1000), 20_000);
        byte[] coarse = excerpt(table, RowRange.all().from(1000), 25_000);

        assertThat(coarse.length).isBetween(21_000, 25_000);
        assertThat(receive("t", exact) + receive("t", coarse)).isEqualTo(30_000);
        assertThat(receive("t", excerpt(table, RowRange.all().before(0), 100))).isZero();
        Table copy = far.table("t", schema(0.5));
        assertThat(worst(Rows.of(table))).isZero();
        assertThat(worst(between(copy, 0, 1000))).isZero();
        assertThat(worst(Rows.of(copy)))
                .isPositive()
                .isLessThanOrEqualTo(far.columnStats(copy).get(1).errorBound())
                .isLessThanOrEqualTo(0.5);
        assertThat(far.columnStats(copy).get(1).bytes()).isLessThan(exact.length + coarse.length);
        assertThat((double) Results.column(copy.query().select(TEMP.sum())).getFirst())
                .isCloseTo(
                        IntStream.range(0, 30_000)
                                .mapToDouble(LossyTableTest::temp)
                                .sum(),
                        within(1e-6));
        assertThatThrownBy(() -> excerpt(table, RowRange.all(), 2000))
                .isInstanceOf(ColomException.class)
                .hasMessageContaining("do not fit in 2000 bytes");
    }

    @Test
    void excerptFindsColumnsByNameAndIsRefusedWholeIfItIsDamagedOrDoesNotFit() {
        byte[] sound = excerpt(loaded(0.5, 3000), RowRange.all(), 2500);
        Colom far = other.openWithoutThreads(options -> options);
        far.table("tight", schema(0.01));
        far.table("narrow", Schema.builder().key("id", Type.INT).build());
        Table wide = far.table(
                "wide",
                Schema.builder()
                        .column("tag", Type.INT)
                        .column("note", Type.STRING)
                        .column("TEMP", Type.DOUBLE)
                        .key("id", Type.INT)
                        .lossy("temp", 1)
                        .build());

        assertThatIllegalArgumentException()
                .isThrownBy(() -> receive("tight", sound))
                .withMessageContaining("may be off by");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> receive("narrow", sound))
                .withMessageContaining("has the schema");
        for (int at = 1; at < sound.length; at += 37) {
            byte[] altered = sound.clone();
            altered[at] ^= 4;
            byte[] cut = Arrays.copyOf(sound, at);
            assertThatIllegalArgumentException().isThrownBy(() -> receive("new", altered));
            assertThatIllegalArgumentException().isThrownBy(() -> receive("new", cut));
        }

        assertThat(far.tables()).doesNotContain("new");
        assertThat(receive("wide", sound)).isEqualTo(3000);
        assertThat(worst(Results.of(wide.query().select(Expr.column("id"), TEMP, Expr.column("tag")))))
                .isPositive()
                .isLessThanOrEqualTo(far.columnStats(wide).get(2).errorBound());
        assertThat(far.columnStats(wide).get(2).bytes()).isLessThan(2700);
    }
}
