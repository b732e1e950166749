package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.KGroupedStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An application goes from RocksDB to CoLoM and back, and keeps its state folder. */
@ExtendWith(SharedBroker.class)
class SwitchTest {
    private static final long FAR_FUTURE = Instant.parse("2100-01-01T12:00:00Z").toEpochMilli();

    @TempDir
    private Path folder;

    /** With {@code upgrade.from}, Kafka leaves the checkpoint file of its earlier releases, whichever engine ran. */
    @ParameterizedTest
    @CsvSource({"old-checkpoint, upgrade.from, 4.2", "exactly-once, processing.guarantee, exactly_once_v2"})
    void countsGoOnAfterEachSwitch(String application, String property, String value, Broker broker) {
        broker.createTopics(1, application);
        long visits = 0;
        for (boolean onColom : List.of(false, true, true, false, true)) {
            Properties properties = properties(application, onColom, broker);
            properties.put(property, value);

            assertThat(visitAndCount(broker, properties, "page")).containsOnly(++visits);
            if (onColom) {
                assertThat(folder.resolve(application + "/0_0/rocksdb/total")).doesNotExist();
                assertThat(folder.resolve(application + "/0_0/windowed")).doesNotExist();
                assertThat(folder.resolve(application + "/0_0/colom").toFile().list())
                        .containsExactlyInAnyOrder("total", "windowed");
            }
        }
    }

    /** A store's old files lie beside a changelog that has lost a key, as compaction loses a deleted one. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void keyThatLeftTheChangelogUnderTheOtherEngineStaysGone(boolean firstOnColom, Broker broker) throws Exception {
        String application = "forget-" + firstOnColom;
        broker.createTopics(1, application);
        visitAndCount(broker, properties(application, firstOnColom, broker), "forgotten");
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", broker.address()))) {
            for (String store : List.of("total", "windowed")) {
                TopicPartition changelog = new TopicPartition(application + "-" + store + "-changelog", 0);
                long end = admin.listOffsets(Map.of(changelog, OffsetSpec.latest()))
                        .partitionResult(changelog)
                        .get()
                        .offset();
                admin.deleteRecords(Map.of(changelog, RecordsToDelete.beforeOffset(end)))
                        .all()
                        .get();
            }
        }
        visitAndCount(broker, properties(application, !firstOnColom, broker), "other");

        assertThat(visitAndCount(broker, properties(application, firstOnColom, broker), "forgotten"))
                .containsOnly(1L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void storeWithoutAChangelogLosesNoFile(boolean rocksDbRanLast) throws IOException {
        Task task = new Task(folder, Map.of());
        KeyValueStore<Bytes, byte[]> store = task.open(ColomStores.keyValueStore("s"));
        store.put(Task.key("k"), Task.bytes("v"));
        store.close();
        Path rocksDb = Files.createDirectories(folder.resolve("rocksdb/s"));
        FileTime time = FileTime.fromMillis(rocksDbRanLast ? FAR_FUTURE : 0);
        Files.setLastModifiedTime(Files.createFile(rocksDb.resolve("CURRENT")), time);
        Files.setLastModifiedTime(rocksDb, time);

        store = task.open(ColomStores.keyValueStore("s"));
        assertThat(Task.list(store.all())).isEqualTo(rocksDbRanLast ? List.of() : List.of("k=v"));
        store.close();

        assertThat(rocksDb).doesNotExist();
        try (Stream<Path> kept = Files.walk(folder.resolve("colom/s~replaced"))) {
            List<String> names = kept.map(Path::toFile).map(File::getName).toList();
            assertThat(names).contains("CURRENT");
            assertThat(names.contains("MANIFEST")).isEqualTo(rocksDbRanLast);
        }
    }

    @Test
    void storesNamedLikeTheEnginesFoldersLeaveOtherStoresAlone() throws IOException {
        Task task = new Task(folder, Map.of());
        task.open(ColomStores.keyValueStore("ours")).close();
        Path theirs = Files.createDirectories(folder.resolve("rocksdb/theirs"));
        Path segment = Files.createDirectories(folder.resolve("rocksdb/rocksdb.60000"));

        task.open(ColomStores.keyValueStore("colom")).close();
        task.open(ColomStores.keyValueStore("rocksdb")).close();

        assertThat(folder.resolve("colom/ours")).exists();
        assertThat(theirs).exists();
        assertThat(segment).doesNotExist();
    }

    private Properties properties(String application, boolean onColom, Broker broker) {
        Properties properties = Apps.properties(
                application, folder, "bootstrap.servers", broker.address(), "statestore.cache.max.bytes", 0);
        if (onColom) {
            properties.put("dsl.store.suppliers.class", ColomStoreSuppliers.class);
        }
        return properties;
    }

    /** Gives a page's count in a key-value store and in a window store. */
    private static List<Long> visitAndCount(Broker broker, Properties properties, String page) {
        String topic = properties.getProperty("application.id");
        try (KafkaProducer<String, String> producer = broker.producer()) {
            producer.send(new ProducerRecord<>(topic, page, "visit"));
        }
        Map<String, String> deletable = Map.of("cleanup.policy", "compact,delete");
        AtomicLong total = new AtomicLong();
        AtomicLong windowed = new AtomicLong();
        StreamsBuilder builder = new StreamsBuilder();
        KGroupedStream<Object, Object> visits = builder.stream(topic).groupByKey();
        visits.count(Materialized.<Object, Long, KeyValueStore<Bytes, byte[]>>as("total")
                        .withLoggingEnabled(deletable))
                .toStream()
                .foreach((_, count) -> total.set(count));
        visits.windowedBy(TimeWindows.ofSizeWithNoGrace(Duration.ofDays(365_000)))
                .count(Materialized.as("windowed"))
                .toStream()
                .foreach((_, count) -> windowed.set(count));
        try (KafkaStreams streams = Apps.start(new KafkaStreams(builder.build(), properties))) {
            Await.until("the visit is counted", () -> total.get() > 0 && windowed.get() > 0);
            Apps.closeAndLeaveGroup(streams);
        }
        return List.of(total.get(), windowed.get());
    }
}
