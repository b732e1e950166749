package io.colom.kafka;

import static io.colom.kafka.Task.CHANGELOG;
import static io.colom.kafka.Task.bytes;
import static io.colom.kafka.Task.key;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.KTable;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.query.MultiVersionedKeyQuery;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.VersionedBytesStore;
import org.apache.kafka.streams.state.VersionedBytesStoreSupplier;
import org.apache.kafka.streams.state.VersionedRecordIterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@link RandomCallsTest} does not reach of versioned stores: restarts, restores, ranges of time and the DSL. */
class VersionedStoreTest {
    private static final VersionedBytesStoreSupplier LONG =
            ColomStores.versionedKeyValueStore("s", Duration.ofMinutes(10));

    @TempDir
    Path folder;

    private static VersionedBytesStore open(Task task, VersionedBytesStoreSupplier supplier) {
        return (VersionedBytesStore) task.open(supplier);
    }

    private static List<String> versions(VersionedBytesStore store, String key, long from, long to, boolean ascending) {
        MultiVersionedKeyQuery<Bytes, byte[]> query = MultiVersionedKeyQuery.<Bytes, byte[]>withKey(key(key))
                .fromTime(Instant.ofEpochMilli(from))
                .toTime(Instant.ofEpochMilli(to));
        List<String> found = new ArrayList<>();
        try (VersionedRecordIterator<byte[]> records = store.query(
                        ascending ? query.withAscendingTimestamps() : query.withDescendingTimestamps(),
                        PositionBound.unbounded(),
                        new QueryConfig(false))
                .getResult()) {
            records.forEachRemaining(each -> found.add(
                    each.timestamp() + ".." + each.validTo().orElse(null) + "=" + new String(each.value(), UTF_8)));
        }
        return found;
    }

    private static List<String> versions(NavigableMap<Long, String> model, long from, long to) {
        List<String> found = new ArrayList<>();
        model.headMap(to, true).forEach((time, value) -> {
            Long end = model.higherKey(time);
            if (value != null && (end == null || end > from)) {
                found.add(time + ".." + end + "=" + value);
            }
        });
        return found;
    }

    @Test
    void historyIsWholeAfterRestartsAndAfterARestore() {
        Random random = new Random(3);
        Map<String, NavigableMap<Long, String>> model = new HashMap<>();
        List<ConsumerRecord<byte[], byte[]>> changelog = new ArrayList<>();
        Task task = new Task(folder.resolve("active"), Map.of());
        for (int session = 0; session < 12; session++) {
            VersionedBytesStore store = open(task, LONG);
            for (int i = 0; i < 5 * session; i++) {
                String key = "k".repeat(1 + random.nextInt(1 + session));
                String value = random.nextInt(3) == 0 ? null : "v" + changelog.size();
                long time = 20_000L * random.nextInt(1 + random.nextInt(30));
                NavigableMap<Long, String> history = model.computeIfAbsent(key, _ -> new TreeMap<>());
                if (value == null && history.get(time) != null && history.lastKey() == time) {
                    continue; // Kafka forgets the time of such a tombstone, and RandomCallsTest holds the store to
                    // that.
                }
                history.put(time, value);
                byte[] bytes = value == null ? null : bytes(value);
                changelog.add(new ConsumerRecord<>(
                        "changelog",
                        0,
                        changelog.size(),
                        time,
                        TimestampType.CREATE_TIME,
                        0,
                        0,
                        bytes(key),
                        bytes,
                        new RecordHeaders(),
                        Optional.empty()));

                assertThat(store.put(key(key), bytes, time))
                        .isEqualTo(Objects.requireNonNullElse(history.higherKey(time), -1L));
                long from = random.nextInt(600_000);
                long to = from + random.nextInt(300_000);
                assertThat(versions(store, key, from, to, true)).isEqualTo(versions(history, from, to));
                assertThat(versions(store, key, 0, to, false))
                        .isEqualTo(versions(history, 0, to).reversed());
            }
            store.commit(Map.of(CHANGELOG, (long) changelog.size()));
            store.close();
        }

        Task standby = new Task(folder.resolve("standby"), Map.of());
        VersionedBytesStore restored = open(standby, LONG);
        standby.restore(changelog);
        standby.restore(changelog.subList(100, changelog.size()));
        model.forEach((key, history) -> assertThat(versions(restored, key, Long.MIN_VALUE, Long.MAX_VALUE, true))
                .isEqualTo(versions(history, Long.MIN_VALUE, Long.MAX_VALUE)));
        restored.close();
    }

    @Test
    void oldVersionsLeaveTheDiskAndTheLatestStays() {
        VersionedBytesStore store = open(new Task(folder, Map.of()), LONG);
        store.put(key("quiet"), bytes("stays"), 0);
        for (long second = 0; second < 20_000; second++) {
            store.put(key("busy"), second % 10 == 0 ? null : bytes("v"), 1000 * second);
        }
        ((ColomStateStore) store).storage().db.compact();

        assertThat(Apps.stats(store).levels().getLast().entries())
                .as("one and a half retentions")
                .isBetween(600L, 903L);
        assertThat(store.get(key("quiet"), 5)).endsWith(bytes("stays"));
        store.close();
    }

    @Test
    void aStoreWithoutAChangelogIsNotEmptiedForANewRetention() {
        Task task = new Task(folder, Map.of());
        VersionedBytesStore store = open(task, LONG);
        store.put(key("k"), bytes("v"), 0);
        assertThatThrownBy(() -> store.put(key("k"), bytes("v"), -1)).hasMessageContaining("negative time");
        assertThatThrownBy(() -> store.put(key("k".repeat(65_530)), bytes("v"), 0))
                .hasMessageContaining("too long");
        store.commit(Map.of());
        store.close();

        assertThatThrownBy(() -> open(task, ColomStores.versionedKeyValueStore("s", Duration.ofDays(1))))
                .hasMessageContaining("knows of no changelog");
    }

    @Test
    void joinsGiveWhatKafkasOwnStoresGive() {
        List<Object> expected = drive(Stores::persistentVersionedKeyValueStore);

        assertThat(expected)
                .hasSizeGreaterThan(400)
                .last()
                .as("the dropped records")
                .isNotEqualTo(0.0);
        assertThat(drive(ColomStores::versionedKeyValueStore)).isEqualTo(expected);
    }

    private List<Object> drive(BiFunction<String, Duration, VersionedBytesStoreSupplier> stores) {
        StreamsBuilder builder = new StreamsBuilder();
        KStream<String, String> all = builder.stream("in");
        Function<String, KTable<String, String>> tableOf = side -> all.filter((_, value) -> value.startsWith(side))
                .mapValues(value -> value.endsWith("0") ? null : value)
                .toTable(Materialized.as(stores.apply(side, Duration.ofMinutes(1))));
        KTable<String, String> lefts = tableOf.apply("L");
        all.leftJoin(lefts, (event, left) -> event + " at " + left).to("out");
        lefts.outerJoin(tableOf.apply("R"), (left, right) -> left + "+" + right)
                .toStream()
                .to("out");

        try (TopologyTestDriver driver = new TopologyTestDriver(builder.build(), Apps.properties("versions", folder))) {
            TestInputTopic<String, String> input =
                    driver.createInputTopic("in", new StringSerializer(), new StringSerializer());
            EveryOperator.input("in", 7, 400)
                    .forEach(record -> input.pipeInput(record.key(), record.value(), record.timestamp()));
            List<Object> results =
                    new ArrayList<>(driver.createOutputTopic("out", new StringDeserializer(), new StringDeserializer())
                            .readRecordsToList());
            results.add(Apps.metric(driver.metrics(), "dropped-records-total"));
            return results;
        }
    }
}
