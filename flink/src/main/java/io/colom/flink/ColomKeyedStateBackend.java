package io.colom.flink;

import io.colom.Colom;
import io.colom.KeyRange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.RunnableFuture;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.AggregatingStateDescriptor;
import org.apache.flink.api.common.state.ReducingStateDescriptor;
import org.apache.flink.api.common.state.State;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.AbstractKeyedStateBackend;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.InternalKeyContextImpl;
import org.apache.flink.runtime.state.KeyGroupedInternalPriorityQueue;
import org.apache.flink.runtime.state.Keyed;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.PriorityComparable;
import org.apache.flink.runtime.state.SavepointResources;
import org.apache.flink.runtime.state.SnapshotExecutionType;
import org.apache.flink.runtime.state.SnapshotResult;
import org.apache.flink.runtime.state.SnapshotStrategyRunner;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.StateSnapshotTransformer.StateSnapshotTransformFactory;
import org.apache.flink.runtime.state.heap.HeapPriorityQueueElement;
import org.apache.flink.runtime.state.metrics.LatencyTrackingStateConfig;
import org.apache.flink.runtime.state.metrics.SizeTrackingStateConfig;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.flink.util.StateMigrationException;

/** The keyed state and the timers of one operator instance, in one store. For the task's thread. */
final class ColomKeyedStateBackend<K> extends AbstractKeyedStateBackend<K> {
    private final LocalStore store;
    private final StoredStates states;
    private final StateContext<K> context;
    private final Checkpointer checkpointer;
    private final UploadedFiles uploaded;
    private final List<TimerQueue<?>> timerQueues = new ArrayList<>();

    ColomKeyedStateBackend(
            StateBackend.KeyedStateBackendParameters<K> parameters,
            LatencyTrackingStateConfig latencyTracking,
            SizeTrackingStateConfig sizeTracking,
            LocalStore store,
            Restorer.Restored<K> restored,
            Settings settings) {
        super(
                parameters.getKvStateRegistry(),
                restored.keySerializer(),
                parameters.getEnv().getUserCodeClassLoader().asClassLoader(),
                parameters.getEnv().getExecutionConfig(),
                parameters.getTtlTimeProvider(),
                latencyTracking,
                sizeTracking,
                // The registry among the parameters serves only the restore: Flink closes it after that.
                new CloseableRegistry(),
                new InternalKeyContextImpl<>(parameters.getKeyGroupRange(), parameters.getNumberOfKeyGroups()));
        this.store = store;
        states = restored.states();
        uploaded = restored.uploaded();
        context = new StateContext<>(keySerializer, numberOfKeyGroups);
        checkpointer = new Checkpointer(
                store,
                restored,
                keyGroupRange,
                parameters.getEnv().getTaskStateManager().createLocalRecoveryConfig(),
                settings);
    }

    @Override
    public void setCurrentKey(K key) {
        super.setCurrentKey(key);
        context.keys.select(key, getCurrentKeyGroupIndex());
    }

    @Override
    public void setCurrentKeyAndKeyGroup(K key, int keyGroup) {
        super.setCurrentKeyAndKeyGroup(key, keyGroup);
        context.keys.select(key, keyGroup);
    }

    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals") // The signature is Flink's.
    public <N, V, E, S extends State, I extends S> I createOrUpdateInternalState(
            TypeSerializer<N> namespaceSerializer,
            StateDescriptor<S, V> descriptor,
            StateSnapshotTransformFactory<E> transform)
            throws IOException, StateMigrationException {
        return createOrUpdateInternalState(namespaceSerializer, descriptor, transform, false);
    }

    @Override
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The descriptor's type says which state it is.
    public <N, V, E, S extends State, I extends S> I createOrUpdateInternalState(
            TypeSerializer<N> namespaceSerializer,
            StateDescriptor<S, V> descriptor,
            StateSnapshotTransformFactory<E> transform,
            boolean allowFutureMetadataUpdates)
            throws IOException, StateMigrationException {
        KeyedState<N, V> state = states.register(namespaceSerializer, descriptor, allowFutureMetadataUpdates);
        state.setTransform(transform);
        State created = switch (descriptor.getType()) {
            case VALUE -> new ColomValueState<>(context, state, descriptor.getDefaultValue());
            case LIST -> new ColomListState<>(context, (KeyedState<N, List<E>>) state);
            case MAP -> new ColomMapState<>(context, (KeyedState<N, Map<Object, E>>) state);
            case REDUCING ->
                new ColomReducingState<>(context, state, ((ReducingStateDescriptor<V>) descriptor).getReduceFunction());
            case AGGREGATING ->
                new ColomAggregatingState<>(
                        context, state, ((AggregatingStateDescriptor<?, V, ?>) descriptor).getAggregateFunction());
            default -> throw new FlinkRuntimeException("CoLoM has no state of the type " + descriptor.getType());
        };
        return (I) created;
    }

    @Override
    public <T extends HeapPriorityQueueElement & PriorityComparable<? super T> & Keyed<?>>
            KeyGroupedInternalPriorityQueue<T> create(String name, TypeSerializer<T> serializer) {
        deleteFiredTimers(); // The name may be that of a queue which is in use.
        try {
            StoredTimers<T> timers = states.registerTimers(name, serializer);
            return TimerQueue.forRange(
                    timers.keyspace(),
                    timers.metaInfo().getElementSerializer(),
                    keyGroupRange,
                    numberOfKeyGroups,
                    timerQueues);
        } catch (IOException | StateMigrationException e) {
            throw new FlinkRuntimeException(e);
        }
    }

    private void deleteFiredTimers() {
        timerQueues.forEach(TimerQueue::deleteFired);
    }

    /** A queue can always be registered again, so the flag makes no difference. */
    @Override
    public <T extends HeapPriorityQueueElement & PriorityComparable<? super T> & Keyed<?>>
            KeyGroupedInternalPriorityQueue<T> create(
                    String name, TypeSerializer<T> serializer, boolean allowFutureMetadataUpdates) {
        return create(name, serializer);
    }

    @Override
    public <N> Stream<K> getKeys(String name, N namespace) {
        return getKeys(List.of(name), namespace);
    }

    @Override
    public <N> Stream<K> getKeys(List<String> names, N namespace) {
        List<KeyScan<K, N>> scans = new ArrayList<>();
        names.forEach(name -> this.<N>scan(name).ifPresent(scans::add));
        return KeyScan.keysIn(namespace, scans);
    }

    @Override
    public <N> Stream<Tuple2<K, N>> getKeysAndNamespaces(String name) {
        return this.<N>scan(name).map(KeyScan::keysAndNamespaces).orElseGet(Stream::empty);
    }

    private <N> Optional<KeyScan<K, N>> scan(String name) {
        return Optional.ofNullable(states.<N>find(name))
                .map(state -> new KeyScan<>(state, keySerializer, KeyGroups.of(numberOfKeyGroups)));
    }

    @Override
    public RunnableFuture<SnapshotResult<KeyedStateHandle>> snapshot(
            long checkpointId, long timestamp, CheckpointStreamFactory streams, CheckpointOptions options)
            throws Exception {
        deleteFiredTimers();
        return new SnapshotStrategyRunner<>(
                        "CoLoM checkpoint", checkpointer, cancelStreamRegistry, SnapshotExecutionType.ASYNCHRONOUS)
                .snapshot(checkpointId, timestamp, streams, options);
    }

    @Override
    public SavepointResources<K> savepoint() {
        deleteFiredTimers();
        return new SavepointResources<>(
                new SavepointSource<>(store.db(), states, this, keyGroupCompressionDecorator),
                SnapshotExecutionType.ASYNCHRONOUS);
    }

    @Override
    public void notifyCheckpointComplete(long checkpointId) {
        uploaded.confirm(checkpointId);
    }

    @Override
    public void notifyCheckpointAborted(long checkpointId) {
        uploaded.abandon(checkpointId);
    }

    @Override
    public int numKeyValueStateEntries() {
        long entries = 0;
        for (StoredState state : states.all()) {
            try (Stream<byte[]> keys = Cursors.keys(state.keyspace(), KeyRange.all())) {
                entries += state instanceof KeyedState ? keys.count() : 0;
            }
        }
        return Math.toIntExact(entries);
    }

    /** True, since values are serialized as they are written. */
    @Override
    public boolean isSafeToReuseKVState() {
        return true;
    }

    @Override
    public String getBackendTypeIdentifier() {
        return "colom";
    }

    Colom db() {
        return store.db();
    }

    @Override
    public void dispose() {
        super.dispose();
        store.close();
    }
}
