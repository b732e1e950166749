package io.colom.kafka.bench;

import io.colom.kafka.Broker;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.internals.WindowKeySchema;

/**
 * The input of every trial: a count by key in windows of a minute. Keys are drawn evenly, and each comes three times
 * in a window on average.
 */
final class Workload {
    static final Duration WINDOW = Duration.ofMinutes(1);
    static final int KEYS = 100_000;

    /** Recent, or the broker would delete the changelog. */
    private static final long START_MILLIS = Instant.now()
            .truncatedTo(ChronoUnit.HOURS)
            .minus(Duration.ofHours(1))
            .toEpochMilli();

    private static final int RECORDS_PER_MILLI = 5;

    private final SplittableRandom random = new SplittableRandom(1);

    static String keyName(int key) {
        return "user-" + Integer.toHexString(key * 0x9E3779B1);
    }

    static long timeOf(int record) {
        return START_MILLIS + record / RECORDS_PER_MILLI;
    }

    int nextKey() {
        return random.nextInt(KEYS);
    }

    static long windowOf(long time) {
        return time - time % WINDOW.toMillis();
    }

    /** With {@code oneLargeWindow}, all records fall into one window, and there are as many keys as records. */
    static void sendInput(Broker broker, String topic, int records, boolean oneLargeWindow) {
        Workload workload = new Workload();
        try (KafkaProducer<String, String> producer = broker.producer()) {
            for (int record = 0; record < records; record++) {
                int key = oneLargeWindow ? workload.random.nextInt(records) : workload.nextKey();
                producer.send(
                        new ProducerRecord<>(topic, null, timeOf(oneLargeWindow ? 0 : record), keyName(key), "x"));
            }
        }
    }

    /** What counting that input logs. */
    static void sendChangelog(Broker broker, String topic, int records) {
        Workload workload = new Workload();
        Map<Bytes, Long> counts = new HashMap<>();
        try (KafkaProducer<byte[], byte[]> producer = broker.producer(new ByteArraySerializer())) {
            for (int record = 0; record < records; record++) {
                long time = timeOf(record);
                if (windowOf(time) != windowOf(timeOf(record - 1))) {
                    counts.clear();
                }
                Bytes key = Bytes.wrap(keyName(workload.nextKey()).getBytes(StandardCharsets.UTF_8));
                byte[] count = ByteBuffer.allocate(Long.BYTES)
                        .putLong(counts.merge(key, 1L, Long::sum))
                        .array();
                byte[] logged =
                        WindowKeySchema.toStoreKeyBinary(key, windowOf(time), 0).get();
                producer.send(new ProducerRecord<>(topic, 0, time, logged, count));
            }
        }
    }
}
