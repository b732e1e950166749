package io.colom.kafka.bench;

import io.colom.kafka.Apps;
import io.colom.kafka.Await;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.TimeWindowedKStream;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;

/** A whole application on a broker: a windowed count with a changelog, on one stream thread. */
final class StreamsTrial {
    static final String MANY_STORES = "bench.many.stores";

    /** Nothing expires, so that a restore has the whole changelog to read. */
    private static final Duration RETENTION = Duration.ofDays(1);

    private final Engine engine;
    private final String topic;
    private final Properties properties;
    private final List<WindowStore<Bytes, byte[]>> stores = new CopyOnWriteArrayList<>();
    private final AtomicLong processed = new AtomicLong();
    private volatile long startNanos;
    private long peakBudgetBytes;
    private boolean hasLargeAggregates;

    StreamsTrial(Engine engine, String application, Path folder, String broker, String topic) {
        this.engine = engine;
        this.topic = topic;
        properties = engine.properties(application, folder);
        properties.put("bootstrap.servers", broker);
    }

    private KafkaStreams create() {
        StreamsBuilder builder = new StreamsBuilder();
        TimeWindowedKStream<String, String> windows = builder.<String, String>stream(topic)
                .peek((_, _) -> {
                    if (processed.getAndIncrement() == 0) {
                        startNanos = System.nanoTime();
                    }
                })
                .groupByKey()
                .windowedBy(TimeWindows.ofSizeAndGrace(Workload.WINDOW, RETENTION.minus(Workload.WINDOW)));
        WindowBytesStoreSupplier supplier = engine.windows(RETENTION, stores::add);
        if (hasLargeAggregates) {
            windows.aggregate(
                    () -> new byte[0],
                    (_, _, _) -> largeAggregate(),
                    Materialized.<String, byte[]>as(supplier).withValueSerde(Serdes.ByteArray()));
        } else {
            windows.count(Materialized.as(supplier));
        }
        return new KafkaStreams(builder.build(), properties);
    }

    /** Counts would be too small to overflow the budget. */
    private static byte[] largeAggregate() {
        byte[] aggregate = new byte[400];
        ThreadLocalRandom.current().nextBytes(aggregate);
        return aggregate;
    }

    /** From the first record until the last commit is done and the stores are closed. */
    void process(String title, String guarantee, int records, Figures figures) {
        properties.put("processing.guarantee", guarantee);
        KafkaStreams streams = Apps.start(create());
        // In steps, since a slow engine may need longer for all of them than one wait lasts.
        while (processed.get() < records) {
            long goal = Math.min(records, processed.get() + records / 10);
            Await.until("more is processed", () -> {
                if (engine == Engine.COLOM && properties.containsKey(MANY_STORES)) {
                    peakBudgetBytes = Math.max(
                            peakBudgetBytes, Apps.stats(stores.getLast()).usedBytes());
                }
                return processed.get() >= goal;
            });
        }
        Apps.closeAndLeaveGroup(streams);
        figures.rate(title, records, System.nanoTime() - startNanos);
    }

    void processLargeState(int records, Figures figures) {
        hasLargeAggregates = true;
        process("End to end, large state", StreamsConfig.AT_LEAST_ONCE, records, figures);
    }

    /** Without Kafka's cache, so that the stores take every write and have all the memory that is not heap. */
    void processManyPartitions(int records, Figures figures) throws IOException {
        properties.put("statestore.cache.max.bytes", 0);
        properties.put(MANY_STORES, true);
        hasLargeAggregates = true;
        process("100 partitions", StreamsConfig.AT_LEAST_ONCE, records, figures);
        if (engine == Engine.COLOM) {
            figures.mebibytes("100 partitions, peak of the budget", peakBudgetBytes);
        }
        Path status = Path.of("/proc/self/status");
        for (String line : Files.exists(status) ? Files.readAllLines(status) : List.<String>of()) {
            if (line.startsWith("VmHWM:")) {
                figures.mebibytes(
                        "100 partitions, peak of the process", Long.parseLong(line.replaceAll("\\D", "")) << 10);
            }
        }
    }

    /** From the start of the restore, into an empty folder, to its end. */
    void restore(String title, int records, Figures figures) {
        RestoreTimer timer = new RestoreTimer();
        KafkaStreams streams = create();
        streams.setGlobalStateRestoreListener(timer);
        Apps.start(streams);
        figures.rate(title, timer.records, timer.endNanos - timer.startNanos);
        long counted = 0;
        try (KeyValueIterator<Windowed<Bytes>, byte[]> all = stores.getLast().all()) {
            while (all.hasNext()) {
                counted += ByteBuffer.wrap(all.next().value).getLong(Long.BYTES);
            }
        }
        Apps.closeAndLeaveGroup(streams);
        if (counted != records) {
            throw new IllegalStateException("the restored counts add up to " + counted + ", not " + records);
        }
    }

    private static final class RestoreTimer implements StateRestoreListener {
        volatile long startNanos;
        volatile long endNanos;
        volatile long records;

        @Override
        public void onRestoreStart(TopicPartition partition, String store, long from, long to) {
            startNanos = System.nanoTime();
        }

        @Override
        public void onBatchRestored(TopicPartition partition, String store, long offset, long count) {}

        @Override
        public void onRestoreEnd(TopicPartition partition, String store, long count) {
            endNanos = System.nanoTime();
            records = count;
        }
    }
}
