package io.colom.engine.log;

import io.colom.codecs.bytes.ByteSink;
import io.colom.engine.base.SizeLimits;
import io.colom.records.Keys;
import io.colom.run.EntryKind;

/**
 * A batch of writes, encoded as in the write-ahead log, like LevelDB's {@code WriteBatch}. Each write takes the next
 * sequence number. For one thread at a time.
 *
 * <pre>
 * put           u8 0, varint keyspace, string key, string value
 * delete        u8 1, varint keyspace, string key, an empty string
 * operand       u8 2, varint keyspace, string key, string value
 * delete range  u8 3, varint keyspace, bound start, bound end
 * </pre>
 *
 * A put or an operand that expires has 4 added to its first byte, and a u64 after its value. The u64 is a lifetime, as
 * {@code Lifetimes} encodes it, until the batch passes {@code WriteAdmission}, and its expiry afterwards.
 */
public final class Batch {

    static final int HAS_TIME = 4;
    private static final int MAX_FRAMING_BYTES = 32;

    private final ByteSink bytes = new ByteSink();
    private int count;
    private int rangeDeletions;
    private boolean plain = true;

    public int count() {
        return count;
    }

    public void clear() {
        bytes.clear();
        count = 0;
        rangeDeletions = 0;
        plain = true;
    }

    public byte[] array() {
        return bytes.array();
    }

    public int sizeBytes() {
        return bytes.size();
    }

    /** Whether the batch has no merge operand, and no write with a lifetime or an expiry. */
    public boolean isPlain() {
        return plain;
    }

    /**
     * Adds a put, a tombstone or an operand, whose key and value the caller has checked against their limits. Its
     * {@code millis} is its lifetime or expiry, or zero for none.
     */
    public void add(EntryKind kind, int keyspace, byte[] key, byte[] value, long millis) {
        makeRoom(key.length + value.length);
        bytes.putByte(tagOf(kind, millis)).putVarint(keyspace).putString(key).putString(value);
        added(kind, millis);
    }

    /** Copies the current write of a reader, with {@code millis} in place of its lifetime or expiry. */
    public void add(BatchReader write, long millis) {
        int length = write.valueEnd - write.start;
        makeRoom(length);
        bytes.putByte(tagOf(write.kind(), millis)).put(write.array, write.start + 1, length - 1);
        added(write.kind(), millis);
    }

    /** Adds all the writes of another batch. */
    public void addAll(Batch other) {
        makeRoom(other.sizeBytes());
        bytes.put(other.bytes);
        count += other.count;
        rangeDeletions += other.rangeDeletions;
        plain &= other.plain;
    }

    /** Takes back all but the first {@code writes} writes, which have {@code sizeBytes} bytes. */
    public void truncate(int writes, int sizeBytes) {
        bytes.truncate(sizeBytes);
        count = writes;
        rangeDeletions = Math.min(rangeDeletions, writes);
    }

    /** Replaces the writes with encoded ones that have passed {@code WriteAdmission}, in this store or another. */
    public void replace(byte[] encoded, int from, int to, int writes) {
        clear();
        SizeLimits.checkBatch(writes, 0, 0, to - from);
        bytes.put(encoded, from, to - from);
        count = writes;
        plain = false;
    }

    private static int tagOf(EntryKind kind, long millis) {
        return millis == 0 ? kind.code() : kind.code() | HAS_TIME;
    }

    private void added(EntryKind kind, long millis) {
        if (millis != 0) {
            bytes.putLong(millis);
        }
        plain &= millis == 0 && kind != EntryKind.MERGE;
        count++;
    }

    public void deleteRange(int keyspace, byte[] start, byte[] end) {
        if (Keys.compare(start, end) < 0) {
            makeRoom(start.length + end.length);
            Keys.putBound(start, bytes.putByte(EntryKind.DELETE_RANGE.code()).putVarint(keyspace));
            Keys.putBound(end, bytes);
            count++;
            rangeDeletions++;
        }
    }

    /** Grows the buffer before a write is added, so that running out of memory cannot leave half a write in it. */
    private void makeRoom(int contentBytes) {
        SizeLimits.checkBatch(count, rangeDeletions, bytes.size(), contentBytes);
        bytes.reserve(contentBytes + MAX_FRAMING_BYTES, SizeLimits.BATCH_BYTES);
    }
}
