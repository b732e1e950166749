package io.colom.kafka;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.JoinWindows;
import org.apache.kafka.streams.kstream.KGroupedStream;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.KTable;
import org.apache.kafka.streams.kstream.SessionWindows;
import org.apache.kafka.streams.kstream.SlidingWindows;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.kstream.ValueJoiner;

/**
 * Sends one input through each stateful operator of the DSL, and all results to one output. With one partition and no
 * cache, that output follows from the input alone.
 */
final class EveryOperator {
    static final String END = "end";
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final Duration GRACE = Duration.ofSeconds(40);

    private final StreamsBuilder builder = new StreamsBuilder();
    private final String output;

    private EveryOperator(String output) {
        this.output = output;
    }

    /** Joins on a foreign key go through topics, and so race each other on a real broker. */
    static Topology topology(String input, String output, boolean withForeignKeys) {
        EveryOperator operators = new EveryOperator(output);
        KStream<String, String> all = operators.builder.stream(input);
        KStream<String, String> events = all.filter((key, _) -> !key.equals(END));
        operators.aggregate(events.groupByKey());
        operators.join(
                events.filter((_, value) -> value.startsWith("L")),
                events.filter((_, value) -> value.startsWith("R")),
                withForeignKeys);
        all.filter((key, _) -> key.equals(END)).to(output);
        return operators.builder.build();
    }

    static Properties properties(String application, Path folder, boolean colom) {
        Properties properties = Apps.properties(application, folder, "statestore.cache.max.bytes", 0);
        // Otherwise the wall clock decides when closed windows and unmatched records are looked for.
        properties.put(StreamsConfig.InternalConfig.EMIT_INTERVAL_MS_KSTREAMS_WINDOWED_AGGREGATION, 0L);
        properties.put(StreamsConfig.InternalConfig.EMIT_INTERVAL_MS_KSTREAMS_OUTER_JOIN_SPURIOUS_RESULTS_FIX, 0L);
        if (colom) {
            properties.put("dsl.store.suppliers.class", "io.colom.kafka.ColomStoreSuppliers");
        }
        return properties;
    }

    /** Out of order, and some too late for any window. */
    static List<ProducerRecord<String, String>> input(String topic, long seed, int count) {
        Random random = new Random(seed);
        List<ProducerRecord<String, String>> records = new ArrayList<>();
        long now = Duration.ofHours(1).toMillis();
        for (int i = 0; i < count; i++) {
            now += random.nextInt(3) * 500L;
            long time = now - random.nextInt(random.nextInt(10) == 0 ? 200 : 10) * 1000L;
            String key = "k" + random.nextInt(1 + random.nextInt(25));
            records.add(
                    new ProducerRecord<>(topic, 0, time, key, (random.nextBoolean() ? "L" : "R") + random.nextInt(25)));
        }
        records.add(new ProducerRecord<>(topic, 0, now, END, END));
        return records;
    }

    private void aggregate(KGroupedStream<String, String> grouped) {
        emit("count", grouped.count().toStream());
        for (EmitStrategy strategy : List.of(EmitStrategy.onWindowUpdate(), EmitStrategy.onWindowClose())) {
            String when = " " + strategy.type();
            emit(
                    "tumbling" + when,
                    grouped.windowedBy(TimeWindows.ofSizeWithNoGrace(MINUTE))
                            .emitStrategy(strategy)
                            .count()
                            .toStream());
            emit(
                    "hopping" + when,
                    grouped.windowedBy(TimeWindows.ofSizeAndGrace(MINUTE, GRACE).advanceBy(Duration.ofSeconds(20)))
                            .emitStrategy(strategy)
                            .count()
                            .toStream());
            emit(
                    "sliding" + when,
                    grouped.windowedBy(SlidingWindows.ofTimeDifferenceAndGrace(Duration.ofSeconds(10), GRACE))
                            .emitStrategy(strategy)
                            .count()
                            .toStream());
            emit(
                    "session" + when,
                    grouped.windowedBy(SessionWindows.ofInactivityGapAndGrace(Duration.ofSeconds(8), GRACE))
                            .emitStrategy(strategy)
                            .count()
                            .toStream());
        }
    }

    private void join(KStream<String, String> left, KStream<String, String> right, boolean withForeignKeys) {
        ValueJoiner<String, String, String> pair = (first, second) -> first + "+" + second;
        JoinWindows windows = JoinWindows.ofTimeDifferenceAndGrace(Duration.ofSeconds(5), GRACE);
        emit("inner", left.join(right, pair, windows));
        emit("outer", left.outerJoin(right, pair, windows));
        KTable<String, String> lefts =
                left.mapValues(value -> value.endsWith("0") ? null : value).toTable();
        KTable<String, String> rights = right.toTable();
        emit("lookup", right.leftJoin(lefts, pair));
        emit("tables", lefts.outerJoin(rights, pair).toStream());
        if (withForeignKeys) {
            emit(
                    "foreign",
                    lefts.join(rights, value -> "k" + value.substring(1), pair).toStream());
        }
    }

    private <K, V> void emit(String operator, KStream<K, V> results) {
        results.map((key, value) -> KeyValue.pair(operator, key + "=" + value)).to(output);
    }
}
