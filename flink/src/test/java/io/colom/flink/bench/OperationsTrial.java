package io.colom.flink.bench;

import io.colom.flink.Engine;
import io.colom.flink.Slot;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.runtime.state.InternalPriorityQueue;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.TimerHeapInternalTimer;
import org.apache.flink.streaming.api.operators.TimerSerializer;
import org.apache.flink.util.function.RunnableWithException;

/** Calls on each kind of state, with keys drawn evenly. Each kind has a new backend, which it first fills. */
final class OperationsTrial {
    private static final TypeInformation<byte[]> BYTES = PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO;
    private static final int PER_COLLECTION = 8;

    private final Engine engine;
    private final int entries;
    private final Slot slot;
    private final SplittableRandom random = new SplittableRandom(1);
    private KeyedStateBackend<Long> backend;
    private long checksum;

    OperationsTrial(Engine engine, int entries, Slot slot) {
        this.engine = engine;
        this.entries = entries;
        this.slot = slot;
    }

    void run() throws Exception {

        for (RunnableWithException kind :
                List.<RunnableWithException>of(this::values, this::lists, this::maps, this::timers)) {
            backend = slot.open(engine, Slot.ALL, List.of());
            kind.run();
            slot.disposeAll();
        }
        Trial.answer(checksum);
    }

    private void time(String operation, int calls, int keys, RunnableWithException call) throws Exception {
        double millis = Trial.millisOf(() -> {
            for (int i = 0; i < calls; i++) {
                backend.setCurrentKey((long) random.nextInt(keys));
                call.run();
            }
        });
        Trial.report(operation + ", thousand calls a second", calls / millis);
    }

    private void note(byte[] value) {
        checksum = 31 * checksum + (value == null ? 0 : value[7]);
    }

    private void values() throws Exception {
        ValueState<byte[]> state = Slot.state(backend, new ValueStateDescriptor<>("value", BYTES));
        time("Value: update", entries * 3 / 2, entries, () -> state.update(Trial.valueOf(random.nextLong())));
        time("Value: read", entries / 4, entries, () -> note(state.value()));
        time("Value: read and update", entries / 4, entries, () -> {
            note(state.value());
            state.update(Trial.valueOf(random.nextLong()));
        });
    }

    private void lists() throws Exception {
        ListState<byte[]> state = Slot.state(backend, new ListStateDescriptor<>("list", BYTES));
        int keys = entries / PER_COLLECTION;
        time("List: add", entries, keys, () -> state.add(Trial.valueOf(random.nextLong())));
        time(
                "List: read",
                keys / 2,
                keys,
                () -> Objects.requireNonNullElse(state.get(), List.<byte[]>of()).forEach(this::note));
    }

    private void maps() throws Exception {
        MapState<Integer, byte[]> state = Slot.state(backend, new MapStateDescriptor<>("map", Types.INT, BYTES));
        int keys = entries / PER_COLLECTION;
        int entryKeys = 2 * PER_COLLECTION;
        time("Map: put", entries, keys, () -> state.put(random.nextInt(entryKeys), Trial.valueOf(random.nextLong())));
        time("Map: get", entries / 4, keys, () -> note(state.get(random.nextInt(entryKeys))));
        time("Map: iterate", keys / 2, keys, () -> state.values().forEach(this::note));
    }

    private void timers() throws Exception {
        InternalPriorityQueue<TimerHeapInternalTimer<Long, VoidNamespace>> queue = backend.create(
                "timers", new TimerSerializer<>(LongSerializer.INSTANCE, VoidNamespaceSerializer.INSTANCE));
        time(
                "Timer: register",
                entries,
                entries,
                () -> queue.add(new TimerHeapInternalTimer<>(
                        random.nextInt(entries), backend.getCurrentKey(), VoidNamespace.INSTANCE)));
        time("Timer: fire", entries / 2, entries, () -> checksum += queue.poll().getTimestamp());
    }
}
