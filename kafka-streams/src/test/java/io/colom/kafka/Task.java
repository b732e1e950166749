package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsMetrics;
import org.apache.kafka.streams.processor.CommitCallback;
import org.apache.kafka.streams.processor.StateRestoreCallback;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.processor.internals.RecordBatchingStateRestoreCallback;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.StoreSupplier;

/** Stands in for the task that owns a bare store. */
final class Task implements StateStoreContext {
    static final TopicPartition CHANGELOG = new TopicPartition("changelog", 0);

    private final Path folder;
    private final Map<String, Object> properties;
    private final StreamsMetrics metrics = new MockProcessorContext<>().metrics();
    private RecordBatchingStateRestoreCallback restorer;
    private RecordMetadata input;

    Task(Path folder, Map<String, Object> properties) {
        this.folder = folder;
        this.properties = properties;
    }

    static Bytes key(String text) {
        return Bytes.wrap(bytes(text));
    }

    static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    /** Drains an iterator into text. */
    static <K> List<String> list(KeyValueIterator<K, ?> iterator) {
        try (iterator) {
            List<String> entries = new ArrayList<>();
            while (iterator.hasNext()) {
                K peeked = iterator.peekNextKey();
                KeyValue<K, ?> entry = iterator.next();
                assertThat(peeked).isEqualTo(entry.key);
                entries.add(entry.key + "="
                        + (entry.value instanceof byte[] bytes
                                ? new String(bytes, StandardCharsets.ISO_8859_1)
                                : entry.value));
            }
            return entries;
        }
    }

    <S extends StateStore> S open(StoreSupplier<S> supplier) {
        S store = supplier.get();
        store.init(this, store);
        return store;
    }

    /** Restores one record to the store that was opened last. */
    void restore(byte[] key, byte[] value) {
        restore(List.of(new ConsumerRecord<>(CHANGELOG.topic(), 0, 0, key, value)));
    }

    void restore(List<ConsumerRecord<byte[], byte[]>> records) {
        restorer.restoreBatch(records);
    }

    void process(long offset) {
        input = new ProcessorRecordContext(
                0, offset, 0, "input", new org.apache.kafka.common.header.internals.RecordHeaders());
    }

    /** A task with the files that a kill of this one would leave. */
    Task afterCrash(Path target) {
        try (Stream<Path> files = Files.walk(folder)) {
            Utils.delete(target.toFile());
            for (Path file : files.toList()) {
                Files.copy(file, target.resolve(folder.relativize(file)));
            }
            return new Task(target, properties);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String applicationId() {
        return "application";
    }

    @Override
    public TaskId taskId() {
        return new TaskId(0, 0);
    }

    @Override
    public Optional<RecordMetadata> recordMetadata() {
        return Optional.ofNullable(input);
    }

    @Override
    public Serde<?> keySerde() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Serde<?> valueSerde() {
        throw new UnsupportedOperationException();
    }

    @Override
    public File stateDir() {
        return folder.toFile();
    }

    @Override
    public StreamsMetrics metrics() {
        return metrics;
    }

    @Override
    public void register(StateStore store, StateRestoreCallback callback) {
        restorer = (RecordBatchingStateRestoreCallback) callback;
    }

    @Override
    public void register(StateStore store, StateRestoreCallback callback, CommitCallback onCommit) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Map<String, Object> appConfigs() {
        return properties;
    }

    @Override
    public Map<String, Object> appConfigsWithPrefix(String prefix) {
        throw new UnsupportedOperationException();
    }
}
