package io.colom.kafka.example;

import io.colom.kafka.Apps;
import io.colom.kafka.Await;
import io.colom.kafka.Broker;
import io.colom.kafka.ColomStores;
import io.colom.kafka.TableQuery;
import io.colom.table.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.query.StateQueryRequest;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ReadOnlyWindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;

/**
 * Keeps a shop's orders in a table and counts them by city and minute, then queries both while the application runs.
 * Start it with {@code kafka-streams/run example}; it brings its own broker.
 */
public final class ShopExample {
    private static final int PARTITIONS = 2;
    private static final int ORDERS = 6_000;
    private static final List<String> CITIES = List.of("Lima", "Oslo", "Rome");
    private static final Instant OPENING = Instant.parse("2026-01-01T09:00:00Z");

    private ShopExample() {}

    public static void main(String[] arguments) throws Exception {
        Path stateFolder = Files.createTempDirectory("colom-example");
        try (Broker broker = new Broker()) {
            run(broker, stateFolder).forEach(System.out::println);
        } finally {
            Utils.delete(stateFolder.toFile());
        }
    }

    static List<String> run(Broker broker, Path stateFolder) {
        broker.createTopics(PARTITIONS, "orders");
        Properties properties = Apps.properties("shop", stateFolder, "bootstrap.servers", broker.address());
        properties.put("dsl.store.suppliers.class", "io.colom.kafka.ColomStoreSuppliers");
        properties.put("colom.memory.budget.bytes", 64 << 20);
        // Queries of a table see what has left Kafka's cache, which a commit empties.
        properties.put("commit.interval.ms", 200);

        try (KafkaStreams streams = Apps.start(new KafkaStreams(topology(), properties))) {
            placeOrders(broker);
            Await.until(
                    "all orders have arrived",
                    () -> ask(streams, "SELECT 'all', count(*) FROM orders").equals(Map.of("all", (long) ORDERS)));
            Await.until(
                    "all orders are counted",
                    () -> CITIES.stream()
                                    .flatMap(city -> ordersByMinute(streams, city).stream())
                                    .mapToLong(Long::longValue)
                                    .sum()
                            == ORDERS);
            return List.of(
                    "Orders of 90 or more: "
                            + ask(streams, "SELECT city, count(*) FROM orders WHERE total >= 90 GROUP BY city"),
                    "Revenue: " + ask(streams, "SELECT city, sum(total) FROM orders GROUP BY city"),
                    "Orders from Oslo, by minute: " + ordersByMinute(streams, "Oslo"));
        }
    }

    /** An order's value is its city and its total, as in "Oslo,25". */
    private static Topology topology() {
        StreamsBuilder builder = new StreamsBuilder();
        KStream<String, String> orders = builder.stream("orders");

        orders.toTable(Materialized.as(ColomStores.timestampedTableStore("orders", Serdes.String(), Serdes.String())
                .column("city", Type.STRING, (_, order) -> order.split(",")[0])
                .column("total", Type.LONG, (_, order) -> Long.parseLong(order.split(",")[1]))));

        // Nothing here names CoLoM: the property chooses the store.
        orders.groupBy((_, order) -> order.split(",")[0])
                .windowedBy(TimeWindows.ofSizeAndGrace(Duration.ofMinutes(1), Duration.ofHours(1)))
                .count(Materialized.as("by-minute"));
        return builder.build();
    }

    private static void placeOrders(Broker broker) {
        try (KafkaProducer<String, String> producer = broker.producer()) {
            for (int i = 0; i < ORDERS; i++) {
                String order = CITIES.get(i % 5 % CITIES.size()) + "," + (1 + i % 100);
                producer.send(
                        new ProducerRecord<>("orders", null, OPENING.toEpochMilli() + 30L * i, "order-" + i, order));
            }
        }
    }

    /** Each partition answers for itself, so this adds their numbers up. */
    private static Map<Object, Long> ask(KafkaStreams streams, String select) {
        Map<Object, Long> sums = new TreeMap<>();
        streams
                .query(StateQueryRequest.inStore("orders").withQuery(TableQuery.sql(select)))
                .getPartitionResults()
                .values()
                .stream()
                .flatMap(partition -> partition.getResult().stream())
                .forEach(row -> sums.merge(row.get(0), ((Number) row.get(1)).longValue(), Long::sum));
        return sums;
    }

    private static List<Long> ordersByMinute(KafkaStreams streams, String city) {
        ReadOnlyWindowStore<String, Long> store =
                streams.store(StoreQueryParameters.fromNameAndType("by-minute", QueryableStoreTypes.windowStore()));
        try (WindowStoreIterator<Long> minutes = store.fetch(city, OPENING, OPENING.plus(Duration.ofHours(1)))) {
            List<Long> counts = new ArrayList<>();
            minutes.forEachRemaining(minute -> counts.add(minute.value));
            return counts;
        }
    }
}
