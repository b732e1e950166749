package io.colom.engine;

import io.colom.codecs.ByteScanner;
import io.colom.codecs.ByteSink;
import io.colom.codecs.MalformedDataException;
import io.colom.memtable.Memtable;
import io.colom.run.Entry;
import io.colom.run.Keys;
import java.util.function.IntConsumer;

/**
 * Writes in the form in which they are logged. Each takes the next sequence number. For one thread at a time.
 *
 * <pre>
 * put           u8 0, varint keyspace, string key, string value
 * delete        u8 1, varint keyspace, string key, an empty string
 * delete range  u8 3, varint keyspace, bound start, bound end
 * </pre>
 */
public final class Batch {
    public static final int MAX_VALUE_BYTES = 256 << 20;
    public static final int MAX_BYTES = 1 << 30;

    private static final int DELETE_RANGE = 3;
    private static final int MAX_FRAMING_BYTES = 16;

    private final ByteSink bytes = new ByteSink();
    private int count;

    public int count() {
        return count;
    }

    public void clear() {
        bytes.clear();
        count = 0;
    }

    byte[] array() {
        return bytes.array();
    }

    int sizeBytes() {
        return bytes.size();
    }

    /** Adds an {@link Entry#PUT} or an {@link Entry#DELETE}, whose key and value are within their limits. */
    public void add(int kind, int keyspace, byte[] key, byte[] value) {
        makeRoom(key.length + value.length);
        bytes.putByte(kind).putVarint(keyspace).putString(key).putString(value);
        count++;
    }

    public void deleteRange(int keyspace, byte[] start, byte[] end) {
        if (Keys.compare(start, end) < 0) {
            makeRoom(start.length + end.length);
            Keys.putBound(start, bytes.putByte(DELETE_RANGE).putVarint(keyspace));
            Keys.putBound(end, bytes);
            count++;
        }
    }

    /** Grows the buffer first, so that running out of memory cannot leave half a write in it. */
    private void makeRoom(int contentBytes) {
        if ((long) bytes.size() + contentBytes > MAX_BYTES) {
            throw new IllegalArgumentException("a batch may hold at most 1 GiB, and this write of " + contentBytes
                    + " bytes does not fit after the " + bytes.size() + " in it");
        }
        bytes.truncate(bytes.skip(contentBytes + 2 * MAX_FRAMING_BYTES));
    }

    /** Adds the writes encoded in {@code array[0, length)} to a memtable. */
    static void apply(byte[] array, int length, long firstSequence, Memtable memtable) {
        apply(array, length, firstSequence, memtable, _ -> {});
    }

    /** The same, and tells {@code written} the keyspace of each write. */
    public static void apply(byte[] array, int length, long firstSequence, Memtable memtable, IntConsumer written) {
        long sequence = firstSequence;
        for (int at = 0; at < length; sequence++) {
            int kind = array[at];
            int keyspace = varintAt(array, at + 1);
            at += 1 + varintBytes(keyspace);
            written.accept(keyspace);
            if (kind == DELETE_RANGE) {
                ByteScanner in = new ByteScanner(array, at, length - at);
                byte[] start = Keys.getBound(in);
                byte[] end = Keys.getBound(in);
                require(Keys.compare(start, end) < 0);
                memtable.deleteRange(keyspace, sequence, start, end);
                at = (int) in.position();
                continue;
            }
            int keyLength = varintAt(array, at);
            int key = at + varintBytes(keyLength);
            int valueLength = varintAt(array, key + keyLength);
            int value = key + keyLength + varintBytes(valueLength);
            require(kind == Entry.PUT || kind == Entry.DELETE);
            require(keyLength <= Keys.MAX_BYTES && valueLength <= Math.min(MAX_VALUE_BYTES, length - value));
            at = value + valueLength;
            memtable.add(keyspace, sequence, kind, array, key, key + keyLength, value, at);
        }
    }

    private static int varintAt(byte[] array, int from) {
        int value = 0;
        for (int at = from, shift = 0; ; at++, shift += 7) {
            value |= (array[at] & 0x7F) << shift;
            if (array[at] >= 0) {
                require(value >= 0 && shift < Integer.SIZE);
                return value;
            }
        }
    }

    private static int varintBytes(int value) {
        return (Integer.SIZE + 6 - Integer.numberOfLeadingZeros(value | 1)) / 7;
    }

    private static void require(boolean wellFormed) {
        if (!wellFormed) {
            throw new MalformedDataException("a logged write is malformed");
        }
    }
}
