package io.colom.flink;

import io.colom.Keyspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.queryablestate.client.state.serialization.KvStateSerializer;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.internal.InternalKvState;
import org.jspecify.annotations.Nullable;

/** A keyed state whose value for each key and namespace lies under one stored key, or in a map under one prefix. */
abstract class AbstractColomState<K, N, V> implements InternalKvState<K, N, V> {
    final StateContext<K> context;
    final KeyedState<N, V> state;
    final Keyspace keyspace;

    private @Nullable N namespace;

    AbstractColomState(StateContext<K> context, KeyedState<N, V> state) {
        this.context = context;
        this.state = state;
        keyspace = state.keyspace();
    }

    @Override
    public final TypeSerializer<K> getKeySerializer() {
        return context.keySerializer;
    }

    @Override
    public final TypeSerializer<N> getNamespaceSerializer() {
        return state.metaInfo().getNamespaceSerializer();
    }

    @Override
    public final TypeSerializer<V> getValueSerializer() {
        return state.metaInfo().getStateSerializer();
    }

    @Override
    public final void setCurrentNamespace(N current) {
        namespace = current;
    }

    final N namespace() {
        return Objects.requireNonNull(namespace, "keyed state was used while no namespace is set");
    }

    /** The stored key for the current key and namespace. It lasts until the next one is built. */
    final byte[] key() throws IOException {
        return keyOf(namespace());
    }

    final byte[] keyOf(N other) throws IOException {
        return context.keys.of(other, getNamespaceSerializer());
    }

    final @Nullable V read(byte[] key) throws IOException {
        DataInputDeserializer in = context.read(keyspace, key);
        return in == null ? null : getValueSerializer().deserialize(in);
    }

    final void write(byte[] key, V value) throws IOException {
        OutputBuffer out = context.output();
        getValueSerializer().serialize(value, out);
        keyspace.put(key, out.bytes());
    }

    @Override
    public void clear() {
        try {
            keyspace.delete(key());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Answers a query of queryable state, on any thread. */
    @Override
    public byte @Nullable [] getSerializedValue(
            byte[] keyAndNamespace,
            TypeSerializer<K> keySerializer,
            TypeSerializer<N> namespaceSerializer,
            TypeSerializer<V> valueSerializer)
            throws IOException {
        return keyspace.get(queriedKey(keyAndNamespace, keySerializer, namespaceSerializer));
    }

    final byte[] queriedKey(
            byte[] keyAndNamespace, TypeSerializer<K> keySerializer, TypeSerializer<N> namespaceSerializer)
            throws IOException {
        Tuple2<K, N> queried =
                KvStateSerializer.deserializeKeyAndNamespace(keyAndNamespace, keySerializer, namespaceSerializer);
        StateKeys<K> keys = new StateKeys<>(keySerializer, KeyGroups.of(context.numberOfKeyGroups));
        keys.select(queried.f0, KeyGroupRangeAssignment.assignToKeyGroup(queried.f0, context.numberOfKeyGroups));
        return keys.of(queried.f1, namespaceSerializer);
    }

    /** Throws, which tells Flink not to sweep for expired entries itself. The store removes them. */
    @Override
    public final StateIncrementalVisitor<K, N, V> getStateIncrementalVisitor(int entriesPerStep) {
        throw new UnsupportedOperationException("CoLoM removes expired state in its compactions");
    }
}
