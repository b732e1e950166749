package io.colom.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.IllegalConfigurationException;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Settings, the slot's budget, metrics, and the listing of keys. */
class SetupTest {
    @TempDir
    Path folder;

    private static ColomStateBackend with(String key, String value) {
        return Engine.colom(Configuration.fromMap(Map.of(key, value)));
    }

    private static Colom open(Slot slot, StateBackend backend) throws Exception {
        return ((ColomKeyedStateBackend<?>) slot.open(backend, LongSerializer.INSTANCE, Slot.ALL, List.of())).db();
    }

    @ParameterizedTest
    @CsvSource({
        "state.backend.colom.threads, 2",
        "state.backend.colom.background-threads, 0",
        "state.backend.colom.background-threads, many",
        "state.backend.colom.transfer-threads, 2000",
        "state.backend.colom.memory.fixed-per-slot, 1mb",
        "state.backend.colom.memory.fixed-per-slot, lots",
        "state.backend.colom.localdir, ' , '",
        "state.backend.colom.localdir, file:///fast",
        "state.backend.colom.localdir, '[/one, /two]'"
    })
    void aBadSettingIsRefusedByName(String key, String value) {
        assertThatThrownBy(() -> with(key, value))
                .isInstanceOf(IllegalConfigurationException.class)
                .hasMessageContaining(key);
    }

    @Test
    void storesGoWhereTheSettingSays() throws Exception {
        try (Slot slot = new Slot(folder, 8 << 20)) {
            open(slot, with(Settings.LOCAL_DIRS.key(), folder.resolve("fast").toString()));
            assertThat(folder.resolve("fast")).isNotEmptyDirectory();

            Path file = Files.createFile(folder.resolve("file"));
            assertThatThrownBy(() -> open(slot, with(Settings.LOCAL_DIRS.key(), file.toString())))
                    .hasMessageContaining(Settings.LOCAL_DIRS.key());
        }
        assertThat(folder.resolve("fast")).isEmptyDirectory();
    }

    @Test
    void allStoresOfASlotShareItsManagedMemory() throws Exception {
        try (Slot slot = new Slot(folder, 8 << 20)) {
            List<Colom> stores = new ArrayList<>();
            for (int i = 0; i < 6; i++) {
                stores.add(open(slot, Engine.COLOM.backend()));
            }
            assertThat(slot.env.getMemoryManager().availableMemory()).isZero();

            for (int i = 0; i < 60_000; i++) {
                stores.get(i % 6).put(Integer.toString(i).getBytes(UTF_8), new byte[500]);
                if (i % 1000 == 0) {
                    assertThat(stores.stream()
                                    .mapToLong(db -> db.stats().memtableBytes())
                                    .sum())
                            .isLessThan(8 << 20);
                }
            }
            assertThat(stores).allMatch(db -> db.stats().budgetBytes() == 8 << 20);
            slot.disposeAll();
            assertThat(slot.env.getMemoryManager().availableMemory()).isEqualTo(8 << 20);
        }
    }

    @Test
    void tooLittleManagedMemoryIsRefusedAndAFixedBudgetNeedsNone() throws Exception {
        try (Slot slot = new Slot(folder, 1 << 20)) {
            assertThatThrownBy(() -> open(slot, Engine.COLOM.backend()))
                    .hasMessageContaining("taskmanager.memory.managed.size");

            ColomStateBackend fixed = with(Settings.FIXED_PER_SLOT.key(), "20mb");
            assertThat(fixed.useManagedMemory()).isFalse();
            assertThat(open(slot, fixed).stats().budgetBytes()).isEqualTo(20 << 20);
        }
    }

    @Test
    void theEnginesMetricsAreGaugesOfTheOperator() throws Exception {
        MetricListener listener = new MetricListener();
        try (Slot slot = new Slot(folder, 8 << 20)) {
            slot.metrics = listener;
            Colom db = open(slot, Engine.COLOM.backend());

            assertThat(listener.groups).containsExactly("colom");
            assertThat(listener.gauges.keySet()).isEqualTo(db.stats().metrics().keySet());
            assertThat(listener.gauges.get("budgetBytes").getValue()).isEqualTo(8L << 20);
        }
        assertThat(listener.gauges.values()).allMatch(gauge -> gauge.getValue() != null);
    }

    private static final class MetricListener extends UnregisteredMetricsGroup {
        final List<String> groups = new ArrayList<>();
        final Map<String, Gauge<?>> gauges = new HashMap<>();

        @Override
        public MetricGroup addGroup(String name) {
            groups.add(name);
            return this;
        }

        @Override
        public <T, G extends Gauge<T>> G gauge(String name, G gauge) {
            gauges.put(name, gauge);
            return gauge;
        }
    }

    @Test
    void aKeyIsListedOnceHoweverManyEntriesAndStatesItHas() throws Exception {
        try (Slot slot = new Slot(folder, 8 << 20)) {
            KeyedStateBackend<Long> backend = slot.open(Engine.COLOM, Slot.ALL, List.of());
            for (long i = 0; i < 300; i++) {
                backend.setCurrentKey(i / 3);
                Slot.state(backend, new MapStateDescriptor<>("map", Types.LONG, Types.LONG))
                        .put(i, i);
                backend.setCurrentKey(50 + i / 3);
                Slot.state(backend, new ListStateDescriptor<>("list", Types.LONG))
                        .add(i);
            }

            assertThat(backend.getKeysAndNamespaces("map")).hasSize(100).doesNotHaveDuplicates();
            assertThat(backend.getKeys(List.of("list", "absent", "map"), VoidNamespace.INSTANCE))
                    .containsExactlyInAnyOrderElementsOf(
                            LongStream.range(0, 150).boxed().toList());
        }
    }
}
