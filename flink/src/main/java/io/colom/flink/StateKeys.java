package io.colom.flink;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.runtime.state.CompositeKeySerializationUtils;

/**
 * Builds the stored keys of the current key's state. For one thread; each result lasts until the next call.
 *
 * <p>A stored key is the key group, the key, the namespace and, in a map, the entry's key. If both the key and the
 * namespace vary in length, each is followed by its length. That is the layout of Flink's canonical savepoints, so
 * entries pass to and from those unchanged.
 */
final class StateKeys<K> {
    private final TypeSerializer<K> keySerializer;
    private final boolean keyLengthVaries;
    private final int prefixBytes;
    private final OutputBuffer out = new OutputBuffer();
    private int keyEnd;

    StateKeys(TypeSerializer<K> keySerializer, KeyGroups groups) {
        this.keySerializer = keySerializer;
        keyLengthVaries = keySerializer.getLength() < 0;
        prefixBytes = groups.prefixBytes();
    }

    void select(K key, int group) {
        try {
            keyEnd = 0;
            out.clear();
            CompositeKeySerializationUtils.writeKeyGroup(group, prefixBytes, out);
            keySerializer.serialize(key, out);
            keyEnd = out.length();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot serialize a key", e);
        }
    }

    <N> byte[] of(N namespace, TypeSerializer<N> namespaceSerializer) throws IOException {
        writeNamespace(namespace, namespaceSerializer);
        return out.bytes();
    }

    <N, E> byte[] of(
            N namespace, TypeSerializer<N> namespaceSerializer, E entryKey, TypeSerializer<E> entryKeySerializer)
            throws IOException {
        writeNamespace(namespace, namespaceSerializer);
        entryKeySerializer.serialize(entryKey, out);
        return out.bytes();
    }

    private <N> void writeNamespace(N namespace, TypeSerializer<N> serializer) throws IOException {
        if (keyEnd == 0) {
            throw new IllegalStateException("keyed state was used while no key is set");
        }
        out.setPosition(keyEnd);
        boolean writesLengths = keyLengthVaries && serializer.getLength() < 0;
        if (writesLengths) {
            CompositeKeySerializationUtils.writeVariableIntBytes(keyEnd - prefixBytes, out);
        }
        CompositeKeySerializationUtils.writeNameSpace(namespace, serializer, out, writesLengths);
    }
}
