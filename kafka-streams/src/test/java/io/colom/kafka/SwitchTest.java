package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedBroker.class)
class SwitchTest {
    @Test
    void applicationGoesOnFromTheStateThatRocksDbHad(Broker broker, @TempDir Path folder) {
        broker.createTopics(1, "visits");

        // This has Kafka leave the checkpoint file of its earlier releases, whose offsets are not ours.
        assertThat(visitAndCount(broker, Apps.properties("switch", folder, "upgrade.from", "4.2")))
                .isEqualTo(1);
        assertThat(folder.resolve("switch/0_0/.checkpoint")).exists();

        Properties switched = Apps.properties("switch", folder, "dsl.store.suppliers.class", ColomStoreSuppliers.class);
        assertThat(visitAndCount(broker, switched)).isEqualTo(2);
        assertThat(visitAndCount(broker, switched)).isEqualTo(3);
    }

    private static long visitAndCount(Broker broker, Properties properties) {
        properties.putAll(Map.of("bootstrap.servers", broker.address(), "statestore.cache.max.bytes", 0));
        try (KafkaProducer<String, String> producer = broker.producer()) {
            producer.send(new ProducerRecord<>("visits", "page", "visit"));
        }
        AtomicLong count = new AtomicLong();
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream("visits").groupByKey().count().toStream().foreach((_, value) -> count.set(value));
        try (KafkaStreams streams = Apps.start(new KafkaStreams(builder.build(), properties))) {
            Await.until("the visit is counted", () -> count.get() > 0);
            Apps.closeAndLeaveGroup(streams);
        }
        return count.get();
    }
}
