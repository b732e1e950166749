package io.colom.kafka;

import static io.colom.kafka.Task.bytes;
import static io.colom.kafka.Task.list;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.function.IntFunction;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.state.WindowStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Time windows that are emitted when they close. */
class ClosingWindowsTest {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    private static final Duration MINUTE = Duration.ofMinutes(1);

    @TempDir
    Path folder;

    private static Topology counting(TimeWindows windows, Duration retention) {
        StreamsBuilder builder = new StreamsBuilder();
        builder.<String, String>stream("in")
                .groupByKey()
                .windowedBy(windows)
                .emitStrategy(EmitStrategy.onWindowClose())
                .count(Materialized.<String, Long, WindowStore<Bytes, byte[]>>as("counts")
                        .withRetention(retention))
                .toStream((window, _) -> window.toString())
                .mapValues(String::valueOf)
                .to("out");
        return builder.build();
    }

    @ParameterizedTest
    @CsvSource({
        "PT1M, PT1M, P7D, 0",
        "PT1M, PT1M, P7D, 10000000",
        "PT1S, PT1S, PT1H, 2000",
        "PT5M, PT1M, PT2H, 2000",
        "PT1M, PT1M, PT6M, 0",
        "PT1M, PT1M, PT6M, 10000000"
    })
    void thoseThatCloseTogetherComeInKafkasOrder(Duration size, Duration advance, Duration retention, int cacheBytes) {
        TimeWindows windows =
                TimeWindows.ofSizeAndGrace(size, size.multipliedBy(5)).advanceBy(advance);
        IntFunction<String> keys = number -> "k" + number;
        List<String> expected = emitted(windows, retention, cacheBytes, false, keys);

        assertThat(expected).hasSizeGreaterThan(50);
        assertThat(emitted(windows, retention, cacheBytes, true, keys)).isEqualTo(expected);
    }

    /** Now and then the time jumps, and closes several windows at once. */
    private List<String> emitted(
            TimeWindows windows, Duration retention, int cacheBytes, boolean colom, IntFunction<String> keys) {
        Properties properties = EveryOperator.properties("closing", folder, colom);
        properties.put("statestore.cache.max.bytes", cacheBytes);
        Random random = new Random(2);
        try (TopologyTestDriver driver = new TopologyTestDriver(counting(windows, retention), properties)) {
            TestInputTopic<String, String> input =
                    driver.createInputTopic("in", new StringSerializer(), new StringSerializer());
            long now = START.toEpochMilli();
            for (int i = 0; i < 200; i++) {
                now += random.nextInt(15) == 0 ? windows.size() * random.nextInt(5) : 0;
                input.pipeInput(keys.apply(random.nextInt(12)), "v", now - random.nextLong(4 * windows.size()));
            }
            return driver
                    .createOutputTopic("out", new StringDeserializer(), new StringDeserializer())
                    .readKeyValuesToList()
                    .stream()
                    .map(String::valueOf)
                    .toList();
        }
    }

    /**
     * Kafka's cache merges its entries with the store's by their bytes, in which a zero byte may pass for the start of
     * a time.
     */
    @ParameterizedTest
    @ValueSource(ints = {0, 600, 10_000_000})
    void keysThatDifferByZeroBytesAreEachEmittedOnceInTheOrderOfTime(int cacheBytes) {
        TimeWindows windows = TimeWindows.ofSizeAndGrace(MINUTE, MINUTE.multipliedBy(5));
        IntFunction<String> keys = number -> "k" + "\0".repeat(number);
        List<String> expected = emitted(windows, Duration.ofDays(7), cacheBytes, false, keys);

        List<String> found = emitted(windows, Duration.ofDays(7), cacheBytes, true, keys);

        assertThat(found)
                .hasSizeGreaterThan(50)
                .containsExactlyInAnyOrderElementsOf(expected)
                .isSortedAccordingTo(
                        Comparator.comparing(line -> line.substring(line.indexOf('@'), line.indexOf('/'))));
    }

    /** A cache that visited each segment since 1970 would need days. */
    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aCachedFetchSince1970Ends() {
        Properties properties = EveryOperator.properties("since", folder, true);
        properties.remove("statestore.cache.max.bytes");
        try (TopologyTestDriver driver = new TopologyTestDriver(
                counting(TimeWindows.ofSizeWithNoGrace(MINUTE), Duration.ofDays(7)), properties)) {
            driver.createInputTopic("in", new StringSerializer(), new StringSerializer())
                    .pipeInput("k", "v", START);
            WindowStore<String, Long> store = driver.getWindowStore("counts");

            assertThat(list(store.fetch("k", Instant.EPOCH, START))).containsExactly(START.toEpochMilli() + "=1");
            assertThat(list(store.backwardFetch("k", Instant.EPOCH, START))).hasSize(1);
            assertThat(list(store.fetch("a", "z", Instant.EPOCH, START))).hasSize(1);
            assertThat(list(store.backwardFetch("a", "z", Instant.EPOCH, START)))
                    .hasSize(1);
            assertThat(store.persistent()).isTrue();
        }
    }

    @Test
    void aConversionThatWasCutShortGoesOn() {
        Path folderOfStore = folder.resolve("colom/s");
        try (Colom db = Colom.open(folderOfStore)) {
            db.put(new TimedKeys(1, Integer.BYTES).encode(bytes("a"), 120_000, 0), bytes("moved"));
            db.put(new TimedKeys(60_000, Integer.BYTES).encode(bytes("b"), 60_000, 0), bytes("left"));
            db.keyspace(Ledger.KEYSPACE)
                    .put(
                            Ledger.KEY,
                            Checkpoint.ofEmptyStore("in part PLAIN windows in segments of 1 ms")
                                    .encode());
        }

        WindowStore<Bytes, byte[]> store = new Task(folder, Map.of())
                .open(WindowSupplier.of(WindowSpec.of(
                        "s",
                        DslStoreFormat.PLAIN,
                        Duration.ofHours(1),
                        MINUTE,
                        false,
                        WindowSpec.Emitter.TIME_WINDOWS)));

        assertThat(list(store.all())).containsExactly("[b@60000/120000]=left", "[a@120000/180000]=moved");
        store.close();
    }
}
