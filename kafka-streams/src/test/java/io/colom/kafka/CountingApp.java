package io.colom.kafka;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.KGroupedStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.SessionWindows;
import org.apache.kafka.streams.kstream.TimeWindows;

/** Counts each key under exactly-once: in all, by window and by session. Run as a process, it ends with its input. */
final class CountingApp {
    static final String INPUT = "clicks";
    static final String OUTPUT = "click-counts";
    static final Duration WINDOW = Duration.ofHours(1);

    private CountingApp() {}

    static KafkaStreams create(String broker, Path stateFolder) {
        StreamsBuilder builder = new StreamsBuilder();
        KGroupedStream<String, String> clicks =
                builder.<String, String>stream(INPUT).groupByKey();
        String process = stateFolder.getFileName().toString();
        clicks.count(Materialized.as("total"))
                .toStream()
                .mapValues(count -> count + " " + process)
                .to(OUTPUT);
        clicks.windowedBy(TimeWindows.ofSizeWithNoGrace(WINDOW)).count(Materialized.as("windows"));
        clicks.windowedBy(SessionWindows.ofInactivityGapWithNoGrace(WINDOW)).count(Materialized.as("sessions"));
        Properties properties = Apps.properties("counting", stateFolder, "bootstrap.servers", broker);
        properties.putAll(Map.of(
                "dsl.store.suppliers.class", "io.colom.kafka.ColomStoreSuppliers",
                "processing.guarantee", "exactly_once_v2",
                "statestore.cache.max.bytes", 0,
                "session.timeout.ms", 3_000,
                "heartbeat.interval.ms", 200,
                "transaction.timeout.ms", 4_000,
                // So that uncommitted writes are on disk when the process is killed.
                "colom.flush.interval.ms", 50));
        return new KafkaStreams(builder.build(), properties);
    }

    public static void main(String[] arguments) throws IOException {
        try (KafkaStreams streams = create(arguments[0], Path.of(arguments[1]))) {
            streams.start();
            System.in.readAllBytes();
            Apps.closeAndLeaveGroup(streams);
        }
    }
}
