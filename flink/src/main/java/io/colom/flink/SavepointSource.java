package io.colom.flink;

import io.colom.Colom;
import io.colom.Snapshot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.state.AbstractKeyedStateBackend;
import org.apache.flink.runtime.state.FullSnapshotResources;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyValueStateIterator;
import org.apache.flink.runtime.state.StateSnapshotTransformer;
import org.apache.flink.runtime.state.StreamCompressionDecorator;
import org.apache.flink.runtime.state.metainfo.StateMetaInfoSnapshot;

/** A snapshot of all states, from which Flink writes a canonical savepoint on another thread. */
final class SavepointSource<K> implements FullSnapshotResources<K> {
    private final List<StateMetaInfoSnapshot> metaInfo;
    private final List<SavepointIterator.Source> sources = new ArrayList<>();
    private final KeyGroupRange range;
    private final KeyGroups groups;
    private final TypeSerializer<K> keySerializer;
    private final StreamCompressionDecorator compression;
    private final Snapshot snapshot;

    SavepointSource(
            Colom db,
            StoredStates states,
            AbstractKeyedStateBackend<K> backend,
            StreamCompressionDecorator compression) {
        this.compression = compression;
        metaInfo = states.snapshotMetaInfo();
        range = backend.getKeyGroupRange();
        groups = KeyGroups.of(backend.getNumberOfKeyGroups());
        keySerializer = backend.getKeySerializer().duplicate();
        snapshot = db.snapshot();
        for (StoredState state : states.all()) {
            sources.add(new SavepointIterator.Source(snapshot.of(state.keyspace()), filterOf(state)));
        }
    }

    /** Applies the job's transformer, which drops what has expired, to the stored form of a state's values. */
    private static StateSnapshotTransformer<byte[]> filterOf(StoredState stored) {
        Optional<StateSnapshotTransformer<byte[]>> filter = Optional.empty();
        if (stored instanceof KeyedState<?, ?> state) {
            filter = switch (state.type()) {
                case LIST -> state.transform().createForDeserializedState().map(each -> ofList(each, state));
                case MAP -> state.transform().createForSerializedState().map(SavepointSource::ofMapValue);
                default -> state.transform().createForSerializedState();
            };
        }
        return filter.orElse(value -> value);
    }

    private static <E> StateSnapshotTransformer<byte[]> ofList(
            StateSnapshotTransformer<E> each, KeyedState<?, ?> state) {
        TypeSerializer<E> serializer = ListFormat.<E>elementSerializer(
                        state.metaInfo().getStateSerializer())
                .duplicate();
        return stored -> {
            byte[] value = Objects.requireNonNull(stored);
            try {
                List<E> kept = ListFormat.read(new DataInputDeserializer(value), serializer).stream()
                        .map(each::filterOrTransform)
                        .filter(Objects::nonNull)
                        .toList();
                DataOutputSerializer out = new DataOutputSerializer(value.length + 1);
                ListFormat.write(kept, serializer, out);
                return kept.isEmpty() ? null : out.getCopyOfBuffer();
            } catch (IOException e) {
                throw new UncheckedIOException("cannot filter a list state for a savepoint", e);
            }
        };
    }

    private static StateSnapshotTransformer<byte[]> ofMapValue(StateSnapshotTransformer<byte[]> inner) {
        return stored -> {
            byte[] value = Objects.requireNonNull(stored);
            boolean isNull = value[0] != 0;
            if (isNull) {
                return value;
            }
            byte[] kept = inner.filterOrTransform(Arrays.copyOfRange(value, 1, value.length));
            return kept == null
                    ? null
                    : ByteBuffer.allocate(1 + kept.length)
                            .put((byte) 0)
                            .put(kept)
                            .array();
        };
    }

    @Override
    public KeyValueStateIterator createKVStateIterator() {
        return new SavepointIterator(sources, groups);
    }

    @Override
    public List<StateMetaInfoSnapshot> getMetaInfoSnapshots() {
        return metaInfo;
    }

    @Override
    public KeyGroupRange getKeyGroupRange() {
        return range;
    }

    @Override
    public TypeSerializer<K> getKeySerializer() {
        return keySerializer;
    }

    @Override
    public StreamCompressionDecorator getStreamCompressionDecorator() {
        return compression;
    }

    @Override
    public void release() {
        snapshot.close();
    }
}
