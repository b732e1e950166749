package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.Data;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Large values lie in files of their own, which merges do not rewrite and whose garbage is collected. */
class LargeValuesTest {
    private static final int KEYS = 400;
    private static final int VALUE_BYTES = 8000;
    private static final long LIVE_BYTES = (long) KEYS * VALUE_BYTES;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    @TempDir
    Path folder;

    private final Random random = new Random(5);
    private final Map<Integer, byte[]> expected = new TreeMap<>();

    private static Options.Builder small(Options.Builder options) {
        return options.memtableBytes(256 << 10);
    }

    private void put(Colom db, int key) {
        byte[] value = new byte[VALUE_BYTES];
        random.nextBytes(value);
        db.put(numbered("k", key), value);
        expected.put(key, value);
    }

    private Colom fill(Colom db) {
        for (int i = 0; i < KEYS; i++) {
            put(db, i * 7 % KEYS);
        }
        db.flush();
        db.awaitMerges();
        return db;
    }

    private void check(View view, Map<Integer, byte[]> values) {
        try (Cursor cursor = view.cursor(KeyRange.all())) {
            values.forEach((key, value) -> {
                assertThat(cursor.next()).isTrue();
                assertThat(cursor.value()).isEqualTo(value);
                assertThat(view.get(numbered("k", key))).isEqualTo(value);
            });
            assertThat(cursor.next()).isFalse();
        }
    }

    @Test
    void mergesMoveOnlyReferencesAndTheStatisticsCountTheValues() {
        Colom db = fill(store.openWithoutThreads(LargeValuesTest::small));
        db.compact();
        Stats stats = db.stats();

        assertThat(stats.mergedBytes()).isPositive().isLessThan(LIVE_BYTES / 20);
        assertThat(stats.valueFileBytes()).isBetween(LIVE_BYTES, LIVE_BYTES * 102 / 100);
        assertThat(stats.workloads().getFirst().bytes()).isBetween(LIVE_BYTES, LIVE_BYTES * 103 / 100);
        assertThat(db.keyspace("default").estimate(KeyRange.all()).bytes())
                .isBetween(LIVE_BYTES, LIVE_BYTES * 103 / 100);
        assertThat(stats.reclaimableBytes()).isZero();
        check(db, expected);
    }

    @ParameterizedTest
    @ValueSource(ints = {KEYS, KEYS / 10})
    void overwritesLeaveAtMostThreeTenthsOfGarbageAndSayHowMuch(int hotKeys) {
        Colom db = fill(store.openWithoutThreads(LargeValuesTest::small));
        for (int round = 0; round < 20; round++) {
            random.ints(45, 0, hotKeys).forEach(key -> put(db, key));
            db.flush();
            db.awaitMerges();
            Stats stats = db.stats();

            assertThat(stats.valueFileBytes()).isLessThan(LIVE_BYTES * 13 / 10);
            assertThat(stats.valueFileBytes() - stats.reclaimableBytes())
                    .isBetween(LIVE_BYTES * 96 / 100, LIVE_BYTES * 106 / 100);
        }
        db.compact();

        assertThat(db.stats().valueFileBytes()).isLessThan(LIVE_BYTES * 105 / 100);
        check(db, expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"deletions", "range", "small values", "expiry", "drop"})
    void anIdleStoreFreesValuesHoweverTheyEnd(String how) {
        AtomicReference<Instant> now = new AtomicReference<>(Instant.parse("2026-01-01T00:00:00Z"));
        Colom db = store.openWithoutThreads(options -> small(options).clock(now::get));
        Keyspace blobs = db.keyspace("blobs");
        for (int i = 0; i < KEYS; i++) {
            byte[] value = new byte[VALUE_BYTES];
            random.nextBytes(value);
            blobs.put(numbered("k", i), value, Duration.ofMinutes(1));
        }
        db.compact();
        assertThat(db.stats().valueFileBytes()).isGreaterThan(LIVE_BYTES);
        switch (how) {
            case "deletions" -> Stream.iterate(0, i -> i + 1).limit(KEYS).forEach(i -> blobs.delete(numbered("k", i)));
            case "range" -> blobs.deleteRange(KeyRange.all());
            case "small values" -> {
                Stream.iterate(0, i -> i + 1).limit(KEYS).forEach(i -> blobs.put(numbered("k", i), bytes("v")));
                db.flush();
            }
            case "expiry" -> now.set(now.get().plusSeconds(120));
            default -> db.dropKeyspace("blobs");
        }
        db.awaitMerges();

        assertThat(db.stats().valueFileBytes()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void compactingTakesEvenOneDeletedValueOffTheDisk(boolean onlyItsRange) {
        Colom db = fill(store.openWithoutThreads(options -> options));
        String secret = text(expected.remove(7));
        assertThat(store.fs().dump(StoreFixture.FOLDER).values()).anyMatch(file -> file.contains(secret));

        db.delete(numbered("k", 7));
        db.keyspace("default").compact(onlyItsRange ? KeyRange.prefix(numbered("k", 7)) : KeyRange.all());

        assertThat(store.fs().dump(StoreFixture.FOLDER).values()).noneMatch(file -> file.contains(secret));
        check(db, expected);
    }

    @Test
    void compactingEndsBesideABusyWriterAndOtherMerges() {
        Colom db = fill(store.open(options -> small(options).resources(Resources.of(16 << 20, 3))));
        AtomicBoolean stop = new AtomicBoolean();
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            while (!stop.get()) {
                put(db, random.nextInt(KEYS));
            }
        });
        try {
            for (int i = 0; i < 5; i++) {
                db.compact();
                assertThat(db.get(numbered("k", i))).hasSize(VALUE_BYTES);
            }
        } finally {
            stop.set(true);
            writer.join();
        }
        db.flush();
        db.awaitMerges();

        assertThat(db.stats().valueFileBytes()).isLessThan(LIVE_BYTES * 13 / 10);
        check(db, expected);
    }

    @Test
    void aKeyspaceMayBeDroppedDuringACollection() {
        for (int point = 0; ; point++) {
            Colom db = store.openWithoutThreads(options -> options);
            Keyspace blobs = db.keyspace("blobs");
            for (int i = 0; i < 3; i++) {
                blobs.put(numbered("k", i), noise(i, VALUE_BYTES));
            }
            db.flush();
            blobs.delete(numbered("k", 1));
            db.flush();
            AtomicInteger callsLeft = new AtomicInteger(point);
            store.fs().observe(call -> {
                if (call.is(Operation.CREATE, ".run") && callsLeft.getAndDecrement() == 0) {
                    db.dropKeyspace("blobs");
                }
            });
            db.compact();
            store.fs().stopObserving();
            if (callsLeft.get() >= 0) {
                assertThat(point).as("files of a merge and of a collection").isGreaterThan(1);
                return;
            }
            assertThat(db.stats().valueFileBytes()).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 7})
    void aFewHugeValuesAreFreedFromAmongManySmallOnes(int firstColumnarLevel) {
        Colom db = store.openWithoutThreads(options -> options.formats(FormatPolicy.columnarFrom(firstColumnarLevel)));
        for (int i = 0; i < 4000; i++) {
            db.put(numbered("k", i), noise(i, i % 1000 == 617 ? 1 << 20 : i % 10 == 0 ? 4096 : 500));
        }
        db.compact();
        long liveBytes = db.stats().valueFileBytes() - (4 << 20);
        for (int i = 617; i < 4000; i += 1000) {
            db.put(numbered("k", i), bytes("small"));
        }
        db.flush();
        assertThat(db.stats().reclaimableBytes()).isBetween(3L << 20, 5L << 20);
        db.awaitMerges();

        assertThat(db.stats().valueFileBytes()).isLessThan(liveBytes * 13 / 10);
    }

    @Test
    void garbageIsWeighedAsItIsStoredBesideValuesThatCompress() {
        Colom db = store.openWithoutThreads(options -> options);
        for (int i = 0; i < 100; i++) {
            db.put(numbered("noise", i), noise(i, VALUE_BYTES));
            db.put(numbered("zeros", i), new byte[20 * VALUE_BYTES]);
        }
        db.compact();
        long noiseBytes = 100L * VALUE_BYTES;
        long liveBytes = db.stats().valueFileBytes() - noiseBytes;
        db.deleteRange(KeyRange.prefix(bytes("noise")));
        db.flush();
        assertThat(db.stats().reclaimableBytes()).isBetween(noiseBytes * 95 / 100, noiseBytes * 105 / 100);
        db.awaitMerges();

        assertThat(db.stats().valueFileBytes()).isLessThan(liveBytes * 13 / 10);
    }

    @Test
    void aValueFileEndsBeforeItsIndexOutgrowsTheBudget() {
        Colom db = store.openWithoutThreads(options -> options.largeValueBytes(16));
        Data.fill(db, "k", 50_000, 16);
        db.flush();

        assertThat(db.stats().workloads().getFirst().files()
                        - db.stats().levels().getFirst().files())
                .isGreaterThan(1);
    }

    @Test
    void aStoreThatIsOnlyOpenForAMomentGathersNeitherFilesNorGarbage() {
        Colom db = store.openWithoutThreads(options -> options);
        int length = 4 * VALUE_BYTES;
        for (int i = 0; i < 80; i++) {
            for (int key : new int[] {i, random.nextInt(i + 1)}) {
                expected.put(key, noise(i, length));
                db.put(numbered("k", key), expected.get(key));
            }
            db = store.reopen();
        }

        assertThat(db.stats().workloads().getFirst().files()).isLessThan(80 / 2);
        assertThat(db.stats().valueFileBytes()).isLessThan(80L * length * 13 / 10);
        check(db, expected);
    }

    @Test
    void snapshotsAndCursorsKeepTheirValuesWhileGarbageIsCollected() {
        Colom db = fill(store.openWithoutThreads(LargeValuesTest::small));
        Map<Integer, byte[]> first = new TreeMap<>(expected);
        try (Snapshot snapshot = db.snapshot()) {
            fill(db).compact();
            check(snapshot, first);
            assertThat(db.stats().valueFileBytes()).isGreaterThan(2 * LIVE_BYTES);
        }
        db.awaitMerges();
        assertThat(db.stats().valueFileBytes()).isLessThan(LIVE_BYTES * 13 / 10);

        byte[] second = expected.get(0);
        try (Cursor cursor = db.cursor(KeyRange.all())) {
            fill(db).compact();
            assertThat(cursor.first()).isTrue();
            assertThat(cursor.value()).isEqualTo(second);
        }
        check(db, expected);
    }

    @Test
    void rareLargeValuesDoNotLeaveAFileEach() {
        Colom db = store.openWithoutThreads(options -> options);
        for (int i = 0; i < 200; i++) {
            put(db, i);
            db.flush();
            db.awaitMerges();
        }

        assertThat(db.stats().workloads().getFirst().files()).isLessThan(30);
        assertThat(db.stats().mergedBytes()).isLessThan(4L * 200 * VALUE_BYTES);
        check(db, expected);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 5000, 2_000_000})
    void aPartOfAValueIsReadFromEveryPlace(int length) {
        Colom db = store.openWithoutThreads(
                options -> options.mergeOperator("default", MergeOperator.append(new byte[0])));
        byte[] value = new byte[length];
        for (int i = 0; i < length; i++) {
            value[i] = (byte) (i / 3 % 251);
        }
        db.put(bytes("k"), value);
        for (Runnable step :
                List.<Runnable>of(() -> {}, db::flush, db::compact, () -> db.merge(bytes("k"), new byte[0]))) {
            step.run();

            assertThat(db.getPart(bytes("k"), 2, 5)).isEqualTo(Arrays.copyOfRange(value, 2, 7));
            assertThat(db.getPart(bytes("k"), length - 3, Integer.MAX_VALUE))
                    .isEqualTo(Arrays.copyOfRange(value, length - 3, length));
            assertThat(db.getPart(bytes("k"), Integer.MAX_VALUE, 9)).isEmpty();
            assertThat(db.getPart(bytes("absent"), 0, 9)).isNull();
        }
        assertThatIllegalArgumentException().isThrownBy(() -> db.getPart(bytes("k"), -1, 1));
    }

    @Test
    void checkpointsBackupsJoinsAndFollowersHaveTheValues() {
        Path original = folder.resolve("original");
        try (Colom db = fill(Colom.open(original, small(Options.builder()).build()));
                Colom follower =
                        Colom.open(original, Options.builder().readOnly(true).build())) {
            fill(db).compact();
            put(db, 3);
            follower.refresh();
            check(follower, expected);
            follower.checkpoint(folder.resolve("of-follower"));
            db.checkpoint(folder.resolve("checkpoint"));
            Backups backups = Backups.in(folder.resolve("backups"));
            backups.restore(backups.create(db).id(), folder.resolve("restored"));
        }
        Checkpoints.join(
                Map.of(original, KeyRange.all()),
                folder.resolve("joined"),
                Options.builder().build());

        for (String name : List.of("of-follower", "checkpoint", "restored", "joined")) {
            try (Colom copy = Colom.open(folder.resolve(name))) {
                copy.verify();
                check(copy, expected);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"a flipped bit", "a lost file", "a lost manifest"})
    void damageToValuesIsReportedAndARepairKeepsTheRest(String damage) throws IOException {
        Path original = folder.resolve("original");
        fill(Colom.open(original, small(Options.builder()).build())).close();
        Path largest;
        try (Stream<Path> files = Files.list(original)) {
            largest = files.max(Comparator.comparingLong(file -> file.toFile().length()))
                    .orElseThrow();
        }
        long valuesInFile = Files.size(largest) / VALUE_BYTES;
        switch (damage) {
            case "a flipped bit" -> {
                byte[] content = Files.readAllBytes(largest);
                content[VALUE_BYTES / 4] ^= 1;
                Files.write(largest, content);
            }
            case "a lost file" -> Files.delete(largest);
            default -> Files.delete(original.resolve("MANIFEST"));
        }
        assertThatThrownBy(() -> {
                    try (Colom db = Colom.open(original)) {
                        db.verify();
                    }
                })
                .isInstanceOf(ColomException.class);

        RepairReport report = Colom.repair(original, folder.resolve("repaired"));
        try (Colom repaired = Colom.open(folder.resolve("repaired"))) {
            expected.keySet().removeIf(key -> repaired.get(numbered("k", key)) == null);
            check(repaired, expected);
        }
        long lost = damage.equals("a flipped bit") ? 1 : damage.equals("a lost file") ? valuesInFile : 0;
        assertThat(expected).hasSize(KEYS - (int) lost);
        assertThat(report.entries()).isEqualTo(KEYS - lost);
    }
}
