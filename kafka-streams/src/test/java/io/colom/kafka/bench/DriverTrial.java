package io.colom.kafka.bench;

import io.colom.kafka.ColomStoreSuppliers;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Properties;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;

/** What an application's tests do under {@link TopologyTestDriver}, which commits after each record. */
record DriverTrial(Engine engine, Path folder) {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    private static final int WINDOWS = 5;
    private static final int REPEATS = 5;

    void run(int records, Figures figures) {
        figures.microseconds("Test driver, " + records + " records", median(() -> timeCounting(records)));
        figures.microseconds("Fetch since 1970", median(this::timeFetch));
    }

    /** The first run only loads the classes. */
    private static long median(LongSupplier nanos) {
        long _ = nanos.getAsLong();
        return LongStream.generate(nanos).limit(REPEATS).sorted().toArray()[REPEATS / 2];
    }

    private TopologyTestDriver open(StreamsBuilder builder) {
        Properties properties = engine.properties("driver", folder);
        if (engine == Engine.COLOM) {
            properties.put(StreamsConfig.DSL_STORE_SUPPLIERS_CLASS_CONFIG, ColomStoreSuppliers.class);
        }
        return new TopologyTestDriver(builder.build(), properties);
    }

    private static TestInputTopic<String, String> input(TopologyTestDriver driver) {
        return driver.createInputTopic("in", new StringSerializer(), new StringSerializer());
    }

    /** From the opening of the driver until it has closed. */
    private long timeCounting(int records) {
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream("in").groupByKey().count(Materialized.as("counts"));
        long startNanos = System.nanoTime();
        try (TopologyTestDriver driver = open(builder)) {
            TestInputTopic<String, String> input = input(driver);
            for (int record = 0; record < records; record++) {
                input.pipeInput("k" + record % 10, "v");
            }
            check(driver.<String, Long>getKeyValueStore("counts").get("k0"), records / 10);
        }
        return System.nanoTime() - startNanos;
    }

    /** One key's windows, which are emitted on close, through Kafka's cache. */
    private long timeFetch() {
        StreamsBuilder builder = new StreamsBuilder();
        builder.<String, String>stream("in")
                .groupByKey()
                .windowedBy(TimeWindows.ofSizeWithNoGrace(Workload.WINDOW))
                .emitStrategy(EmitStrategy.onWindowClose())
                .count(Materialized.<String, Long, WindowStore<Bytes, byte[]>>as("counts")
                        .withRetention(Duration.ofDays(7)));
        try (TopologyTestDriver driver = open(builder)) {
            for (int window = 0; window < WINDOWS; window++) {
                input(driver).pipeInput("k", "v", START.plus(Workload.WINDOW.multipliedBy(window)));
            }
            WindowStore<String, Long> store = driver.getWindowStore("counts");
            long startNanos = System.nanoTime();
            long sum = 0;
            try (WindowStoreIterator<Long> windows = store.fetch("k", Instant.EPOCH, START.plusSeconds(3600))) {
                while (windows.hasNext()) {
                    sum += windows.next().value;
                }
            }
            long nanos = System.nanoTime() - startNanos;
            check(sum, WINDOWS);
            return nanos;
        }
    }

    private static void check(long counted, long expected) {
        if (counted != expected) {
            throw new IllegalStateException("the store has counted " + counted + ", not " + expected);
        }
    }
}
