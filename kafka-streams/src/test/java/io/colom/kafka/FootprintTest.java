package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.internals.WindowKeySchema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What stores take of the disk and of memory. */
class FootprintTest {
    private static final Duration RETENTION = Duration.ofMinutes(10);

    @TempDir
    Path folder;

    private final Random random = new Random(3);

    private byte[] value() {
        byte[] value = new byte[1000];
        random.nextBytes(value);
        return value;
    }

    private long diskBytes() {
        File[] files = folder.resolve("colom/s").toFile().listFiles();
        return Stream.of(files).mapToLong(File::length).sum();
    }

    /** Under exactly-once, Kafka does not commit a running task's stores. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void expiredSessionsLeaveTheDiskWithoutACommit(boolean indexed) {
        Task task = new Task(folder, Map.of(ColomConfig.FLUSH_INTERVAL_MS, 50));
        SessionStore<Bytes, byte[]> store = task.open(SessionSupplier.of("s", false, RETENTION, indexed));
        for (int i = 0; i < 4_000; i++) {
            store.put(new Windowed<>(Task.key("key" + i), new SessionWindow(i, i)), value());
        }
        store.commit(Map.of());
        assertThat(diskBytes()).isGreaterThan(4_000_000);

        long later = 2 * RETENTION.toMillis();
        store.put(new Windowed<>(Task.key("later"), new SessionWindow(later, later)), value());

        Await.until("the disk is free", () -> diskBytes() < 400_000);
        assertThat(Task.list(store.findSessions(0, Long.MAX_VALUE))).hasSize(1);
        store.close();
    }

    @Test
    void diskStaysBoundedWhileWindowsAreRestored() {
        Task task = new Task(folder, Map.of(ColomConfig.MEMORY_BUDGET_BYTES, 4 << 20));
        WindowStore<Bytes, byte[]> store =
                task.open(ColomStores.windowStore("s", RETENTION, Duration.ofSeconds(1), false));
        for (long i = 0; i < 20_000; i++) {
            task.restore(
                    WindowKeySchema.toStoreKeyBinary(Task.key("key" + i % 50), i * 600, 0)
                            .get(),
                    value());
        }

        // Of 20 MB, the retention holds 1 and the segments that it touches at most 1.5.
        Await.until("the disk is free", () -> diskBytes() < 4_000_000);
        assertThat(Task.list(store.all())).hasSize(1_000);
        store.close();
    }

    @Test
    void storesOfOneInstanceShareItsBudget() {
        long budgetBytes = 16 << 20;
        Map<String, Object> properties = Map.of(ColomConfig.MEMORY_BUDGET_BYTES, budgetBytes, "application.id", "one");
        List<KeyValueStore<Bytes, byte[]>> stores = IntStream.range(0, 100)
                .mapToObj(partition ->
                        new Task(folder.resolve("0_" + partition), properties).open(ColomStores.keyValueStore("s")))
                .toList();
        long peakBytes = 0;
        for (int i = 0; i < 300; i++) {
            for (KeyValueStore<Bytes, byte[]> store : stores) {
                store.put(Task.key("key" + i), value());
            }
            peakBytes = Math.max(
                    peakBytes,
                    stores.stream()
                            .mapToLong(store -> Apps.stats(store).memtableBytes())
                            .sum());
            peakBytes = Math.max(peakBytes, Apps.stats(stores.getFirst()).usedBytes());
        }

        assertThat(peakBytes).isBetween(budgetBytes / 4, budgetBytes);
        assertThat(stores)
                .allSatisfy(store -> assertThat(store.approximateNumEntries()).isEqualTo(300));
        stores.forEach(StateStore::close);
    }
}
