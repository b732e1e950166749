package io.colom;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The reads of one keyspace, at the present or at a snapshot. Thread-safe. */
public sealed interface View permits Colom, Keyspace, Snapshot, KeyspaceReader {
    /**
     * A key's value.
     *
     * @return a new array, or null if the key is absent
     * @throws CorruptionException if a page on the way fails its checksum
     */
    byte @Nullable [] get(byte[] key);

    /** The values of some keys, in their order and all as of one moment, with null for each absent key. */
    List<byte @Nullable []> getAll(List<byte[]> keys);

    /** A cursor over a range, which does not see later writes. Close it, since it keeps memory and files alive. */
    Cursor cursor(KeyRange range);
}
