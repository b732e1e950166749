package io.colom.flink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.MergingState;
import org.apache.flink.api.common.state.ReducingStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.runtime.state.CheckpointableKeyedStateBackend;
import org.apache.flink.runtime.state.InternalPriorityQueue;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.heap.HeapPriorityQueueSetFactory;
import org.apache.flink.runtime.state.internal.InternalMergingState;
import org.apache.flink.streaming.api.operators.TimerHeapInternalTimer;
import org.apache.flink.streaming.api.operators.TimerSerializer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random calls on every kind of state and on timers give what they give on RocksDB, while the job is checkpointed,
 * rescaled, and moved between backends by savepoints. Keys and namespaces both vary in length.
 */
class RandomCallsTest {
    private static final ValueStateDescriptor<String> VALUE = new ValueStateDescriptor<>("value", Types.STRING);
    private static final ListStateDescriptor<String> LIST = new ListStateDescriptor<>("l".repeat(300), Types.STRING);
    private static final MapStateDescriptor<Integer, String> MAP =
            new MapStateDescriptor<>("\u00e9\ud83d\ude00", Types.INT, Types.STRING);
    private static final ReducingStateDescriptor<String> REDUCING =
            new ReducingStateDescriptor<>("", (a, b) -> Integer.toHexString((a + "+" + b).hashCode()), Types.STRING);
    private static final List<String> NAMESPACES = List.of("", "n", "nn");

    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource("io.colom.testkit.Seeds#all")
    void answersAreThoseOfRocksDb(long seed) throws Exception {
        Random random = new Random(seed);
        for (int keyGroups : new int[] {7, 128, 300}) {
            try (Slot expectedSlot = new Slot(folder.resolve("expected" + keyGroups), 64 << 20);
                    Slot slot = new Slot(folder.resolve("actual" + keyGroups), 4 << 20)) {
                expectedSlot.keyGroups = keyGroups;
                slot.keyGroups = keyGroups;
                Job expected = new Job(expectedSlot, Engine.ROCKSDB, 1, List.of());
                // The size of RocksDB's queue leaves out timers that are earlier than one that has fired.
                expected.timers.set(
                        0,
                        new HeapPriorityQueueSetFactory(KeyGroupRange.of(0, keyGroups - 1), keyGroups, 16)
                                .create(
                                        "timers",
                                        new TimerSerializer<>(StringSerializer.INSTANCE, StringSerializer.INSTANCE)));
                run(expected, slot, random);
            }
        }
    }

    private static void run(Job expected, Slot slot, Random random) throws Exception {
        List<Engine> engines = List.of(
                Engine.COLOM,
                Engine.COLOM,
                Engine.COLOM,
                Engine.ROCKSDB,
                Engine.COLOM,
                Engine.HEAP,
                Engine.COLOM,
                Engine.COLOM);
        List<KeyedStateHandle> state = List.of();
        for (int step = 0; step < engines.size(); step++) {
            Engine engine = engines.get(step);
            Job actual = new Job(slot, engine, 1 + random.nextInt(4), state);
            // The heap backend only passes the state on: it orders the entries of a map differently.
            for (int i = 0; engine != Engine.HEAP && i < (engine == Engine.COLOM ? 4000 : 200); i++) {
                long call = random.nextLong();
                assertThat(actual.call(new Random(call))).isEqualTo(expected.call(new Random(call)));
                if (i % 1500 == 1499) {
                    actual.snapshot(false);
                }
            }
            if (engine == Engine.COLOM) {
                assertThat(actual.keys()).containsExactlyElementsOf(expected.keys());
                assertThat(actual.timers.stream().mapToInt(each -> each.size()).sum())
                        .isEqualTo(expected.timers.getFirst().size());
            }
            state = actual.snapshot(step + 1 < engines.size() && engines.get(step + 1) != engine);
            slot.disposeAll();
        }
    }

    /** The parallel instances of one operator. */
    private static final class Job {
        private final Slot slot;
        private final List<CheckpointableKeyedStateBackend<String>> backends = new ArrayList<>();
        private final List<InternalPriorityQueue<TimerHeapInternalTimer<String, String>>> timers = new ArrayList<>();

        Job(Slot slot, Engine engine, int parallelism, List<KeyedStateHandle> state) throws Exception {
            this.slot = slot;
            StringSerializer strings = StringSerializer.INSTANCE;
            for (int i = 0; i < parallelism; i++) {
                KeyGroupRange range =
                        KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(slot.keyGroups, parallelism, i);
                backends.add(slot.open(engine.backend(), strings, range, state));
                timers.add(backends.getLast().create("timers", new TimerSerializer<>(strings, strings)));
            }
        }

        List<KeyedStateHandle> snapshot(boolean canonical) throws Exception {
            List<KeyedStateHandle> handles = new ArrayList<>();
            for (CheckpointableKeyedStateBackend<String> backend : backends) {
                handles.add(canonical ? slot.savepoint(backend) : slot.checkpoint(backend));
            }
            return handles;
        }

        List<String> keys() {
            Set<String> keys = new LinkedHashSet<>();
            for (CheckpointableKeyedStateBackend<String> backend : backends) {
                try (Stream<String> found = backend.getKeys(MAP.getName(), "n")) {
                    found.forEach(keys::add);
                }
            }
            return List.copyOf(keys);
        }

        Object call(Random random) throws Exception {
            String key = "k" + random.nextInt(1 + random.nextInt(150));
            String namespace = NAMESPACES.get(random.nextInt(3));
            String value = ",".repeat(random.nextInt(random.nextInt(200) == 0 ? 40_000 : 200)) + random.nextInt();
            int index = KeyGroupRangeAssignment.assignKeyToParallelOperator(key, slot.keyGroups, backends.size());
            KeyedStateBackend<String> backend = backends.get(index);
            backend.setCurrentKey(key);
            StringSerializer strings = StringSerializer.INSTANCE;
            return switch (random.nextInt(6)) {
                case 0 -> onValue(backend.getPartitionedState(namespace, strings, VALUE), value, random);
                case 1 -> onMerging(backend.getPartitionedState(namespace, strings, LIST), value, random);
                case 2 -> onMerging(backend.getPartitionedState(namespace, strings, REDUCING), value, random);
                case 3 -> onMap(backend.getPartitionedState(namespace, strings, MAP), value, random);
                default -> onTimers(timers.get(index), key, namespace, random);
            };
        }

        private static Object onValue(ValueState<String> state, String value, Random random) throws IOException {
            String old = state.value();
            state.update(random.nextInt(5) == 0 ? null : value);
            return String.valueOf(old);
        }

        @SuppressWarnings("unchecked")
        private static Object onMerging(MergingState<String, ?> state, String value, Random random) throws Exception {
            switch (random.nextInt(12)) {
                case 0 -> state.clear();
                case 1 -> {
                    return String.valueOf(state.get());
                }
                case 2 ->
                    ((InternalMergingState<?, String, ?, ?, ?>) state)
                            .mergeNamespaces("n", NAMESPACES.subList(random.nextInt(3), 3));
                default -> state.add(value);
            }
            return "";
        }

        private static Object onMap(MapState<Integer, String> state, String value, Random random) throws Exception {
            int key = random.nextInt(100) - 50;
            switch (random.nextInt(12)) {
                case 0 -> state.clear();
                case 1 -> state.remove(key);
                case 2 -> state.put(key, null);
                case 3 ->
                    state.putAll(IntStream.range(key, 50).boxed().collect(Collectors.toMap(k -> k, k -> "v" + k)));
                case 4, 5 -> {
                    List<String> seen = new ArrayList<>();
                    for (Iterator<Map.Entry<Integer, String>> entries = state.iterator(); entries.hasNext(); ) {
                        Map.Entry<Integer, String> entry = entries.next();
                        seen.add(entry.getKey() + "="
                                + (random.nextInt(9) == 0 ? entry.setValue("set") : entry.getValue()));
                        if (random.nextInt(9) == 0) {
                            entries.remove();
                        }
                    }
                    return seen;
                }
                case 6, 7 -> state.put(key, value);
                default -> {
                    return Arrays.asList(state.get(key), state.contains(key), state.isEmpty());
                }
            }
            return "";
        }

        private Object onTimers(
                InternalPriorityQueue<TimerHeapInternalTimer<String, String>> queue,
                String key,
                String namespace,
                Random random) {
            long time = random.nextInt(400) - 100;
            int choice = random.nextInt(400);
            if (choice == 0) {
                List<String> fired = new ArrayList<>();
                for (InternalPriorityQueue<TimerHeapInternalTimer<String, String>> each : timers) {
                    for (long last = Long.MIN_VALUE;
                            !each.isEmpty() && each.peek().getTimestamp() <= time; ) {
                        assertThat(each.peek().getTimestamp()).isGreaterThanOrEqualTo(last);
                        last = each.peek().getTimestamp();
                        fired.add(each.poll().toString());
                    }
                }
                return fired.stream().sorted().toList();
            }
            // Some calls add enough timers to one key group to overflow its cache.
            for (int i = choice < 3 ? 1500 : 1; i > 0; i--) {
                TimerHeapInternalTimer<String, String> timer = new TimerHeapInternalTimer<>(time + i, key, namespace);
                if (choice % 3 == 0) {
                    queue.remove(timer);
                } else {
                    queue.add(timer);
                }
            }
            return "";
        }
    }
}
