package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Options;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.query.KeyQuery;
import org.apache.kafka.streams.query.StateQueryRequest;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.ReadOnlySessionStore;
import org.apache.kafka.streams.state.ReadOnlyWindowStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Two processes share four partitions under exactly-once, while clicks keep coming. */
@ExtendWith(SharedBroker.class)
class FailoverTest {
    private static final int PARTITIONS = 4;

    /** Recent, or the broker would delete the changelogs of the windows. */
    private static final long TIME = Instant.now().truncatedTo(ChronoUnit.HOURS).toEpochMilli();

    @TempDir
    Path folder;

    private final Random random = new Random(6);
    private final List<Process> processes = new ArrayList<>();
    private final Map<String, Long> sent = new HashMap<>();
    private final Map<String, Long> counted = new HashMap<>();
    private final Map<Integer, String> owners = new HashMap<>();
    private KafkaProducer<String, String> producer;
    private KafkaConsumer<String, String> consumer;

    @AfterEach
    void stop() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
        Utils.closeQuietly(producer, "producer");
        Utils.closeQuietly(consumer, "consumer");
    }

    @Test
    void everyCountIsExactThroughAKillARejoinAndAWipedFolder(Broker broker) throws IOException {
        broker.createTopics(PARTITIONS, CountingApp.INPUT, CountingApp.OUTPUT);
        producer = broker.producer();
        consumer = broker.consumer(CountingApp.OUTPUT, PARTITIONS);

        Process first = launch(broker, "first");
        Process second = launch(broker, "second");
        clickUntilPartitionsAreWith("first", "second");
        clickUntil("the first has uncommitted writes on disk", () -> holdsUncommittedWrites("first"));
        first.destroyForcibly().onExit().join();
        clickUntilPartitionsAreWith("second");
        Process firstAgain = launch(broker, "first");
        clickUntilPartitionsAreWith("first", "second");
        assertThat(folder.resolve("output")).content().contains("may hold uncommitted writes");
        Await.until("all clicks are counted", () -> {
            checkOutput();
            return counted.equals(sent);
        });

        firstAgain.getOutputStream().close();
        second.getOutputStream().close();
        assertThat(Stream.of(firstAgain, second)
                        .map(process -> process.onExit().join().exitValue()))
                .containsOnly(0);
        Utils.delete(folder.resolve("first").toFile());
        try (KafkaStreams restored = CountingApp.create(broker.address(), folder.resolve("first"))) {
            Apps.start(restored);
            checkStores(restored);
        }
    }

    /** RocksDB is left off the class path, so nothing can fall back to it. */
    private Process launch(Broker broker, String name) throws IOException {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.contains("rocksdbjni"))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> options = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx256m", "-ea");
        Process process = new ProcessBuilder(Apps.java(
                        classPath,
                        options,
                        CountingApp.class,
                        broker.address(),
                        folder.resolve(name).toString()))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        folder.resolve("output").toFile()))
                .start();
        processes.add(process);
        return process;
    }

    private void clickUntilPartitionsAreWith(String... names) {
        owners.clear();
        clickUntil(
                "the partitions are with " + List.of(names),
                () -> owners.size() == PARTITIONS && Set.copyOf(owners.values()).equals(Set.of(names)));
    }

    private void clickUntil(String what, BooleanSupplier condition) {
        Await.until(what, () -> {
            for (int i = 0; i < 5; i++) {
                String key = "key" + random.nextInt(40);
                producer.send(new ProducerRecord<>(CountingApp.INPUT, null, TIME, key, "click"));
                sent.merge(key, 1L, Long::sum);
            }
            checkOutput();
            return condition.getAsBoolean();
        });
    }

    private boolean holdsUncommittedWrites(String name) {
        int partition = owners.keySet().stream()
                .filter(each -> owners.get(each).equals(name))
                .findAny()
                .orElseThrow();
        Path store = folder.resolve(name).resolve("counting/0_" + partition + "/colom/total");
        try (Colom view = Colom.open(store, Options.builder().readOnly(true).build())) {
            byte[] checkpoint = view.keyspace(Ledger.KEYSPACE).get(Ledger.KEY);
            return checkpoint != null && Checkpoint.decode(checkpoint).uncommitted();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each count must be one more than the one before it. */
    private void checkOutput() {
        for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(10))) {
            String[] countAndProcess = record.value().split(" ");
            assertThat(Long.parseLong(countAndProcess[0]))
                    .as(record.key())
                    .isEqualTo(counted.merge(record.key(), 1L, Long::sum));
            owners.put(record.partition(), countAndProcess[1]);
        }
    }

    private void checkStores(KafkaStreams streams) {
        ReadOnlyKeyValueStore<String, Long> total =
                streams.store(StoreQueryParameters.fromNameAndType("total", QueryableStoreTypes.keyValueStore()));
        ReadOnlyWindowStore<String, Long> windows =
                streams.store(StoreQueryParameters.fromNameAndType("windows", QueryableStoreTypes.windowStore()));
        ReadOnlySessionStore<String, Long> sessions =
                streams.store(StoreQueryParameters.fromNameAndType("sessions", QueryableStoreTypes.sessionStore()));
        sent.forEach((key, count) -> {
            assertThat(total.get(key)).isEqualTo(count);
            assertThat(windows.fetch(key, TIME)).isEqualTo(count);
            try (KeyValueIterator<Windowed<String>, Long> found = sessions.fetch(key)) {
                assertThat(found)
                        .toIterable()
                        .extracting(session -> session.value)
                        .containsExactly(count);
            }
            assertThat(streams.query(StateQueryRequest.inStore("total").withQuery(KeyQuery.<String, Long>withKey(key)))
                            .getOnlyPartitionResult()
                            .getResult())
                    .isEqualTo(count);
        });
    }
}
