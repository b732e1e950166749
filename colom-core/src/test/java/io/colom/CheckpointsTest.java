package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.range;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.Seeds;
import io.colom.testkit.TestClock;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Data;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Joining key ranges of closed stores. */
class CheckpointsTest {
    private static final Path TARGET = StoreFixture.FOLDER;
    private static final Path A = MemoryFileSystem.folder("a");
    private static final Path B = MemoryFileSystem.folder("b");
    private static final int KEYS = 3000;
    private static final List<String> NAMES = List.of("default", "one", "two");

    private final MemoryFileSystem fs = new MemoryFileSystem();
    private final TestClock clock = new TestClock(1_000_000);

    private Options.Builder options() {
        return Internals.optionsOn(fs).clock(clock).memtableBytes(16 << 10);
    }

    private void create(Path folder, Consumer<Colom> filling) {
        Options repeatable =
                options().resources(Internals.withoutThreads(64 << 20)).build();
        try (Colom db = Colom.open(folder, repeatable)) {
            filling.accept(db);
        }
    }

    private void join(Map<Path, KeyRange> sources) {
        Checkpoints.join(sources, TARGET, options().build());
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void theResultHoldsWhatEachSourceHeldInItsRange(long seed) {
        Random random = new Random(seed);
        for (int round = 0; round < 6; round++) {
            int[] cuts = random.ints(4, 0, KEYS).sorted().toArray();
            Map<Path, KeyRange> sources = new LinkedHashMap<>();
            for (int i = 0; i < 3; i++) {
                Path folder = MemoryFileSystem.folder("source-" + round + "-" + i);
                writeRandomly(folder, random);
                sources.put(folder, KeyRange.of(numbered("k", cuts[i]), numbered("k", cuts[i + 1])));
            }
            Path target = MemoryFileSystem.folder("target-" + round);
            Checkpoints.join(sources, target, options().build());

            try (Colom joined = Colom.open(target, options().build())) {
                joined.verify();
                assertHolds(joined, sources);
                clock.advance(Duration.ofHours(2));
                assertHolds(joined, sources);
                joined.compact();
                assertHolds(joined, sources);
                joined.deleteRange(KeyRange.all());
                assertThat(contents(joined))
                        .as("a later write is newer than all")
                        .isEmpty();
            }
        }
    }

    private void writeRandomly(Path folder, Random random) {
        List<String> names = new ArrayList<>(NAMES);
        Collections.shuffle(names, random);
        Options options = options()
                .resources(Internals.withoutThreads(64 << 20))
                .tieredLevels(random.nextInt(4))
                .formats(FormatPolicy.columnarFrom(random.nextInt(7)))
                .build();
        try (Colom db = Colom.open(folder, options)) {
            names.forEach(name -> db.keyspace(name, MergeOperator.append()));
            Snapshot keepsOldVersions = db.snapshot();
            for (int i = 0; i < 5000; i++) {
                writeOne(db.keyspace(names.get(random.nextInt(3))), random);
                if (i % 1900 == 0) {
                    keepsOldVersions.close();
                    keepsOldVersions = db.snapshot();
                    db.awaitMerges();
                }
            }
        }
    }

    private static void writeOne(Keyspace keyspace, Random random) {
        int number = random.nextInt(KEYS);
        byte[] key = numbered("k", number);
        byte[] value = Data.noise(random.nextLong(), random.nextInt(40));
        int choice = random.nextInt(1000);
        if (choice < 5) {
            keyspace.deleteRange(KeyRange.of(key, numbered("k", number + random.nextInt(KEYS / 3))));
        } else if (choice < 7) {
            try (BulkLoad load = keyspace.load()) {
                IntStream.range(number, number + 500).forEach(each -> load.put(numbered("k", each), value));
                load.commit();
            }
        } else if (choice < 150) {
            keyspace.delete(key);
        } else if (choice < 300) {
            keyspace.merge(key, value);
        } else if (choice < 400) {
            keyspace.put(key, value, Duration.ofHours(1));
        } else {
            keyspace.put(key, value);
        }
    }

    private void assertHolds(Colom joined, Map<Path, KeyRange> sources) {
        for (String name : NAMES) {
            Map<String, String> expected = new TreeMap<>();
            sources.forEach((folder, range) -> {
                try (Colom source = Colom.open(folder, options().readOnly(true).build());
                        Cursor cursor = source.keyspace(name).cursor(range)) {
                    while (cursor.next()) {
                        expected.put(text(cursor.key()), text(cursor.value()));
                    }
                }
            });
            assertThat(contents(joined.keyspace(name))).as(name).isEqualTo(expected);
        }
    }

    @Test
    void onlyTheFilesThatCrossABoundAreWritten() {
        create(A, db -> {
            // A memtable fills at a random key, so a file could otherwise end exactly at a bound.
            for (int key = 0; key < KEYS; key++) {
                db.put(numbered("k", key), Data.noise(key, 100));
                if (key % 50 == 49) {
                    db.flush();
                }
            }
            db.compact();
        });
        Set<String> before = new HashSet<>(fs.dump(A).values());

        join(Map.of(A, KeyRange.of(numbered("k", 501), numbered("k", 2502))));

        Map<String, String> runs = new TreeMap<>(fs.dump(TARGET));
        runs.keySet().removeIf(name -> !name.endsWith(".run"));
        assertThat(runs).hasSizeGreaterThan(10);
        assertThat(runs.values().stream().filter(file -> !before.contains(file)).count())
                .isEqualTo(2);
        assertThat(StoreFixture.recover(fs)).hasSize(2001);
    }

    @Test
    void aCrashOrAFailureLeavesTheWholeStoreOrNone() {
        create(A, db -> Data.fill(db, "k", 600, 50));
        create(B, db -> Data.fill(db, "k", 600, 50));
        Map<Path, KeyRange> sources =
                Map.of(A, KeyRange.before(numbered("k", 333)), B, KeyRange.of(numbered("k", 333), numbered("k", 555)));
        MemoryFileSystem before = fs.afterKill();
        Random random = new Random(1);
        List<MemoryFileSystem> disks = new ArrayList<>();
        fs.observe(call -> {
            if (call.operation().changesDisk()) {
                disks.add(fs.afterPowerLoss(random));
            }
        });
        join(sources);
        fs.stopObserving();

        int changes = disks.size();
        for (int doomed = 0; doomed < changes; doomed++) {
            MemoryFileSystem disk = before.afterKill();
            AtomicInteger left = new AtomicInteger(doomed);
            disk.failWhen(call -> call.operation().changesDisk() && left.getAndDecrement() == 0);
            assertThatThrownBy(() -> Checkpoints.join(
                            sources,
                            TARGET,
                            Internals.optionsOn(disk).memtableBytes(16 << 10).build()))
                    .isInstanceOf(ColomException.class);
            assertThat(disk.openHandles()).isEmpty();
            assertThat(disk.exists(TARGET.resolve("MANIFEST"))).isFalse();
        }
        assertThat(StoreFixture.recover(fs.afterWorstPowerLoss())).hasSize(555);
        for (MemoryFileSystem disk : disks) {
            if (disk.exists(TARGET.resolve("MANIFEST"))) {
                assertThat(StoreFixture.recover(disk)).hasSize(555);
            } else {
                assertThatThrownBy(() -> Colom.open(
                                TARGET,
                                Internals.optionsOn(disk).createIfMissing(false).build()))
                        .isInstanceOf(ColomException.class);
            }
        }
    }

    @Test
    void aSourceNeedsOnlyTheRunFilesOfItsRange(@TempDir Path folder) throws IOException {
        Options options = Options.builder()
                .temporary(true)
                .formats(FormatPolicy.all(Format.SSTABLE))
                .compression(false)
                .memtableBytes(16 << 10)
                .build();
        Path whole = folder.resolve("whole");
        Path part = Files.createDirectory(folder.resolve("part"));
        try (Colom db = Colom.open(folder.resolve("store"), options)) {
            IntStream.range(0, KEYS).forEach(i -> db.put(numbered("k", i), numbered("v", i)));
            db.compact();
            db.checkpoint(whole);
        }
        KeyRange range = KeyRange.of(numbered("k", 1000), numbered("k", 1500));

        Files.copy(whole.resolve("MANIFEST"), part.resolve("MANIFEST"));
        Set<String> needed = Checkpoints.runFilesFor(part, range);
        for (String name : needed) {
            Files.copy(whole.resolve(name), part.resolve(name));
        }
        Checkpoints.join(Map.of(part, range), folder.resolve("joined"), options);

        assertThat(needed)
                .hasSizeLessThan(Checkpoints.runFilesFor(part, KeyRange.all()).size());
        try (Colom joined = Colom.open(folder.resolve("joined"), options)) {
            assertThat(contents(joined)).hasSize(500);
        }
        assertThatThrownBy(() -> Checkpoints.runFilesFor(folder.resolve("absent"), range))
                .hasMessageContaining("there is no store");
    }

    @Test
    void keyspacesAndTablesKeepWhatTheSourcesAgreeOn() {
        Schema schema =
                Schema.builder().key("id", Type.STRING).column("n", Type.LONG).build();
        create(A, db -> {
            db.keyspace("same").setTimeToLive(Duration.ofDays(1));
            db.keyspace("other").setTimeToLive(Duration.ofDays(1));
            db.table("t", schema).put(Row.of("a", 1L));
            db.table("t").put(Row.of("z", 1L));
        });
        create(B, db -> {
            db.table("t", schema).put(Row.of("z", 2L));
            db.keyspace("other").setTimeToLive(Duration.ofDays(2));
            db.keyspace("same").setTimeToLive(Duration.ofDays(1));
        });

        join(Map.of(A, range("", "m"), B, KeyRange.from(bytes("m"))));

        try (Colom db = Colom.open(TARGET, options().build())) {
            assertThat(db.keyspace("same").timeToLive()).isEqualTo(Duration.ofDays(1));
            assertThat(db.keyspace("other").timeToLive()).isNull();
            assertThat(db.table("t").get("a")).isEqualTo(Row.of("a", 1L));
            assertThat(db.table("t").get("z")).isEqualTo(Row.of("z", 2L));
        }
    }

    @Test
    void sourcesThatCannotBeJoinedAreRefused() {
        create(A, db -> db.keyspace("sum", MergeOperator.add()));
        create(B, db -> db.keyspace("sum", MergeOperator.max()));

        assertThatThrownBy(() -> join(Map.of(A, range("a", "c"), B, range("b", "d"))))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("overlap");
        assertThatThrownBy(() -> join(Map.of(A, range("a", "b"), B, range("b", "d"))))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("'sum'");
        assertThatThrownBy(() -> join(Map.of(MemoryFileSystem.folder("none"), KeyRange.all())))
                .hasMessageContaining("there is no store");
        try (Colom open = Colom.open(A, options().build())) {
            open.put(bytes("only"), bytes("logged"));
            assertThatThrownBy(() -> join(Map.of(A, KeyRange.all()))).isInstanceOf(StoreLockedException.class);
            Options onKilled = Internals.optionsOn(fs.afterKill()).build();
            assertThatThrownBy(() -> Checkpoints.join(Map.of(A, KeyRange.all()), TARGET, onKilled))
                    .hasMessageContaining("was not closed");
        }
        assertThat(fs.exists(TARGET)).isFalse();
    }

    @Test
    void aBuiltInOperatorCanBeGivenOnceToAKeyspaceOfAnOpenStore() {
        create(A, db -> db.keyspace("log", MergeOperator.append(bytes(","))));

        create(A, db -> {
            Keyspace log = db.keyspace("log");
            log.merge(bytes("k"), bytes("a"));
            db.keyspace("log", MergeOperator.append(bytes(",")));
            log.merge(bytes("k"), bytes("b"));
            assertThat(text(log.get(bytes("k")))).isEqualTo("a,b");
            assertThatThrownBy(() -> db.keyspace("log", MergeOperator.add()))
                    .isInstanceOf(IllegalArgumentException.class);
        });
    }
}
