package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.filesOf;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.colom.testkit.Gate;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What each durability survives, and what it costs in syncs. */
@HangGuard
class DurabilityTest {
    private static final byte[] KEY = bytes("k");

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final MemoryFileSystem fs = store.fs();

    @ParameterizedTest
    @CsvSource({"NONE, 0, 0", "PROCESS, 1, 0", "SYNC, 1, 1"})
    void defaultDurabilityDecidesWhatAWriteSurvives(Durability durability, int afterKill, int afterPowerLoss) {
        store.open(options -> options.durability(durability)).put(KEY, KEY);

        assertThat(StoreFixture.recover(fs.afterKill())).hasSize(afterKill);
        assertThat(StoreFixture.recover(fs.afterWorstPowerLoss())).hasSize(afterPowerLoss);
        store.close();
        assertThat(StoreFixture.recover(fs.afterWorstPowerLoss()))
                .as("after closing")
                .hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(Durability.class)
    void syncCoversEveryDurability(Durability durability) {
        Colom db = store.open();
        db.write(new WriteBatch().put(KEY, KEY), durability);
        db.put(bytes("l"), KEY);
        db.sync();

        assertThat(StoreFixture.recover(fs.afterWorstPowerLoss())).containsOnlyKeys("k", "l");
    }

    @Test
    void syncedWriteCoversTheLogBeforeItsOwn() {
        Colom db = store.openWithoutThreads(options -> options.memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES));
        db.put(KEY, noise(1, 10_000));
        db.write(new WriteBatch().put(bytes("l"), KEY), Durability.SYNC);

        assertThat(filesOf(db)).isZero();
        assertThat(StoreFixture.recover(fs.afterWorstPowerLoss())).containsOnlyKeys("k", "l");
    }

    @Test
    void writersWhoWaitTogetherShareOneSync() {
        Colom db = store.open(options -> options.durability(Durability.SYNC));
        Gate syncs = new Gate(call -> call.is(Operation.SYNC, "LOG"));
        fs.observe(syncs);
        Task leader = Task.start(() -> db.put(KEY, KEY));
        syncs.awaitArrival();
        List<Task> followers = Task.startEach(10, index -> db.put(numbered("k", index), KEY));
        Task.waitUntil(() -> contents(db).size() == 11);
        boolean anyReturnedEarly = followers.stream().anyMatch(Task::isDone);
        syncs.open();
        leader.join();
        followers.forEach(Task::join);

        assertThat(anyReturnedEarly).isFalse();
        assertThat(syncs.arrivals()).isEqualTo(2);
        assertThat(StoreFixture.recover(fs.afterWorstPowerLoss())).hasSize(11);
    }

    @Test
    void storeInAFolderThatWasNeverSyncedSurvivesPowerLoss() throws IOException {
        fs.createFolder(StoreFixture.FOLDER);
        store.open(options -> options.durability(Durability.SYNC)).put(KEY, KEY);

        assertThat(StoreFixture.recover(fs.afterWorstPowerLoss())).containsOnlyKeys("k");
    }

    @Test
    void failedSyncStopsWritesUntilReopeningButNotReads() {
        Colom db = store.open();
        db.put(KEY, KEY);
        fs.failWhen(call -> call.operation() == Operation.SYNC);
        assertThatThrownBy(db::sync).isInstanceOf(ColomException.class).hasRootCauseMessage("No space left on device");
        fs.stopObserving();

        assertThat(List.<ThrowingCallable>of(
                        db::sync, db::flush, db::compact, () -> db.delete(KEY), () -> db.keyspace("new")))
                .allSatisfy(call -> assertThatThrownBy(call).hasMessageContaining("until it is resumed or reopened"));
        assertThat(db.get(KEY)).isEqualTo(KEY);
        store.reopen().put(bytes("l"), KEY);
        assertThat(contents(store.db())).containsOnlyKeys("k", "l");
    }

    @Test
    void flushThatFailsAfterItsManifestIsInPlaceIsNotRecordedTwice() {
        Colom db = store.openWithoutThreads(options -> options);
        // The manifest is opened only at the end of a rewrite, which enough flushes bring about.
        fs.failWhen(call -> call.is(Operation.OPEN, "MANIFEST"));
        int flushes = 0;
        for (Throwable failure = null; failure == null; flushes++) {
            db.put(numbered("k", flushes), KEY);
            failure = catchThrowable(db::flush);
        }
        fs.stopObserving();
        // The failed flush's file stays until the next opening has read the manifest.
        store.release().close();

        Colom reopened = store.reopen();
        assertThat(reopened.stats().levels().stream()
                        .mapToLong(LevelStats::entries)
                        .sum())
                .isEqualTo(flushes);
    }
}
