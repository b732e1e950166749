package io.colom.flink.bench;

import io.colom.flink.Engine;
import io.colom.flink.Slot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.runtime.state.CheckpointableKeyedStateBackend;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyedStateHandle;

/** Checkpoints of value state to a local folder, and restores from them with and without rescaling. */
final class CheckpointsTrial {
    private static final ValueStateDescriptor<byte[]> STATE =
            new ValueStateDescriptor<>("value", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    private static final List<KeyGroupRange> HALVES = List.of(KeyGroupRange.of(0, 63), KeyGroupRange.of(64, 127));
    private static final int INCREMENTS = 50;
    private static final int RESTORES = 3;

    private final Engine engine;
    private final int entries;
    private final Slot slot;
    private final SplittableRandom random = new SplittableRandom(1);
    private CheckpointableKeyedStateBackend<Long> backend;
    private KeyedStateHandle checkpoint;

    CheckpointsTrial(Engine engine, int entries, Slot slot) {
        this.engine = engine;
        this.entries = entries;
        this.slot = slot;
    }

    void run() throws Exception {

        backend = slot.open(engine, Slot.ALL, List.of());
        update(entries * 3 / 2);
        Trial.report("First checkpoint, ms", Trial.millisOf(() -> checkpoint = slot.checkpoint(backend)));

        double millis = 0;
        long bytes = 0;
        for (int i = 0; i < INCREMENTS; i++) {
            update(entries / 50);
            millis += Trial.millisOf(() -> checkpoint = slot.checkpoint(backend));
            bytes += checkpoint.getCheckpointedSize();
            slot.subsumeOlderCheckpoints();
        }
        Trial.report("Incremental checkpoint, ms", millis / INCREMENTS);
        Trial.report("Incremental checkpoint, MB uploaded", bytes / 1e6 / INCREMENTS);
        Trial.report("Whole checkpoint, MB", checkpoint.getStateSize() / 1e6);

        Trial.report("Restore, ms", restore(Slot.ALL, List.of(checkpoint)));
        List<KeyedStateHandle> halves = new ArrayList<>();
        millis = 0;
        for (KeyGroupRange half : HALVES) {
            millis += restore(half, List.of(checkpoint));
            halves.add(slot.checkpoint(backend));
        }
        Trial.report("Restore of one half, ms", millis / HALVES.size());
        Trial.report("Restore from two halves, ms", restore(Slot.ALL, halves));
        Trial.answer(sample());
    }

    private void update(int count) throws Exception {
        ValueState<byte[]> state = Slot.state(backend, STATE);
        for (int i = 0; i < count; i++) {
            backend.setCurrentKey((long) random.nextInt(entries));
            state.update(Trial.valueOf(random.nextLong()));
        }
    }

    /** The median time of several. */
    private double restore(KeyGroupRange range, List<KeyedStateHandle> state) throws Exception {
        double[] millis = new double[RESTORES];
        for (int i = 0; i < RESTORES; i++) {
            slot.disposeAll();
            millis[i] = Trial.millisOf(() -> {
                backend = slot.open(engine, range, state);
                Slot.state(backend, STATE);
            });
        }
        Arrays.sort(millis);
        return millis[RESTORES / 2];
    }

    private long sample() throws Exception {
        long hash = 0;
        for (long key = 0; key < entries; key += 97) {
            backend.setCurrentKey(key);
            hash = 31 * hash + Arrays.hashCode(Slot.state(backend, STATE).value());
        }
        return hash;
    }
}
