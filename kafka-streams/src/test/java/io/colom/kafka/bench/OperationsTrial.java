package io.colom.kafka.bench;

import io.colom.kafka.Apps;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowStore;

/** The store's own share of a windowed count: a fetch and a put for each record, on the bare store. */
final class OperationsTrial {
    private static final Duration RETENTION = Duration.ofMinutes(4);

    private OperationsTrial() {}

    static void run(Engine engine, Path folder, int records, Figures figures) {
        List<WindowStore<Bytes, byte[]>> made = new ArrayList<>();
        Topology topology = Apps.owning(Stores.timestampedWindowStoreBuilder(
                engine.windows(RETENTION, made::add), Serdes.Bytes(), Serdes.Long()));
        Bytes[] keys = IntStream.range(0, Workload.KEYS)
                .mapToObj(key -> Bytes.wrap(Workload.keyName(key).getBytes(StandardCharsets.UTF_8)))
                .toArray(Bytes[]::new);
        Workload workload = new Workload();

        long sumOfCounts = 0;
        try (TopologyTestDriver _ = new TopologyTestDriver(topology, engine.properties("operations", folder))) {
            WindowStore<Bytes, byte[]> store = made.getLast();
            long startNanos = System.nanoTime();
            for (int record = 0; record < records; record++) {
                Bytes key = keys[workload.nextKey()];
                long time = Workload.timeOf(record);
                long start = Workload.windowOf(time);
                byte[] old = store.fetch(key, start);
                long count = old == null ? 1 : ByteBuffer.wrap(old).getLong(Long.BYTES) + 1;
                store.put(
                        key,
                        ByteBuffer.allocate(2 * Long.BYTES)
                                .putLong(time)
                                .putLong(count)
                                .array(),
                        start);
                sumOfCounts += count;
            }
            store.commit(Map.of(new TopicPartition("operations-counts-changelog", 0), (long) records));
            figures.rate("Store operations", records, System.nanoTime() - startNanos);
        }
        figures.answer(sumOfCounts);
    }
}
