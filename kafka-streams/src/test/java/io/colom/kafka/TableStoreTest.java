package io.colom.kafka;

import static io.colom.kafka.Task.bytes;
import static io.colom.kafka.Task.key;
import static io.colom.table.Expr.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.table.Row;
import io.colom.table.Type;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.RangeQuery;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

class TableStoreTest {
    private static final TableStoreSupplier<String, String> WORDS = ColomStores.tableStore(
                    "words", Serdes.String(), Serdes.String())
            .column("word", Type.STRING, (key, _) -> key)
            .column("number", Type.LONG, (_, value) -> Long.parseLong(value));
    private static final TableQuery TOTAL = TableQuery.sql("SELECT count(*), max(number) FROM words");

    @TempDir
    Path folder;

    private static QueryResult<List<Row>> ask(StateStore store, TableQuery query) {
        return store.query(query, PositionBound.unbounded(), new QueryConfig(false));
    }

    @Test
    void tableOfTheDslIsFilteredAndAggregatedLive() {
        StreamsBuilder builder = new StreamsBuilder();
        builder.table(
                "cities",
                Materialized.<String, String>as(
                        ColomStores.timestampedTableStore("people", Serdes.String(), Serdes.String())
                                .column("city", Type.STRING, (_, city) -> city)));
        try (TopologyTestDriver driver = new TopologyTestDriver(builder.build(), Apps.properties("table", folder))) {
            TestInputTopic<String, String> input =
                    driver.createInputTopic("cities", new StringSerializer(), new StringSerializer());
            input.pipeInput("ann", "Oslo", 1);
            input.pipeInput("bob", "Oslo", 2);
            input.pipeInput("cy", "Rome", 3);
            input.pipeInput("di", "Lima", 4);
            input.pipeInput("ann", "Rome", 5);
            input.pipeInput("di", null, 6);
            StateStore store = driver.getAllStateStores().get("people");

            String byCity = "SELECT city, count(*), max(_timestamp) FROM people GROUP BY city ORDER BY city";
            assertThat(ask(store, TableQuery.sql(byCity)).getResult())
                    .containsExactly(
                            Row.of("Oslo", 1L, Instant.ofEpochMilli(2)), Row.of("Rome", 2L, Instant.ofEpochMilli(5)));
            TableQuery inOslo =
                    TableQuery.of(all -> all.where(column("city").eq("Oslo")).select(column("_key")));
            assertThat(ask(store, inOslo).getResult()).containsExactly(Row.of((Object) bytes("bob")));
            assertThat(driver.getKeyValueStore("people").get("ann")).isEqualTo("Rome");
        }
    }

    @Test
    void plainTableStoreIsRefusedInTheDsl() {
        StreamsBuilder builder = new StreamsBuilder();
        builder.table("numbers", Materialized.<String, String>as(WORDS));

        assertThatThrownBy(() -> new TopologyTestDriver(builder.build(), Apps.properties("plain", folder)))
                .hasStackTraceContaining("make it with ColomStores.timestampedTableStore");
    }

    @Test
    @DisabledIfSystemProperty(
            named = "kafka.version",
            matches = "4\\.3\\..*",
            disabledReason = "That release casts the iterator of any plain store to the class of its RocksDB iterators")
    void plainStoreAnswersRangeQueriesInTheDsl() {
        StreamsBuilder builder = new StreamsBuilder();
        builder.table(
                "cities",
                Materialized.<String, String>as(ColomStores.keyValueStore("people"))
                        .withCachingDisabled());
        try (TopologyTestDriver driver = new TopologyTestDriver(builder.build(), Apps.properties("range", folder))) {
            driver.createInputTopic("cities", new StringSerializer(), new StringSerializer())
                    .pipeInput("ann", "Oslo");
            StateStore store = driver.getAllStateStores().get("people");

            try (KeyValueIterator<String, String> all = store.query(
                            RangeQuery.<String, String>withNoBounds(),
                            PositionBound.unbounded(),
                            new QueryConfig(false))
                    .getResult()) {
                assertThat(all).toIterable().containsExactly(KeyValue.pair("ann", "Oslo"));
            }
        }
    }

    @Test
    void rowsFollowRestoresAndOutliveTheProcessUntilTheColumnsChange() {
        Task task = new Task(folder, Map.of());
        KeyValueStore<Bytes, byte[]> store = task.open(WORDS);
        task.restore(bytes("one"), bytes("1"));
        task.restore(bytes("nine"), bytes("9"));
        task.restore(bytes("nine"), null);
        store.putAll(List.of(KeyValue.pair(key("two"), bytes("2"))));
        store.commit(Map.of(Task.CHANGELOG, 3L));
        store.close();

        store = task.open(WORDS);
        assertThat(ask(store, TOTAL).getResult()).containsExactly(Row.of(2L, 2L));
        store.close();

        store = task.open(WORDS.column("length", Type.INT, (key, _) -> key.length()));
        assertThat(ask(store, TOTAL).getResult()).containsExactly(Row.of(0L, null));
        assertThat(store.committedOffset(Task.CHANGELOG)).isNull();
        store.close();
    }

    @Test
    void columnsMayChangeAfterACrashBeforeTheFirstFlush(@TempDir Path crashed) {
        Task task = new Task(folder, Map.of());
        KeyValueStore<Bytes, byte[]> killed = task.open(WORDS);
        Task restarted = task.afterCrash(crashed);
        killed.close();

        KeyValueStore<Bytes, byte[]> store = restarted.open(WORDS.column("length", Type.INT, (key, _) -> key.length()));
        store.put(key("one"), bytes("1"));
        assertThat(ask(store, TableQuery.sql("SELECT length FROM words")).getResult())
                .containsExactly(Row.of(3));
        store.close();
    }

    @Test
    void entryWithoutARowIsRefusedWhole() {
        KeyValueStore<Bytes, byte[]> store =
                new Task(folder, Map.of()).open(WORDS.column("small", Type.INT, (_, value) -> Long.parseLong(value)));
        store.put(key("a"), bytes("1"));

        assertThatThrownBy(() -> store.put(key("a"), bytes("many"))).isInstanceOf(NumberFormatException.class);
        assertThatThrownBy(() -> store.put(key("b"), bytes("9999999999"))).hasMessageContaining("small");
        assertThat(Task.list(store.all())).containsExactly("a=1");
        assertThat(ask(store, TOTAL).getResult()).containsExactly(Row.of(1L, 1L));
        store.close();
    }

    @Test
    void queryThatCannotBeAnsweredSaysWhy() {
        Task task = new Task(folder, Map.of());
        KeyValueStore<Bytes, byte[]> store = task.open(WORDS);
        KeyValueStore<Bytes, byte[]> plain = task.open(ColomStores.keyValueStore("plain"));
        task.process(4);
        store.put(key("a"), bytes("1"));
        PositionBound ahead = PositionBound.at(Position.emptyPosition().withComponent("input", 0, 5));

        assertThat(ask(store, TableQuery.sql("SELECT colour FROM words")).getFailureMessage())
                .contains("colour");
        assertThat(store.query(TOTAL, ahead, new QueryConfig(false)).getFailureReason())
                .isEqualTo(FailureReason.NOT_UP_TO_BOUND);
        assertThat(ask(plain, TOTAL).getFailureReason()).isEqualTo(FailureReason.UNKNOWN_QUERY_TYPE);
        assertThat(Apps.stats(store).openSnapshots()).isZero();
        store.close();
        plain.close();
    }

    @Test
    void answerAndPositionBelongTogetherWhileTheTaskWrites() {
        Task task = new Task(folder, Map.of());
        KeyValueStore<Bytes, byte[]> store = task.open(WORDS);
        AtomicBoolean enough = new AtomicBoolean();
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (long offset = 0; !enough.get() && offset < 200_000; offset++) {
                task.process(offset);
                store.put(key("key" + offset), bytes("" + offset));
            }
        });
        try {
            Await.until("there is a row", () -> !store.getPosition().isEmpty());
            for (int i = 0; i < 10; i++) {
                QueryResult<List<Row>> result = ask(store, TOTAL);
                long offset =
                        result.getPosition().getPartitionPositions("input").get(0);
                assertThat(result.getResult()).containsExactly(Row.of(offset + 1, offset));
            }
        } finally {
            enough.set(true);
            writer.join();
            store.close();
        }
    }
}
