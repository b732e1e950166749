package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Joined;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.KTable;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraceBufferTest {
    private static final Duration HISTORY = Duration.ofMinutes(5);

    @TempDir
    Path folder;

    private static Topology join(Duration grace, boolean colom) {
        StreamsBuilder builder = new StreamsBuilder();
        KTable<String, String> prices = builder.table(
                "prices",
                Materialized.as(
                        colom
                                ? ColomStores.versionedKeyValueStore("prices", HISTORY)
                                : Stores.persistentVersionedKeyValueStore("prices", HISTORY)));
        KStream<String, String> orders = builder.stream("orders");
        KStream<String, String> joined = colom
                ? orders.processValues(ColomStores.graceBuffer("waiting", grace, Serdes.String(), Serdes.String()))
                        .leftJoin(prices, (order, price) -> order + " at " + price)
                : orders.leftJoin(
                        prices,
                        (order, price) -> order + " at " + price,
                        Joined.<String, String, String>as("join").withGracePeriod(grace));
        joined.to("out");
        return builder.build();
    }

    @ParameterizedTest
    @ValueSource(strings = {"PT0S", "PT10S"})
    void aJoinGivesWhatItGivesWithKafkasGracePeriod(Duration grace) {
        List<TestRecord<String, String>> expected = joined(grace, false);

        assertThat(expected).hasSizeGreaterThan(100);
        assertThat(joined(grace, true)).isEqualTo(expected);
        assertThat(join(grace, true).describe().subtopologies())
                .as("no repartitioning")
                .hasSize(1);
    }

    private List<TestRecord<String, String>> joined(Duration grace, boolean colom) {
        Random random = new Random(5);
        try (TopologyTestDriver driver = new TopologyTestDriver(join(grace, colom), Apps.properties("grace", folder))) {
            for (int i = 0; i < 400; i++) {
                Headers headers = new RecordHeaders().add("nothing", null).add("é", new byte[] {(byte) i});
                long time = 1000L * (30 + i / 4 - random.nextInt(random.nextInt(5) == 0 ? 30 : 6));
                String value = random.nextInt(20) == 0 ? null : "v" + i;
                driver.createInputTopic(
                                random.nextBoolean() ? "prices" : "orders",
                                new StringSerializer(),
                                new StringSerializer())
                        .pipeInput(new TestRecord<>("k" + random.nextInt(12), value, headers, time));
            }
            return driver.createOutputTopic("out", new StringDeserializer(), new StringDeserializer())
                    .readRecordsToList();
        }
    }

    @Test
    void heldRecordsOutliveARestart() {
        Duration grace = Duration.ofSeconds(10);
        Path copy = folder.resolve("second");
        try (TopologyTestDriver driver =
                new TopologyTestDriver(join(grace, true), Apps.properties("grace", folder.resolve("first")))) {
            orders(driver).pipeInput("k", "before", 20_000);
            driver.getAllStateStores().get("waiting").commit(Map.of());
            new Task(folder.resolve("first"), Map.of()).afterCrash(copy);
        }

        try (TopologyTestDriver driver = new TopologyTestDriver(join(grace, true), Apps.properties("grace", copy))) {
            orders(driver).pipeInput("k", "after", 20_000);
            orders(driver).pipeInput("k", "late", 9_999);
            orders(driver).pipeInput("k", "held", 30_000);

            assertThat(driver.createOutputTopic("out", new StringDeserializer(), new StringDeserializer())
                            .readValuesToList())
                    .containsExactly("late at null", "before at null", "after at null");
        }
    }

    private static TestInputTopic<String, String> orders(TopologyTestDriver driver) {
        return driver.createInputTopic("orders", new StringSerializer(), new StringSerializer());
    }
}
