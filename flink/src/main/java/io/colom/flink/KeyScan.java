package io.colom.flink;

import io.colom.Cursor;
import io.colom.KeyRange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.runtime.state.CompositeKeySerializationUtils;
import org.jspecify.annotations.Nullable;

/** Lists the keys and namespaces that have a value in a state, each once however many entries its map has. */
final class KeyScan<K, N> implements AutoCloseable {
    private final Cursor cursor;
    private final int prefixBytes;
    private final TypeSerializer<K> keySerializer;
    private final TypeSerializer<N> namespaceSerializer;
    private final boolean hasLengths;

    /** The stored key of the last result, up to the end of its namespace. */
    private byte[] last = {};

    /** A key and a namespace. {@code order} is the stored form of the key group and the key. */
    @SuppressWarnings("ArrayRecordComponent") // Results are never compared as records.
    private record Found<K, N>(K key, N namespace, byte[] order) {}

    KeyScan(KeyedState<N, ?> state, TypeSerializer<K> keySerializer, KeyGroups groups) {
        this.keySerializer = keySerializer;
        namespaceSerializer = state.metaInfo().getNamespaceSerializer();
        hasLengths = CompositeKeySerializationUtils.isAmbiguousKeyPossible(keySerializer, namespaceSerializer);
        prefixBytes = groups.prefixBytes();
        cursor = state.keyspace().cursor(KeyRange.all());
    }

    /** All keys with their namespaces. Closing the stream closes the scan. */
    Stream<Tuple2<K, N>> keysAndNamespaces() {
        return Cursors.generate(this::next)
                .map(found -> Tuple2.of(found.key, found.namespace))
                .onClose(this::close);
    }

    /** The keys that any of the scans has in a namespace, each once. Closing the stream closes the scans. */
    static <K, N> Stream<K> keysIn(N namespace, List<KeyScan<K, N>> scans) {
        // The next key of each scan that has one. Scans that meet at a key move on until they are past each other.
        NavigableMap<byte[], Tuple2<K, KeyScan<K, N>>> heads = new TreeMap<>(Arrays::compareUnsigned);
        Consumer<KeyScan<K, N>> advance = scan -> {
            Found<K, N> found = scan.nextIn(namespace);
            while (found != null && heads.putIfAbsent(found.order, Tuple2.of(found.key, scan)) != null) {
                found = scan.nextIn(namespace);
            }
        };
        scans.forEach(advance);
        return Cursors.<K>generate(() -> {
                    if (heads.isEmpty()) {
                        return null;
                    }
                    Tuple2<K, KeyScan<K, N>> least = heads.pollFirstEntry().getValue();
                    advance.accept(least.f1);
                    return least.f0;
                })
                .onClose(() -> scans.forEach(KeyScan::close));
    }

    private @Nullable Found<K, N> nextIn(N namespace) {
        Found<K, N> found = next();
        while (found != null && !Objects.deepEquals(namespace, found.namespace)) {
            found = next();
        }
        return found;
    }

    private @Nullable Found<K, N> next() {
        while (cursor.next()) {
            byte[] stored = cursor.key();
            if (last.length == 0
                    || !Arrays.equals(stored, 0, Math.min(stored.length, last.length), last, 0, last.length)) {
                return parse(stored);
            }
        }
        return null;
    }

    private Found<K, N> parse(byte[] stored) {
        try {
            DataInputDeserializer in = new DataInputDeserializer(stored, prefixBytes, stored.length - prefixBytes);
            K key = keySerializer.deserialize(in);
            int keyEnd = in.getPosition();
            if (hasLengths) {
                CompositeKeySerializationUtils.readVariableIntBytes(in, keyEnd - prefixBytes);
            }
            N namespace = CompositeKeySerializationUtils.readNamespace(namespaceSerializer, in, hasLengths);
            last = Arrays.copyOf(stored, in.getPosition());
            return new Found<>(key, namespace, Arrays.copyOf(stored, keyEnd));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot deserialize a key or its namespace", e);
        }
    }

    @Override
    public void close() {
        cursor.close();
    }
}
