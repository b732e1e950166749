package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.apache.kafka.streams.query.KeyQuery;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.StateQueryRequest;
import org.apache.kafka.streams.query.VersionedKeyQuery;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.VersionedRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Stores that a broker fills: those of a standby task, and global ones. */
@ExtendWith(SharedBroker.class)
class ReplicaTest {
    private static final long TIME = Instant.now().truncatedTo(ChronoUnit.HOURS).toEpochMilli();

    @TempDir
    Path folder;

    private final AtomicLong restored = new AtomicLong();

    private KafkaStreams start(StreamsBuilder builder, String application, String instance, Broker broker) {
        Properties properties =
                Apps.properties(application, folder.resolve(instance), "bootstrap.servers", broker.address());
        properties.putAll(Map.of(
                "dsl.store.suppliers.class", "io.colom.kafka.ColomStoreSuppliers",
                "num.standby.replicas", 1,
                "commit.interval.ms", 100,
                "heartbeat.interval.ms", 200));
        KafkaStreams streams = new KafkaStreams(builder.build(), properties);
        streams.setGlobalStateRestoreListener(new RestoreCounter());
        return Apps.start(streams);
    }

    private static void send(Broker broker, String topic, int from, int to) {
        try (KafkaProducer<String, String> producer = broker.producer()) {
            for (int i = from; i < to; i++) {
                producer.send(new ProducerRecord<>(topic, 0, TIME + i, "key" + i % 10, i == 99 ? null : "value" + i));
            }
        }
    }

    /** Null also while the store is moving. */
    private static <R> R ask(KafkaStreams streams, String store, Query<R> query) {
        QueryResult<R> result = streams.query(StateQueryRequest.inStore(store).withQuery(query))
                .getPartitionResults()
                .get(0);
        return result != null && result.isSuccess() ? result.getResult() : null;
    }

    private static StreamsBuilder counting() {
        StreamsBuilder builder = new StreamsBuilder();
        KStream<String, String> events = builder.stream("standby-input");
        events.groupByKey().count(Materialized.as("counts"));
        events.toTable(Materialized.as(ColomStores.versionedKeyValueStore("versions", Duration.ofHours(1))));
        return builder;
    }

    private static void awaitCount(KafkaStreams streams, long count, int lastEvent) {
        Await.until("the count is " + count, () -> {
            VersionedRecord<String> latest =
                    ask(streams, "versions", VersionedKeyQuery.<String, String>withKey("key8"));
            return Objects.equals(ask(streams, "counts", KeyQuery.<String, Long>withKey("key8")), count)
                    && latest != null
                    && latest.value().equals("value" + lastEvent);
        });
    }

    @Test
    void aStandbyFollowsAnswersQueriesAndTakesOverWithoutAFullRestore(Broker broker) {
        broker.createTopics(1, "standby-input");
        send(broker, "standby-input", 100, 300);
        try (KafkaStreams first = start(counting(), "standby", "first", broker)) {
            awaitCount(first, 20, 298);
            try (KafkaStreams second = start(counting(), "standby", "second", broker)) {
                send(broker, "standby-input", 300, 500);
                awaitCount(first, 40, 498);
                awaitCount(second, 40, 498);
                boolean secondStandsBy = second.metadataForLocalThreads().stream()
                        .allMatch(thread -> thread.activeTasks().isEmpty());
                KafkaStreams standby = secondStandsBy ? second : first;
                restored.set(0);

                Apps.closeAndLeaveGroup(secondStandsBy ? first : second);
                send(broker, "standby-input", 500, 600);
                awaitCount(standby, 50, 598);

                assertThat(restored.get())
                        .as("records restored, of more than 400")
                        .isLessThan(50);
                Query<VersionedRecord<String>> past =
                        VersionedKeyQuery.<String, String>withKey("key8").asOf(Instant.ofEpochMilli(TIME + 120));
                assertThat(ask(standby, "versions", past).value()).isEqualTo("value118");
                assertThat(Apps.metric(standby.metrics(), "written-bytes-total"))
                        .isPositive();
            }
        }
    }

    @Test
    void aGlobalStoreFollowsItsTopicAndGoesOnFromItsOffset(Broker broker) {
        broker.createTopics(1, "global-input");
        for (int round = 0; round < 2; round++) {
            int from = 1000 * round;
            send(broker, "global-input", from, from + 100);
            StreamsBuilder builder = new StreamsBuilder();
            builder.globalTable("global-input", Materialized.as("global"));
            restored.set(0);
            try (KafkaStreams streams = start(builder, "global", "only", broker)) {
                ReadOnlyKeyValueStore<String, String> store = streams.store(
                        StoreQueryParameters.fromNameAndType("global", QueryableStoreTypes.keyValueStore()));
                assertThat(restored.get()).isBetween(100L, 101L);
                assertThat(store.get("key3")).isEqualTo("value" + (from + 93));
                assertThat(store.get("key9")).isEqualTo(round == 0 ? null : "value1099");

                send(broker, "global-input", from + 100, from + 200);
                Await.until("the store has caught up", () -> ("value" + (from + 199)).equals(store.get("key9")));
            }
            assertThat(folder.resolve("only/global/global").toFile().list()).containsExactly("colom");
        }
    }

    private final class RestoreCounter implements StateRestoreListener {
        @Override
        public void onRestoreStart(TopicPartition partition, String store, long from, long to) {}

        @Override
        public void onBatchRestored(TopicPartition partition, String store, long offset, long count) {}

        @Override
        public void onRestoreEnd(TopicPartition partition, String store, long count) {
            restored.addAndGet(count);
        }
    }
}
