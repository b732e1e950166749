package io.colom.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.StoreSupplier;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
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

    /** From 4.4 on, a restore asks the innermost store, and skips the records that have expired. */
    @Test
    void kafkaFindsTheRetentionUnderTheWrappers() {
        Duration hour = Duration.ofHours(1);
        for (StoreSupplier<?> supplier : List.of(
                ColomStores.timestampedWindowStore("s", hour, Duration.ZERO, false),
                ColomStores.sessionStore("s", hour))) {
            assertThat(((WrappedStateStore<?, ?, ?>) supplier.get()).wrapped())
                    .hasFieldOrPropertyWithValue("retentionPeriod", hour.toMillis());
        }
    }

    /** Those that are left concern caches and transactions, of which neither a store nor its stand-in has any. */
    @Test
    void noCallThatMattersGoesToTheStandIn() {
        assertThat(ColomStores.keyValueStore("s").get().getClass().getMethods())
                .filteredOn(method -> method.getDeclaringClass() == WrappedStateStore.class
                        && !Modifier.isStatic(method.getModifiers()))
                .extracting(Method::getName)
                .isSubsetOf(
                        "wrapped",
                        "findInner",
                        "setFlushListener",
                        "flushCache",
                        "clearCache",
                        "approximateNumUncommittedBytes");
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
                if (name.matches(".*\\.(DslStoreFormat|HeadersBytesStore.*)")) {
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
