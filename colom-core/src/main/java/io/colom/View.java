package io.colom;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The reads of one keyspace, at the present, at a snapshot or in a transaction. Thread-safe but for the last. */
public sealed interface View permits Colom, Keyspace, Snapshot, Transaction, KeyspaceReader, TransactionReader {
    /**
     * A key's value.
     *
     * @return a new array, or null if the key is absent
     * @throws CorruptionException if a page on the way fails its checksum
     */
    byte @Nullable [] get(byte[] key);

    /**
     * A key's value, copied into the caller's buffer from an offset on. If it does not fit, nothing is copied.
     *
     * @return the value's length, whether or not it fits, or -1 if the key is absent
     */
    int get(byte[] key, byte[] buffer, int offset);

    /**
     * Up to {@code length} bytes of a key's value, from the byte at {@code from} on. Of a value that is larger than a
     * megabyte, or does not compress, only that part is read.
     *
     * @return a new array, which is shorter or empty if the value ends first; or null if the key is absent
     */
    byte @Nullable [] getPart(byte[] key, int from, int length);

    /**
     * The values of some keys, in their order and all as of one moment, with null for each absent key. Keys that lie
     * close together share work.
     */
    List<byte @Nullable []> getAll(List<byte[]> keys);

    /**
     * When a key will be absent, unless it is written again. Of a value that operands have made, that is when the last
     * of its parts expires.
     *
     * @return {@link Instant#MAX} if the key never expires, or null if it is absent
     */
    @Nullable
    Instant expiry(byte[] key);

    /** A cursor over a range, which does not see later writes. Close it, since it keeps memory and files alive. */
    Cursor cursor(KeyRange range);
}
