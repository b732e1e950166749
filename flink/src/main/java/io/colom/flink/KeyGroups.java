package io.colom.flink;

import io.colom.KeyRange;
import org.apache.flink.runtime.state.CompositeKeySerializationUtils;
import org.apache.flink.runtime.state.KeyGroupRange;

/** The prefix that every stored key has: its key group, big-endian, in as many bytes as Flink's savepoints give it. */
record KeyGroups(int prefixBytes) {
    static KeyGroups of(int numberOfKeyGroups) {
        return new KeyGroups(CompositeKeySerializationUtils.computeRequiredBytesInKeyGroupPrefix(numberOfKeyGroups));
    }

    /**
     * The least key of a group. There is one for the group after the last too, since the top bit is otherwise unused.
     */
    byte[] start(int group) {
        byte[] prefix = new byte[prefixBytes];
        CompositeKeySerializationUtils.serializeKeyGroup(group, prefix);
        return prefix;
    }

    KeyRange keysOf(KeyGroupRange groups) {
        return KeyRange.of(start(groups.getStartKeyGroup()), start(groups.getEndKeyGroup() + 1));
    }

    int groupOf(byte[] key) {
        return CompositeKeySerializationUtils.extractKeyGroup(prefixBytes, key);
    }
}
