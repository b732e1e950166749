package io.colom.flink;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.LevelStats;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.State;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.state.StateTtlConfig;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** State with a time to live leaves the disk, and never early. */
class RetentionTest {
    private static final long HOUR = Duration.ofHours(1).toMillis();

    private final AtomicLong now = new AtomicLong(1000 * HOUR);
    private Slot slot;

    @BeforeEach
    void openSlot(@TempDir Path folder) throws IOException {
        slot = new Slot(folder, 16 << 20);
        slot.time = now::get;
    }

    @AfterEach
    void closeSlot() throws IOException {
        slot.close();
    }

    /** A value, a list and a map, all with one time to live. */
    private final class States {
        final ColomKeyedStateBackend<Long> backend;
        final ValueState<Long> value;
        final ListState<Long> list;
        final MapState<Long, Long> map;

        States(StateTtlConfig config, KeyedStateHandle... state) throws Exception {
            backend = (ColomKeyedStateBackend<Long>) slot.open(Engine.COLOM, Slot.ALL, List.of(state));
            value = register(new ValueStateDescriptor<>("value", Types.LONG), config);
            list = register(new ListStateDescriptor<>("list", Types.LONG), config);
            map = register(new MapStateDescriptor<>("map", Types.LONG, Types.LONG), config);
        }

        private <S extends State> S register(StateDescriptor<S, ?> descriptor, StateTtlConfig config) throws Exception {
            if (config.isEnabled()) {
                descriptor.enableTimeToLive(config);
            }
            return Slot.state(backend, descriptor);
        }

        States write(long keys) throws Exception {
            for (long key = 0; key < keys; key++) {
                backend.setCurrentKey(key);
                value.update(key);
                list.add(now.get());
                map.put(now.get(), key);
            }
            return this;
        }

        List<Object> read(long key) throws Exception {
            backend.setCurrentKey(key);
            List<Long> elements = new ArrayList<>();
            list.get().forEach(elements::add);
            return Arrays.asList(value.value(), elements, map.isEmpty());
        }

        long entriesOnDisk() {
            backend.db().flush();
            backend.db().awaitMerges();
            return backend.db().stats().levels().stream()
                    .mapToLong(LevelStats::entries)
                    .sum();
        }
    }

    private static StateTtlConfig hours(int hours) {
        return StateTtlConfig.newBuilder(Duration.ofHours(hours)).build();
    }

    @Test
    void expiredStateLeavesTheDiskUnread() throws Exception {
        States states = new States(hours(2)).write(500);
        now.addAndGet(2 * HOUR - 1);
        assertThat(states.entriesOnDisk()).isEqualTo(1500);
        assertThat(states.read(7)).containsExactly(7L, List.of(1000 * HOUR), false);

        now.addAndGet(HOUR);
        assertThat(states.entriesOnDisk()).isZero();
    }

    @Test
    void aListThatKeepsGrowingLosesItsOldElements() throws Exception {
        States states = new States(hours(2));
        for (int hour = 0; hour < 50; hour++) {
            now.addAndGet(HOUR);
            states.write(1);
        }
        now.addAndGet(HOUR / 2);
        states.backend.db().compact();

        assertThat(states.entriesOnDisk())
                .as("a value, two elements and two entries")
                .isEqualTo(5);
        assertThat(states.list.get()).containsExactly(1049 * HOUR, 1050 * HOUR);
    }

    @Test
    void aSavepointDoesNotLengthenALife() throws Exception {
        KeyedStateHandle savepoint = slot.savepoint(new States(hours(2)).write(500).backend);
        now.addAndGet(2 * HOUR - 1);
        States restored = new States(hours(2), savepoint);
        assertThat(restored.read(7)).containsExactly(7L, List.of(1000 * HOUR), false);

        now.addAndGet(1);
        restored.backend.db().compact();
        assertThat(restored.entriesOnDisk()).isZero();
    }

    @Test
    void aNewTimeToLiveAppliesToRestoredState() throws Exception {
        KeyedStateHandle checkpoint = slot.checkpoint(new States(hours(2)).write(500).backend);
        States longer = new States(hours(10), checkpoint);
        States endless = new States(StateTtlConfig.DISABLED, checkpoint);
        States shorter = new States(hours(1), checkpoint);

        now.addAndGet(HOUR);
        shorter.backend.db().compact();
        assertThat(shorter.entriesOnDisk()).isZero();
        now.addAndGet(8 * HOUR);
        longer.backend.db().compact();
        assertThat(longer.read(7)).containsExactly(7L, List.of(1000 * HOUR), false);
        now.addAndGet(1000 * HOUR);
        endless.backend.db().compact();
        assertThat(endless.read(7)).containsExactly(7L, List.of(1000 * HOUR), false);
    }

    @Test
    void stateStaysIfCleanupInTheBackgroundIsOff() throws Exception {
        States states = new States(StateTtlConfig.newBuilder(Duration.ofHours(1))
                .disableCleanupInBackground()
                .build());
        states.write(500);
        now.addAndGet(100 * HOUR);

        assertThat(states.entriesOnDisk()).isEqualTo(1500);
    }
}
