package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same random input gives the same output, in the same order, on our stores as on Kafka's RocksDB stores. */
@ExtendWith(SharedBroker.class)
class SameOutputTest {
    private static final int RECORDS_PER_FLUSH = 40;

    @TempDir
    Path folder;

    @Test
    void onABroker(Broker broker) {
        broker.createTopics(1, "events", "on-colom", "on-rocksdb");
        try (KafkaProducer<String, String> producer = broker.producer()) {
            EveryOperator.input("events", 4, 1_000).forEach(producer::send);
        }

        // Side by side, since each spends much of its time waiting for the broker or the disk.
        CompletableFuture<Map<String, List<String>>> onColom =
                CompletableFuture.supplyAsync(() -> run(broker, "on-colom", true));
        Map<String, List<String>> expected = run(broker, "on-rocksdb", false);
        assertThat(expected).hasSize(14);
        assertThat(onColom.join()).isEqualTo(expected);
        assertThat(folder.resolve("on-colom/0_0").toFile().list()).containsExactly("colom");
    }

    private Map<String, List<String>> run(Broker broker, String name, boolean colom) {
        Properties properties = EveryOperator.properties(name, folder, colom);
        properties.put("bootstrap.servers", broker.address());
        Map<String, List<String>> results = new TreeMap<>();
        try (KafkaStreams _ = Apps.start(new KafkaStreams(EveryOperator.topology("events", name, false), properties));
                KafkaConsumer<String, String> consumer = broker.consumer(name, 1)) {
            Await.until("the output ends", () -> {
                consumer.poll(Duration.ofMillis(50))
                        .forEach(record -> add(results, record.key(), record.value(), record.timestamp()));
                return results.containsKey(EveryOperator.END);
            });
        }
        return results;
    }

    @ParameterizedTest
    @ValueSource(strings = {"default", "headers"})
    void withForeignKeysAndTheCacheInEachFormat(String format) {
        Map<String, List<String>> expected = drive(format, false);

        assertThat(expected).hasSize(15);
        assertThat(drive(format, true)).isEqualTo(expected);
    }

    /** The driver empties the cache after each record, so the output stays certain. */
    private Map<String, List<String>> drive(String format, boolean colom) {
        Properties properties = EveryOperator.properties("driven", folder, colom);
        properties.put("dsl.store.format", format);
        properties.remove("statestore.cache.max.bytes");
        Map<String, List<String>> results = new TreeMap<>();
        try (TopologyTestDriver driver =
                new TopologyTestDriver(EveryOperator.topology("in", "out", true), properties)) {
            TestInputTopic<String, String> input =
                    driver.createInputTopic("in", new StringSerializer(), new StringSerializer());
            int piped = 0;
            for (ProducerRecord<String, String> record : EveryOperator.input("in", 5, 400)) {
                input.pipeInput(record.key(), record.value(), record.timestamp());
                if (++piped % RECORDS_PER_FLUSH == 0) {
                    // A commit without offsets flushes at once, so reads meet runs, and those are merged.
                    driver.getAllStateStores().values().forEach(store -> store.commit(Map.of()));
                }
            }
            driver.createOutputTopic("out", new StringDeserializer(), new StringDeserializer())
                    .readRecordsToList()
                    .forEach(record -> add(results, record.key(), record.value(), record.timestamp()));
        }
        return results;
    }

    private static void add(Map<String, List<String>> results, String operator, String result, long time) {
        results.computeIfAbsent(operator, _ -> new ArrayList<>()).add(result + " at " + time);
    }
}
