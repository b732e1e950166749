package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.BuiltInDslStoreSuppliers;
import org.apache.kafka.streams.state.DslWindowParams;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the stores show to Kafka, and what they need of it. */
class KafkaFitTest {
    @TempDir
    Path folder;

    @Test
    void theEnginesMetricsComeAndGoWithTheStoreUnderKafkasTags() {
        Task task = new Task(folder, Map.of(ColomConfig.MEMORY_BUDGET_BYTES, 8 << 20));
        SessionStore<Bytes, byte[]> store = task.open(ColomStores.sessionStore("visits", Duration.ofHours(1)));
        store.put(new Windowed<>(Task.key("k"), new SessionWindow(0, 1)), new byte[1000]);
        store.commit(Map.of());

        assertThat(Apps.metric(task.metrics().metrics(), "budget-bytes")).isEqualTo(8 << 20);
        assertThat(Apps.metric(task.metrics().metrics(), "written-bytes-total")).isGreaterThan(1000);
        assertThat(Apps.metric(task.metrics().metrics(), "disk-bytes")).isPositive();
        assertThat(task.metrics().metrics().keySet())
                .filteredOn(name -> name.group().equals("stream-state-metrics"))
                .hasSize(11)
                .allMatch(name -> "visits".equals(name.tags().get("colom-session-state-id")));
        store.close();
        assertThat(task.metrics().metrics().keySet())
                .noneMatch(name -> name.group().equals("stream-state-metrics"));
    }

    @Test
    void aCachedFetchSince1970VisitsAsFewSegmentsAsOnRocksDb() {
        DslWindowParams params = new DslWindowParams(
                "s",
                Duration.ofDays(7),
                Duration.ofMinutes(1),
                false,
                EmitStrategy.onWindowClose(),
                false,
                DslStoreFormat.TIMESTAMPED);

        assertThat(new ColomStoreSuppliers().windowStore(params).segmentIntervalMs())
                .isEqualTo(BuiltInDslStoreSuppliers.ROCKS_DB.windowStore(params).segmentIntervalMs());
    }

    @Test
    void aReleaseThatAsksForTheRetentionIsToldIt() throws Exception {
        Duration hour = Duration.ofHours(1);
        StateStore ours =
                ColomStores.timestampedWindowStore("s", hour, hour, false).get();
        StateStore theirs = Stores.inMemoryWindowStore("s", hour, hour, false).get();

        assertThat(asksForRetention(ours)).isEqualTo(asksForRetention(theirs));
        assertThat(asksForRetention(ColomStores.sessionStore("s", hour).get())).isEqualTo(asksForRetention(theirs));
        assertThat(ours.getClass().getMethod("retentionPeriod").invoke(ours)).isEqualTo(hour.toMillis());
    }

    private static boolean asksForRetention(StateStore store) {
        return Stream.<Class<?>>iterate(store.getClass(), Objects::nonNull, Class::getSuperclass)
                .flatMap(type -> Stream.of(type.getInterfaces()))
                .anyMatch(type -> type.getSimpleName().equals("WithRetentionPeriod"));
    }

    @Test
    void anOlderReleaseIsRefusedInOneLine() throws Exception {
        List<URL> path = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            path.add(Path.of(entry).toUri().toURL());
        }
        try (URLClassLoader older = new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                if (name.matches(".*\\.(DslStoreFormat|HeadersBytesStore.*|WithRetentionPeriod)")) {
                    throw new ClassNotFoundException(name);
                }
                return super.findClass(name);
            }
        }) {
            Class<?> suppliers = older.loadClass(ColomStoreSuppliers.class.getName());
            Method single = older.loadClass(ColomStores.class.getName()).getMethod("keyValueStore", String.class);

            assertThatThrownBy(() -> suppliers
                            .getMethod("configure", Map.class)
                            .invoke(suppliers.getConstructor().newInstance(), Map.of()))
                    .cause()
                    .hasMessageMatching("CoLoM's stores work with Kafka Streams 4.3 and 4.4, and this is \\S+");
            assertThatThrownBy(() -> single.invoke(null, "s")).cause().hasMessageContaining("4.3 and 4.4");
        }
    }
}
