package io.colom.flink.bench;

import io.colom.flink.Engine;
import io.colom.flink.Slot;
import java.nio.file.Path;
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
    private static final int INCREMENTS = 10;

    private final Engine engine;
    private final int entries;
    private final Path folder;
    private final SplittableRandom random = new SplittableRandom(1);
    private CheckpointableKeyedStateBackend<Long> backend;
    private KeyedStateHandle checkpoint;

    CheckpointsTrial(Engine engine, int entries, Path folder) {
        this.engine = engine;
        this.entries = entries;
        this.folder = folder;
    }

    void run() throws Exception {
        try (Slot slot = new Slot(folder, Trial.MANAGED_BYTES)) {
            backend = slot.open(engine, Slot.ALL, List.of());
            update(entries * 3 / 2);
            Trial.report("First checkpoint, ms", Trial.millisOf(() -> checkpoint = slot.checkpoint(backend)));

            double millis = 0;
            long bytes = 0;
            for (int i = 0; i < INCREMENTS; i++) {
                update(entries / 50);
                millis += Trial.millisOf(() -> checkpoint = slot.checkpoint(backend));
                bytes += checkpoint.getCheckpointedSize();
            }
            Trial.report("Incremental checkpoint, ms", millis / INCREMENTS);
            Trial.report("Incremental checkpoint, MB uploaded", bytes / 1e6 / INCREMENTS);
            Trial.report("Whole checkpoint, MB", checkpoint.getStateSize() / 1e6);

            Trial.report("Restore, ms", restore(slot, Slot.ALL, List.of(checkpoint)));
            List<KeyedStateHandle> halves = new ArrayList<>();
            millis = 0;
            for (KeyGroupRange half : HALVES) {
                millis += restore(slot, half, List.of(checkpoint));
                halves.add(slot.checkpoint(backend));
            }
            Trial.report("Restore of one half, ms", millis / HALVES.size());
            Trial.report("Restore from two halves, ms", restore(slot, Slot.ALL, halves));
            Trial.answer(sample());
        }
    }

    private void update(int count) throws Exception {
        ValueState<byte[]> state = Slot.state(backend, STATE);
        for (int i = 0; i < count; i++) {
            backend.setCurrentKey((long) random.nextInt(entries));
            state.update(Trial.valueOf(random.nextLong()));
        }
    }

    private double restore(Slot slot, KeyGroupRange range, List<KeyedStateHandle> state) throws Exception {
        slot.disposeAll();
        return Trial.millisOf(() -> {
            backend = slot.open(engine, range, state);
            Slot.state(backend, STATE);
        });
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
