package io.colom.flink;

import io.colom.Cursor;
import io.colom.KeyRange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.MapSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.queryablestate.client.state.serialization.KvStateSerializer;
import org.apache.flink.runtime.state.internal.InternalMapState;
import org.jspecify.annotations.Nullable;

/** Map state: a stored entry for each of the map's. Its value is a byte that says whether it is null, and the rest. */
final class ColomMapState<K, N, E, V> extends AbstractColomState<K, N, Map<E, V>>
        implements InternalMapState<K, N, E, V> {
    ColomMapState(StateContext<K> context, KeyedState<N, Map<E, V>> state) {
        super(context, state);
    }

    private MapSerializer<E, V> serializer() {
        return (MapSerializer<E, V>) getValueSerializer();
    }

    static <V> void writeValue(@Nullable V value, TypeSerializer<V> serializer, DataOutputView out) throws IOException {
        out.writeBoolean(value == null);
        if (value != null) {
            serializer.serialize(value, out);
        }
    }

    static <V> @Nullable V readValue(DataInputView in, TypeSerializer<V> serializer) throws IOException {
        return in.readBoolean() ? null : serializer.deserialize(in);
    }

    private byte[] entryKey(E key) throws IOException {
        return context.keys.of(
                namespace(), getNamespaceSerializer(), key, serializer().getKeySerializer());
    }

    @Override
    public @Nullable V get(E key) throws IOException {
        DataInputDeserializer in = context.read(keyspace, entryKey(key));
        return in == null ? null : readValue(in, serializer().getValueSerializer());
    }

    @Override
    public boolean contains(E key) throws IOException {
        return context.read(keyspace, entryKey(key)) != null;
    }

    @Override
    public void put(E key, @Nullable V value) throws IOException {
        OutputBuffer out = context.output();
        writeValue(value, serializer().getValueSerializer(), out);
        keyspace.put(entryKey(key), out.bytes());
    }

    @Override
    public void putAll(@Nullable Map<E, V> map) throws IOException {
        if (map != null) {
            for (Map.Entry<E, V> entry : map.entrySet()) {
                put(entry.getKey(), entry.getValue());
            }
        }
    }

    @Override
    public void remove(E key) throws IOException {
        keyspace.delete(entryKey(key));
    }

    @Override
    public Iterator<Map.Entry<E, V>> iterator() throws IOException {
        return entries().iterator();
    }

    @Override
    public Iterable<Map.Entry<E, V>> entries() throws IOException {
        return view(entry -> entry);
    }

    @Override
    public Iterable<E> keys() throws IOException {
        return view(Map.Entry::getKey);
    }

    @Override
    public Iterable<V> values() throws IOException {
        return view(Map.Entry::getValue);
    }

    private <T> Iterable<T> view(Function<Map.Entry<E, V>, T> part) throws IOException {
        byte[] prefix = key().clone();
        return () -> new MapIterator<>(keyspace, prefix, serializer(), part);
    }

    @Override
    public boolean isEmpty() throws IOException {
        try (Cursor cursor = keyspace.cursor(KeyRange.prefix(key()))) {
            return !cursor.first();
        }
    }

    @Override
    public void clear() {
        try (Cursor cursor = keyspace.cursor(KeyRange.prefix(key()))) {
            while (cursor.next()) {
                keyspace.delete(cursor.key());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public byte @Nullable [] getSerializedValue(
            byte[] keyAndNamespace,
            TypeSerializer<K> keySerializer,
            TypeSerializer<N> namespaceSerializer,
            TypeSerializer<Map<E, V>> valueSerializer)
            throws IOException {
        MapSerializer<E, V> own = (MapSerializer<E, V>) valueSerializer;
        byte[] prefix = queriedKey(keyAndNamespace, keySerializer, namespaceSerializer);
        Iterator<Map.Entry<E, V>> entries = new MapIterator<>(keyspace, prefix, own, entry -> entry);
        return entries.hasNext()
                ? KvStateSerializer.serializeMap(() -> entries, own.getKeySerializer(), own.getValueSerializer())
                : null;
    }
}
