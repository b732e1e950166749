package io.colom.flink;

import io.colom.Keyspace;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.jspecify.annotations.Nullable;

/** What all states of one backend share: the current key, and the buffers that values pass through. For one thread. */
final class StateContext<K> {
    private static final int READ_BUFFER_BYTES = 16 << 10;

    final TypeSerializer<K> keySerializer;
    final int numberOfKeyGroups;
    final StateKeys<K> keys;

    private final OutputBuffer out = new OutputBuffer();
    private final DataInputDeserializer in = new DataInputDeserializer();
    private final byte[] readBuffer = new byte[READ_BUFFER_BYTES];

    StateContext(TypeSerializer<K> keySerializer, int numberOfKeyGroups) {
        this.keySerializer = keySerializer;
        this.numberOfKeyGroups = numberOfKeyGroups;
        keys = new StateKeys<>(keySerializer, KeyGroups.of(numberOfKeyGroups));
    }

    /** The buffer for a value, emptied. */
    OutputBuffer output() {
        out.clear();
        return out;
    }

    /** A key's value, to be read before the next call; or null if it has none. */
    @Nullable
    DataInputDeserializer read(Keyspace keyspace, byte[] key) {
        int length = keyspace.get(key, readBuffer, 0);
        if (length < 0) {
            return null;
        } else if (length <= readBuffer.length) {
            in.setBuffer(readBuffer, 0, length);
            return in;
        }
        byte[] large = keyspace.get(key);
        return large == null ? null : new DataInputDeserializer(large);
    }
}
