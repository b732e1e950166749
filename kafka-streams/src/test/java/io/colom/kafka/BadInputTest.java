package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(SharedBroker.class)
class BadInputTest {
    private static final Duration SECOND = Duration.ofSeconds(1);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "colom.memory.budget.bytes, plenty",
        "colom.memory.budget.bytes, 256",
        "colom.background.threads, 0",
        "colom.background.threads, 4294967297",
        "colom.flush.interval.ms, -1",
        "colom.memory.bugdet.bytes, 268435456",
        "enable.transactional.statestores, true"
    })
    void badPropertyStopsTheApplicationBeforeItStartsAndIsNamed(String name, String value, Broker broker) {
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream("input").groupByKey().count();
        Properties properties = Apps.properties("bad", folder, name, value, "processing.guarantee", "exactly_once_v2");
        properties.put("dsl.store.suppliers.class", "io.colom.kafka.ColomStoreSuppliers");
        properties.put("bootstrap.servers", broker.address());

        assertThatThrownBy(() -> new KafkaStreams(builder.build(), properties).close())
                .hasStackTraceContaining(name);
        assertThatThrownBy(() -> new Task(folder, Map.of(name, value)).open(ColomStores.keyValueStore("s")))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(name);
    }

    @Test
    void suppliersRefuseWhatNoStoreCouldBe() {
        assertThatThrownBy(() -> ColomStores.keyValueStore("../s")).hasMessageContaining("'../s'");
        assertThatThrownBy(() -> ColomStores.keyValueStore(null)).hasMessageContaining("name");
        assertThatThrownBy(() -> ColomStores.sessionStore("s", SECOND.negated()))
                .hasMessageContaining("retention");
        assertThatThrownBy(() -> ColomStores.windowStore("s", SECOND, SECOND.plusMillis(1), false))
                .hasMessageContaining("shorter than its windows");
        assertThatThrownBy(() -> ColomStores.tableStore("default", Serdes.Long(), Serdes.Long()))
                .hasMessageContaining("'default'");
    }

    @Test
    void putToAnExpiredSegmentCountsAsADroppedRecord() {
        Topology topology = Apps.owning(Stores.windowStoreBuilder(
                ColomStores.windowStore("s", SECOND, SECOND, false), Serdes.String(), Serdes.String()));
        try (TopologyTestDriver driver = new TopologyTestDriver(topology, Apps.properties("late", folder))) {
            WindowStore<String, String> store = driver.getWindowStore("s");
            store.put("k", "now", 1_000_000);
            store.put("k", "late", 0);

            assertThat(driver.metrics().values())
                    .filteredOn(metric -> metric.metricName().name().equals("dropped-records-total"))
                    .extracting(metric -> metric.metricValue())
                    .containsExactly(1.0);
        }
    }

    @Test
    void restoreTakesMoreRecordsThanOneOfItsBatchesHolds() {
        Task task = new Task(folder, Map.of());
        KeyValueStore<Bytes, byte[]> store = task.open(ColomStores.keyValueStore("s"));

        task.restore(IntStream.range(0, 5)
                .mapToObj(i -> new ConsumerRecord<>("changelog", 0, i, Task.bytes("k" + i % 4), new byte[600_000 + i]))
                .toList());

        assertThat(IntStream.range(0, 4).map(i -> store.get(Task.key("k" + i)).length - 600_000))
                .containsExactly(4, 1, 2, 3);
        store.close();
    }

    @Test
    void windowStoreRefusesWhatItCannotHold() {
        Task task = new Task(folder, Map.of());
        WindowStore<Bytes, byte[]> store = task.open(ColomStores.windowStore("s", SECOND, SECOND, false));

        assertThatThrownBy(() -> store.put(Task.key("k"), new byte[0], -1)).hasMessageContaining("negative time");
        assertThatThrownBy(() -> store.put(null, new byte[0], 0)).hasMessage("the key is null");
        assertThatThrownBy(() -> store.put(Bytes.wrap(new byte[1 << 16]), new byte[0], 0))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> task.restore(new byte[3], new byte[0])).hasMessageContaining("changelog key");
        assertThat(Task.list(store.all())).isEmpty();
        store.close();
    }
}
