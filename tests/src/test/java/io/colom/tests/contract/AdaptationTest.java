package io.colom.tests.contract;

import static io.colom.Format.SSTABLE;
import static io.colom.Format.VEST;
import static io.colom.testkit.store.Data.contents;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.CostProfile;
import io.colom.Cursor;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Internals;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.Options;
import io.colom.WorkloadStats;
import io.colom.cost.Profile;
import io.colom.cost.ProfileText;
import io.colom.table.Expr;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.store.Profiles;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A store follows its workload. In this profile VEST is better for every read, and worse for merges. */
@HangGuard
class AdaptationTest {
    private static final int KEYS = 2000;
    private static final CostProfile PROFILE = Internals.costProfile(Profiles.tradeOff(100));

    private final StoreFixture store = new StoreFixture();
    private final Random random = new Random(1);

    @AfterEach
    void close() {
        store.close();
    }

    private static Options.Builder options(Options.Builder builder) {
        return builder.memtableBytes(32 << 10).costProfile(PROFILE).spaceWeight(0);
    }

    private Colom open() {
        return store.openWithoutThreads(AdaptationTest::options);
    }

    private static byte[] key(int number) {
        return ("key" + (10_000 + number)).getBytes(UTF_8);
    }

    /** Merges, and so reviews, as often as background threads would. */
    private void repeat(int times, IntConsumer operation) {
        for (int i = 0; i < times; i++) {
            operation.accept(i * 7 % KEYS);
            if (i % 200 == 199) {
                store.db().awaitMerges();
            }
        }
    }

    private void write(Keyspace keyspace, int times) {
        repeat(times, number -> keyspace.put(key(number), value()));
    }

    private byte[] value() {
        byte[] value = new byte[90];
        random.nextBytes(value);
        return value;
    }

    private void read(Keyspace keyspace, int times) {
        repeat(times, number -> assertThat(keyspace.get(key(number))).hasSize(90));
    }

    private WorkloadStats workload(String name) {
        return store.db().stats().workloads().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private List<Format> formatsOnDisk() {
        return store.db().stats().levels().stream()
                .flatMap(level -> level.formats().stream())
                .distinct()
                .toList();
    }

    private Keyspace writtenInRows(Colom db) {
        Keyspace keyspace = db.keyspace("k");
        write(keyspace, 3 * KEYS);
        db.compact();
        assertThat(formatsOnDisk()).containsExactly(SSTABLE);
        return keyspace;
    }

    @Test
    void newStoreHasRowsAboveColumnsUntilThereIsEvidence() {
        write(open().keyspace("k"), 200);

        assertThat(workload("k").formats()).containsExactly(SSTABLE, SSTABLE, VEST, VEST, VEST, VEST, VEST);
        assertThat(workload("k").reason()).contains("Too little");
    }

    @Test
    void eachKeyspaceHasItsOwnFormatsWhichOutlastReopening() {
        Colom db = open();
        writtenInRows(db);
        write(db.keyspace("read"), KEYS);
        read(db.keyspace("read"), 10 * KEYS);
        String seen = db.stats().workloads().toString();

        store.reopen();

        assertThat(store.db().stats().workloads()).hasToString(seen);
        assertThat(workload("k")).hasToString("k: 100% update; SSTABLE at every level");
        assertThat(workload("k").reason())
                .matches("At level 0, SSTABLE saves [\\d,]+ ns on merges\\..* At level 6, .*");
        assertThat(workload("read").formats().getLast()).isEqualTo(VEST);
        assertThat(workload("read").gets()).isGreaterThan(10 * workload("read").updates());
    }

    @Test
    void choiceOutlastsACrash() {
        writtenInRows(open());

        try (StoreFixture crashed = new StoreFixture(store.fs().afterWorstPowerLoss())) {
            assertThat(crashed.open().stats().workloads().getLast().formats()).containsOnly(SSTABLE);
        }
    }

    @Test
    void runsAreRewrittenOnlyOnceReadsHaveLostAsMuchAsThatCosts() {
        Keyspace keyspace = writtenInRows(open());
        while (workload("k").formats().getLast() == SSTABLE) {
            read(keyspace, 200);
        }

        // A get loses 600 units of time, and an entry takes 800 to rewrite.
        read(keyspace, KEYS);
        assertThat(formatsOnDisk()).containsExactly(SSTABLE);
        read(keyspace, KEYS / 2);
        assertThat(formatsOnDisk()).containsExactly(VEST);
        read(keyspace, KEYS);
    }

    @Test
    void timeLostToOldRunsAddsUpOverReopenings() {
        Keyspace keyspace = writtenInRows(open());
        while (workload("k").formats().getLast() == SSTABLE) {
            read(keyspace, 200);
        }

        for (int i = 0; i < 3; i++) {
            assertThat(formatsOnDisk()).containsExactly(SSTABLE);
            read(open().keyspace("k"), KEYS / 2);
        }

        assertThat(formatsOnDisk()).containsExactly(VEST);
    }

    @Test
    void byDefaultATableThatIsOnlyWrittenSettlesInColumns() {
        Colom db = store.openWithoutThreads(
                builder -> builder.memtableBytes(4 << 20).costProfile(Internals.costProfile(Profile.builtIn())));
        Table table = db.table(
                "t", Schema.builder().key("k", Type.INT).column("n", Type.LONG).build());
        for (int i = 0; i < 300_000; i++) {
            table.put(Row.of(i * 19 % 300_000, (long) i));
        }
        db.compact();

        assertThat(workload("t").reason()).contains("on space");
        assertThat(db.stats().levels().getLast().formats()).containsExactly(VEST);
    }

    @Test
    void reasonIsThatOfTheOptionsWhichChose() {
        write(
                store.openWithoutThreads(builder -> options(builder).spaceWeight(1e4))
                        .keyspace("k"),
                3 * KEYS);
        store.open();

        assertThat(workload("k").reason()).contains("At level 6, VEST saves 500,000 ns on space");
    }

    @Test
    void storeThatHadAFixedPolicyIsNotSaidToBeLittleUsed() {
        write(
                store.openWithoutThreads(builder -> options(builder).formats(FormatPolicy.all(VEST)))
                        .keyspace("k"),
                3 * KEYS);
        open();

        assertThat(workload("k").reason()).contains("under a fixed policy");
    }

    @Test
    void noLevelFlapsAsUpperLevelsFillAndEmpty() {
        Keyspace keyspace = store.openWithoutThreads(builder -> options(builder).spaceWeight(3000))
                .keyspace("k");
        Set<List<Format>> seen = new HashSet<>();
        // With the entries of level 0 this is enough data to use level 1, and without them it is not.
        for (int i = 0; i < 60_000; i++) {
            keyspace.put(key(i * 7 % 3700), value());
            if (i % 100 == 0) {
                store.db().awaitMerges();
                if (i > 20_000) {
                    seen.add(workload("k").formats());
                }
            }
        }

        assertThat(seen).hasSize(1);
    }

    @Test
    void storeThatOnlyReadsRewritesItselfInTheBackground() {
        Keyspace keyspace = writtenInRows(store.open(AdaptationTest::options));

        while (formatsOnDisk().contains(SSTABLE)) {
            try (Cursor cursor = keyspace.cursor(KeyRange.all())) {
                assertThat(IntStream.iterate(0, _ -> cursor.next(), count -> count + 1)
                                .count())
                        .isEqualTo(KEYS);
            }
        }

        // The move off the end counts too.
        assertThat(workload("k").entriesPerRange()).isCloseTo(KEYS + 1, within(0.01));
    }

    @Test
    void oneLongPassCountsOnlyForItsStart() {
        Keyspace keyspace = open().keyspace("k");
        try (BulkLoad load = keyspace.load()) {
            IntStream.range(0, 80_000).forEach(number -> load.put(key(number), new byte[1]));
            load.commit();
        }

        assertThat(contents(keyspace)).hasSize(80_000);
        assertThat(workload("k").entriesPerRange()).isBetween(1000.0, 20_000.0);
    }

    @Test
    void writesOfLongAgoAreForgottenAndLevelZeroFollows() {
        Keyspace keyspace = open().keyspace("k");
        write(keyspace, 3 * KEYS);
        read(keyspace, 300 * KEYS);

        assertThat(workload("k")).hasToString("k: 100% point; VEST at every level");
    }

    @Test
    void tableTurnsToColumnsWhenWritesGiveWayToQueries() {
        Colom db = open();
        Table table = db.table(
                "t",
                Schema.builder()
                        .key("k", Type.INT)
                        .column("a", Type.LONG)
                        .column("b", Type.LONG)
                        .column("c", Type.STRING)
                        .build());
        repeat(8 * KEYS, number -> table.put(Row.of(number, 1L, 2L, "text " + random.nextLong())));
        db.compact();
        assertThat(formatsOnDisk()).containsExactly(SSTABLE);

        for (int i = 0; i < 100; i++) {
            try (Result result = table.query()
                    .select(Expr.column("a").plus(Expr.column("b")).sum())
                    .run()) {
                assertThat(result).containsExactly(Row.of(BigDecimal.valueOf(3 * KEYS)));
            }
            db.awaitMerges();
        }

        assertThat(formatsOnDisk()).containsExactly(VEST);
        assertThat(workload("t").rowsPerScan()).isCloseTo(KEYS, withinPercentage(1));
        assertThat(workload("t").columnShare()).isCloseTo(0.5, within(0.01));
    }

    @Test
    void mixThatWaversAboutTheBalanceDoesNotFlap() {
        Keyspace keyspace = writtenInRows(open());
        int changes = 0;
        Format last = SSTABLE;
        // The share of reads creeps up through the point at which both formats cost the same, with noise on top.
        for (int step = 0; step < 300; step++) {
            write(keyspace, 100);
            read(keyspace, 2 * step * (90 + random.nextInt(21)) / 100);
            store.db().awaitMerges();
            Format now = workload("k").formats().getLast();
            changes += now == last ? 0 : 1;
            last = now;
        }

        assertThat(changes).isEqualTo(1);
    }

    @Test
    void fixedPolicyIsObeyedWhileTheMixIsStillObserved() {
        Keyspace keyspace = store.openWithoutThreads(builder -> options(builder).formats(FormatPolicy.all(SSTABLE)))
                .keyspace("k");
        write(keyspace, KEYS);
        repeat(20 * KEYS, number -> keyspace.getAll(List.of(key(number), key(-1))));

        assertThat(formatsOnDisk()).containsExactly(SSTABLE);
        assertThat(workload("k").hitRate()).isCloseTo(0.5, within(1e-9));
        assertThat(workload("k").reason()).isEqualTo("The format policy fixes them.");
    }

    @Test
    void weightOnSpaceKeepsTheSmallerFormatUnderWrites() {
        write(
                store.openWithoutThreads(builder -> options(builder).spaceWeight(1e4))
                        .keyspace("k"),
                3 * KEYS);

        assertThat(workload("k").formats().getLast()).isEqualTo(VEST);
        assertThat(workload("k").reason()).contains("on space");
        assertThatThrownBy(() -> Options.builder().spaceWeight(Double.NaN)).hasMessageContaining("the weight on space");
    }

    @Test
    void profileIsReadFromAFileAndADamagedOneIsRefusedByItsField(@TempDir Path folder) throws IOException {
        String text = ProfileText.format(Profiles.tradeOff(1));

        assertThat(CostProfile.read(Files.writeString(folder.resolve("sound"), text)))
                .hasToString("a profile of none");
        assertThatThrownBy(
                        () -> CostProfile.read(Files.writeString(folder.resolve("bad"), text.replace("put=", "put=x"))))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("the field keyspace100.memtable.put");
        assertThatThrownBy(() -> CostProfile.read(folder.resolve("absent"))).isInstanceOf(ColomException.class);
        assertThatThrownBy(() -> CostProfile.read(folder)).isInstanceOf(ColomException.class);
    }
}
