package io.colom.tests.contract;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.filesOf;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.runsOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.Filter;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.KeyRange;
import io.colom.LevelStats;
import io.colom.Snapshot;
import io.colom.testkit.store.StoreFixture;
import java.io.File;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Flushes and merges, and the shape and size that they leave on disk. */
class MaintenanceTest {
    @AutoClose
    private final StoreFixture store = new StoreFixture();

    @Test
    void flushWritesLevelZeroAndCompactTheLast() {
        Colom db = store.open();
        fill(db, "k", 100, 10);
        assertThat(db.stats().memtableBytes()).isPositive();

        db.flush();
        assertThat(db.stats().memtableBytes()).isZero();
        assertThat(db.stats().levels()).extracting(LevelStats::entries).containsExactly(100L, 0L, 0L, 0L, 0L, 0L, 0L);
        assertThat(db.stats().levels().getFirst().formats()).containsExactly(Format.SSTABLE);
        assertThat(db.stats().levels().getFirst().bytes()).isEqualTo(db.stats().flushedBytes());

        db.delete(numbered("k", 0));
        db.compact();
        assertThat(db.stats().levels()).extracting(LevelStats::entries).containsExactly(0L, 0L, 0L, 0L, 0L, 0L, 99L);
        assertThat(db.stats().levels().getLast().formats()).containsExactly(Format.VEST);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 7})
    void eachLevelHasItsFormatAndOnlyTieredOnesSeveralRuns(int tieredLevels) {
        Colom db = store.openWithoutThreads(options -> options.memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES)
                .tieredLevels(tieredLevels)
                .formats(FormatPolicy.perLevel(Format.VEST, Format.VEST, Format.SSTABLE)));
        Set<Integer> filled = new HashSet<>();
        for (int i = 0; i < 3000; i++) {
            db.put(numbered("k", i * 1237 % 3000), noise(i, 400));
            db.awaitMerges();
            for (LevelStats level : db.stats().levels().stream()
                    .filter(each -> each.files() > 0)
                    .toList()) {
                filled.add(level.level());
                assertThat(level.formats()).containsExactly(level.level() < 2 ? Format.VEST : Format.SSTABLE);
                assertThat(level.runs()).isLessThanOrEqualTo(level.level() < tieredLevels ? 3 : 1);
            }
        }

        assertThat(filled).hasSizeGreaterThanOrEqualTo(3);
        assertThat(contents(db)).hasSize(3000);
    }

    @Test
    void allOptionsMayChangeBetweenOpens() {
        Colom db = store.open(options -> options.memtableBytes(16 << 10)
                .tieredLevels(7)
                .filter(Filter.GUAVA_BLOOM)
                .formats(FormatPolicy.all(Format.SSTABLE))
                .compression(false));
        for (int i = 0; i < 2000; i++) {
            db.put(numbered("k", i * 37 % 2000), bytes("value".repeat(40)));
        }
        Map<String, String> written = contents(db);

        db = store.open(
                options -> options.memoryBudget(8 << 20).tieredLevels(0).formats(FormatPolicy.all(Format.VEST)));
        db.awaitMerges();
        assertThat(db.stats().levels()).allMatch(level -> level.runs() <= 1);
        db.compact();
        assertThat(db.stats().levels().getLast().formats()).containsExactly(Format.VEST);
        assertThat(db.stats().levels().getLast().bytes()).as("compressed").isLessThan(2000 * 100);
        assertThat(contents(db)).isEqualTo(written);
    }

    @Test
    void obsoleteFilesGoOnceNoCursorReadsThem() {
        Colom db = store.openWithoutThreads(options -> options);
        fill(db, "k", 100, 100);
        db.flush();
        try (Cursor cursor = db.cursor(KeyRange.all())) {
            db.deleteRange(KeyRange.all());
            db.compact();
            assertThat(filesOf(db)).isZero();
            assertThat(cursor.last()).isTrue();
            assertThat(runFiles()).isOne();
        }
        db.awaitMerges();

        assertThat(runFiles()).isZero();
        Map<String, String> files = store.fs().dump(StoreFixture.FOLDER);
        assertThat(files.remove("RESERVE")).as("space held for a manifest").hasSizeLessThan(9 << 10);
        assertThat(String.join("", files.values())).hasSizeLessThan(1000);
    }

    @Test
    void anIdleStoreKeepsNoFileOfDeletionsThatHaveNothingLeftToHide() {
        Colom db = store.openWithoutThreads(options -> options);
        fill(db, "k", 5000, 1000);
        db.flush();
        db.deleteRange(KeyRange.all());
        db.awaitMerges();

        assertThat(runFiles()).isZero();
        assertThat(contents(db)).isEmpty();
    }

    @RepeatedTest(200) // The background merge races with awaitMerges.
    void closingASnapshotLetsMergesFreeWhatItKept() {
        Colom db = store.open(options -> options.memtableBytes(64 << 10));
        fill(db, "k", 500, 1000);
        try (Snapshot _ = db.snapshot()) {
            db.deleteRange(KeyRange.all());
            db.compact();
            assertThat(runFiles()).isPositive();
        }
        db.awaitMerges();

        assertThat(runFiles()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void readsThatKeepSearchingManyRangeDeletionsHaveThemMergedAway(boolean withCursors) {
        Colom db = store.openWithoutThreads(options -> options);
        fill(db, "k", 20_000, 10);
        db.compact();
        for (int i = 0; i < 20_000; i += 20) {
            db.deleteRange(KeyRange.of(numbered("k", i), numbered("k", i + 1)));
        }
        for (int i = 0; i < 40_000; i++) {
            byte[] key = numbered("k", i % 1000 * 20 + 5);
            if (withCursors) {
                try (Cursor cursor = db.cursor(KeyRange.from(key))) {
                    assertThat(cursor.next()).isTrue();
                }
            } else {
                assertThat(db.get(key)).isNotNull();
            }
            if (i % 1000 == 0) {
                db.awaitMerges();
            }
        }

        assertThat(db.stats().memtableBytes()).isZero();
        assertThat(db.stats().levels())
                .extracting(LevelStats::entries)
                .containsExactly(0L, 0L, 0L, 0L, 0L, 0L, 19_000L);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2000})
    void openingAndClosingOftenLeavesNoHeapOfTinyRuns(int earlierEntries) {
        fill(store.openWithoutThreads(options -> options.memtableBytes(64 << 10)), "k", earlierEntries, 200);
        store.db().compact();
        int earlierFiles = filesOf(store.db());
        for (int i = 0; i < 100; i++) {
            store.reopen().put(numbered("k", i * 19), bytes("again"));
        }

        assertThat(runsOf(store.reopen())).isLessThanOrEqualTo(5);
        assertThat(filesOf(store.db())).isLessThanOrEqualTo(earlierFiles + 5);
    }

    @Test
    void nearlyEmptyStoreTakesUnder1MiBOfRealDisk(@TempDir Path folder) {
        try (Colom db = Colom.open(folder)) {
            db.put(bytes("k"), bytes("v"));

            assertThat(Stream.of(folder.toFile().listFiles())
                            .mapToLong(File::length)
                            .sum())
                    .isBetween(1L, 1L << 20);
            assertThat(db.stats().memtableBytes()).isLessThan(1 << 20);
        }
    }

    private long runFiles() {
        return store.fs().dump(StoreFixture.FOLDER).keySet().stream()
                .filter(name -> name.endsWith(".run"))
                .count();
    }
}
