package io.colom.kafka;

import static io.colom.kafka.Task.CHANGELOG;
import static io.colom.kafka.Task.bytes;
import static io.colom.kafka.Task.key;
import static io.colom.kafka.Task.list;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreSupplier;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.internals.WindowKeySchema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What commits write, and what a store holds after a crash. */
class CommitTest {
    private static final KeyValueBytesStoreSupplier STORE = ColomStores.keyValueStore("s");
    private static final String AN_HOUR = "3600000";
    private static final Map<String, Object> AT_LEAST_ONCE = Map.of(ColomConfig.FLUSH_INTERVAL_MS, AN_HOUR);
    private static final Map<String, Object> EXACTLY_ONCE =
            Map.of(ColomConfig.FLUSH_INTERVAL_MS, AN_HOUR, "processing.guarantee", "exactly_once_v2");

    @TempDir
    Path folder;

    @TempDir
    Path crashed;

    private final List<StateStore> opened = new ArrayList<>();

    @AfterEach
    void closeStores() {
        opened.forEach(StateStore::close);
    }

    private <S extends StateStore> S open(Task task, StoreSupplier<S> supplier) {
        S store = task.open(supplier);
        opened.add(store);
        return store;
    }

    private static void putAndCommit(KeyValueStore<Bytes, byte[]> store, String key, long offset) {
        store.put(key(key), bytes("v"));
        store.commit(Map.of(CHANGELOG, offset));
    }

    @SuppressWarnings("deprecation")
    private static void flush(StateStore store) {
        store.flush();
    }

    @Test
    void commitIsDurableWithItsOffsetAndPositionAndWithoutALog() {
        Task task = new Task(folder, Map.of());
        KeyValueStore<Bytes, byte[]> store = open(task, STORE);
        task.process(41);
        putAndCommit(store, "a", 7);
        store.put(key("b"), bytes("v"));

        KeyValueStore<Bytes, byte[]> survivor = open(task.afterCrash(crashed), STORE);
        assertThat(list(survivor.all())).containsExactly("a=v");
        assertThat(survivor.committedOffset(CHANGELOG)).isEqualTo(7);
        assertThat(survivor.getPosition()).isEqualTo(Position.emptyPosition().withComponent("input", 0, 41));
        assertThat(Apps.stats(store).loggedBytes())
                .isLessThan(100)
                .isLessThan(Apps.stats(store).writtenBytes());
    }

    @Test
    void frequentCommitsWriteNoRunsAndKeepTheOffsetWithTheData() {
        Task task = new Task(folder, AT_LEAST_ONCE);
        KeyValueStore<Bytes, byte[]> store = open(task, STORE);
        putAndCommit(store, "first", 0);
        long flushedBytes = Apps.stats(store).flushedBytes();
        for (int offset = 1; offset < 100; offset++) {
            putAndCommit(store, "later" + offset, offset);
        }

        assertThat(Apps.stats(store).flushedBytes()).isEqualTo(flushedBytes);
        KeyValueStore<Bytes, byte[]> survivor = open(task.afterCrash(crashed), STORE);
        assertThat(list(survivor.all())).containsExactly("first=v");
        assertThat(survivor.committedOffset(CHANGELOG)).isZero();
    }

    @Test
    void theTestDriverDoesNotFlushForEachRecord() {
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream("input").groupByKey().count(Materialized.as(ColomStores.timestampedKeyValueStore("counts")));
        try (TopologyTestDriver driver = new TopologyTestDriver(builder.build(), Apps.properties("driven", folder))) {
            TestInputTopic<String, String> input =
                    driver.createInputTopic("input", new StringSerializer(), new StringSerializer());
            for (int i = 0; i < 300; i++) {
                input.pipeInput("key" + i, "x");
            }

            assertThat(Apps.metric(driver.metrics(), "flushed-bytes-total")).isLessThan(300 * 100);
        }
    }

    @Test
    void frequentCommitsReachTheDiskInTheBackground() {
        KeyValueStore<Bytes, byte[]> store = open(new Task(folder, Map.of(ColomConfig.FLUSH_INTERVAL_MS, 200)), STORE);
        for (int offset = 0; offset < 10; offset++) {
            putAndCommit(store, "key" + offset, offset);
        }

        Await.until("the last commit is flushed", () -> Apps.stats(store).memtableBytes() == 0);
    }

    @Test
    void everyCommitIsDurableWithoutAChangelogOrAFlushInterval() {
        Task task = new Task(folder, AT_LEAST_ONCE);
        KeyValueStore<Bytes, byte[]> unlogged = open(task, STORE);
        KeyValueStore<Bytes, byte[]> eager =
                open(new Task(folder, Map.of(ColomConfig.FLUSH_INTERVAL_MS, 0)), ColomStores.keyValueStore("eager"));
        for (int offset = 0; offset < 2; offset++) {
            unlogged.put(key("key" + offset), bytes("v"));
            unlogged.commit(Map.of());
            putAndCommit(eager, "key" + offset, offset);
        }

        Task survivor = task.afterCrash(crashed);
        assertThat(list(open(survivor, STORE).all())).hasSize(2);
        assertThat(list(open(survivor, ColomStores.keyValueStore("eager")).all()))
                .hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void uncommittedWritesOnDiskEmptyTheStoreOnlyUnderExactlyOnce(boolean exactlyOnce) {
        Task task = new Task(folder, exactlyOnce ? EXACTLY_ONCE : AT_LEAST_ONCE);
        KeyValueStore<Bytes, byte[]> store = open(task, STORE);
        putAndCommit(store, "committed", 3);
        store.put(key("uncommitted"), bytes("v"));
        flush(store);

        KeyValueStore<Bytes, byte[]> survivor = open(task.afterCrash(crashed), STORE);
        assertThat(list(survivor.all())).hasSize(exactlyOnce ? 0 : 2);
        assertThat(survivor.committedOffset(CHANGELOG)).isEqualTo(exactlyOnce ? null : 3L);
    }

    @Test
    void standbyOutlivesACrashUnderExactlyOnce() {
        Task task = new Task(folder, EXACTLY_ONCE);
        KeyValueStore<Bytes, byte[]> store = open(task, STORE);
        for (long offset = 0; offset < 50; offset++) {
            task.restore(bytes("key" + offset), bytes("v"));
            store.commit(Map.of(CHANGELOG, offset));
        }
        task.restore(bytes("key0"), null);
        assertThat(Apps.stats(store).flushedBytes()).isZero();
        flush(store);

        KeyValueStore<Bytes, byte[]> survivor = open(task.afterCrash(crashed), STORE);
        assertThat(list(survivor.all())).hasSize(49);
        assertThat(survivor.committedOffset(CHANGELOG)).isEqualTo(49);
    }

    @Test
    void closeKeepsTheLastCommitUnderExactlyOnce() {
        Task task = new Task(folder, EXACTLY_ONCE);
        KeyValueStore<Bytes, byte[]> store = open(task, STORE);
        putAndCommit(store, "a", 0);
        putAndCommit(store, "b", 1);
        store.close();
        store.init(task, store);

        assertThat(list(store.all())).containsExactly("a=v", "b=v");
        assertThat(store.committedOffset(CHANGELOG)).isEqualTo(1);
    }

    @Test
    void offsetLeftByAnotherStoreDoesNotSkipTheRestore() {
        KeyValueStore<Bytes, byte[]> store = open(new Task(folder, AT_LEAST_ONCE), STORE);
        store.commit(Map.of(CHANGELOG, 1_000L));

        assertThat(store.committedOffset(CHANGELOG)).isNull();
    }

    @Test
    void commitWithoutOffsetsForgetsThem() {
        KeyValueStore<Bytes, byte[]> store = open(new Task(folder, AT_LEAST_ONCE), STORE);
        putAndCommit(store, "a", 5);
        store.commit(Map.of());

        assertThat(store.committedOffset(CHANGELOG)).isNull();
    }

    @Test
    void storeOfAnotherKindIsRebuiltOnlyIfItHasAChangelog() {
        Task task = new Task(folder, AT_LEAST_ONCE);
        KeyValueStore<Bytes, byte[]> logged = open(task, STORE);
        putAndCommit(logged, "a", 5);
        logged.close();

        KeyValueStore<Bytes, byte[]> unlogged = open(task, ColomStores.timestampedKeyValueStore("s"));
        assertThat(list(unlogged.all())).isEmpty();
        assertThat(unlogged.committedOffset(CHANGELOG)).isNull();
        unlogged.put(key("b"), bytes("v"));
        unlogged.close();

        assertThatThrownBy(() -> task.open(STORE))
                .isInstanceOf(ProcessorStateException.class)
                .hasMessageContainingAll("TIMESTAMPED", "PLAIN", "delete the folder");
        assertThat(list(open(task, ColomStores.timestampedKeyValueStore("s")).all()))
                .containsExactly("b=v");
    }

    @Test
    void storeThatWasEmptiedTakesItsOldKindAgain() {
        Task task = new Task(folder, AT_LEAST_ONCE);
        KeyValueStore<Bytes, byte[]> first = open(task, STORE);
        putAndCommit(first, "a", 5);
        first.close();
        open(task, ColomStores.timestampedKeyValueStore("s")).close();

        assertThat(list(open(task, STORE).all())).isEmpty();
    }

    @Test
    void restartCuresARecordFromTheFarFuture() {
        Task task = new Task(folder, AT_LEAST_ONCE);
        WindowStore<Bytes, byte[]> store =
                open(task, ColomStores.windowStore("s", Duration.ofDays(1), Duration.ofMillis(10), false));
        long future = Duration.ofDays(50_000).toMillis();
        store.put(key("k"), bytes("wild"), future);
        store.put(key("k"), bytes("dropped"), 4);
        store.close();
        store.init(task, store);
        store.put(key("k"), bytes("kept"), 5);

        assertThat(list(store.fetch(key("k"), 0, future))).containsExactly("5=kept", future + "=wild");
    }

    @Test
    void duplicateThatIsRestoredAgainReplacesItself() {
        Task task = new Task(folder, AT_LEAST_ONCE);
        WindowStore<Bytes, byte[]> store =
                open(task, ColomStores.windowStore("s", Duration.ofDays(1), Duration.ofMillis(10), true));
        store.put(key("k"), bytes("one"), 5);
        store.put(key("k"), null, 5);
        store.put(key("k"), bytes("three"), 5);
        task.restore(WindowKeySchema.toStoreKeyBinary(key("k"), 5, 3).get(), bytes("three"));

        assertThat(list(store.fetch(key("k"), 0, 10))).containsExactly("5=one", "5=three");
    }

    @Test
    void closedStoreAndItsIteratorsTellQueriesSo() {
        KeyValueStore<Bytes, byte[]> store = open(new Task(folder, AT_LEAST_ONCE), STORE);
        store.put(key("a"), bytes("v"));
        KeyValueIterator<Bytes, byte[]> iterator = store.all();
        store.close();

        assertThat(store.isOpen()).isFalse();
        assertThatThrownBy(() -> store.get(key("a"))).isInstanceOf(InvalidStateStoreException.class);
        assertThatThrownBy(iterator::hasNext).isInstanceOf(InvalidStateStoreException.class);
        iterator.close();
    }
}
