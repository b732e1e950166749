package io.colom.kafka;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;

/**
 * The keys of a window or session store.
 *
 * <pre>
 * segment (8) | key | time (8) | tail, all big-endian
 * </pre>
 *
 * <p>A window's time is its start, and its tail (4) tells duplicates apart. A session's time is its end, and its tail
 * (8) its start. The segment is the time divided by {@code segmentMillis}, so what has expired is one range at the
 * front. What follows the segment is the changelog's key. Kafka's record cache merges its own entries with a store's in
 * just this order, so it must stay although it mixes the entries of a key with those of keys that begin with it.
 */
record TimedKeys(long segmentMillis, int tailBytes) {
    /** Kafka's record cache visits every segment of a search, the empty ones too. */
    static final long SHORTEST_SEGMENT_MILLIS = 60_000;

    private static final int KEY = Long.BYTES;
    private static final int MAX_STORED_BYTES = 64 << 10;
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

    /** Sorts after every real tail. */
    private static final long LAST_TAIL = -1;

    /** Kafka's own choice, so that scans give entries in the order of its stores. */
    static long usualSegmentMillis(long retentionMillis) {
        return Math.max(retentionMillis / 2, SHORTEST_SEGMENT_MILLIS);
    }

    private int suffixBytes() {
        return Long.BYTES + tailBytes;
    }

    /** Throws if a key could not be stored with the other parts. */
    void checkLength(byte[] key) {
        if (KEY + key.length + suffixBytes() > MAX_STORED_BYTES) {
            throw new IllegalArgumentException("a key of " + key.length + " bytes is too long for this kind of store");
        }
    }

    long segmentOf(long time) {
        return time / segmentMillis;
    }

    byte[] encode(byte[] key, long time, long tail) {
        return encode(segmentOf(time), key, key.length, time, tail);
    }

    private byte[] encode(long segment, byte[] key, int length, long time, long tail) {
        byte[] stored = new byte[KEY + length + suffixBytes()];
        LONG.set(stored, 0, segment);
        System.arraycopy(key, 0, stored, KEY, length);
        LONG.set(stored, KEY + length, time);
        if (tailBytes == Long.BYTES) {
            LONG.set(stored, stored.length - tailBytes, tail);
        } else {
            INT.set(stored, stored.length - tailBytes, (int) tail);
        }
        return stored;
    }

    byte[] fromChangelog(byte[] logged) {
        if (logged.length < suffixBytes()) {
            throw new IllegalArgumentException("a changelog key of " + logged.length + " bytes cannot hold a window");
        }
        byte[] stored = new byte[KEY + logged.length];
        System.arraycopy(logged, 0, stored, KEY, logged.length);
        LONG.set(stored, 0, segmentOf(time(stored)));
        return stored;
    }

    /** The same parts as {@code time | tail | key}. */
    byte[] toTimeFirst(byte[] stored) {
        byte[] turned = new byte[stored.length - KEY];
        System.arraycopy(stored, keyEnd(stored), turned, 0, suffixBytes());
        System.arraycopy(stored, KEY, turned, suffixBytes(), turned.length - suffixBytes());
        return turned;
    }

    byte[] fromTimeFirst(byte[] turned) {
        byte[] stored = new byte[KEY + turned.length];
        System.arraycopy(turned, suffixBytes(), stored, KEY, turned.length - suffixBytes());
        System.arraycopy(turned, 0, stored, keyEnd(stored), suffixBytes());
        LONG.set(stored, 0, segmentOf(time(stored)));
        return stored;
    }

    static long segment(byte[] stored) {
        return (long) LONG.get(stored, 0);
    }

    Bytes key(byte[] stored) {
        return Bytes.wrap(Arrays.copyOfRange(stored, KEY, keyEnd(stored)));
    }

    int compareKey(byte[] stored, byte[] key) {
        return Arrays.compareUnsigned(stored, KEY, keyEnd(stored), key, 0, key.length);
    }

    long time(byte[] stored) {
        return (long) LONG.get(stored, keyEnd(stored));
    }

    long tail(byte[] stored) {
        int at = stored.length - tailBytes;
        return tailBytes == Long.BYTES ? (long) LONG.get(stored, at) : (int) INT.get(stored, at);
    }

    private int keyEnd(byte[] stored) {
        return stored.length - suffixBytes();
    }

    /** Sorts before all keys that begin with this number or a greater one, and after the others. */
    static byte[] bound(long number) {
        return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
    }

    /** No entry of the segment that the search finds is less than this. */
    byte[] lowerBound(long segment, Search search) {
        if (search.isForOneKey()) {
            return encode(segment, search.fromKey(), search.fromKey().length, search.fromTime(), 0);
        }
        return ByteBuffer.allocate(KEY + search.fromKey().length)
                .putLong(segment)
                .put(search.fromKey())
                .array();
    }

    /** Every entry of the segment that the search finds is less than this. */
    byte[] upperBound(long segment, Search search) {
        byte[] key = search.toKey();
        if (key == null) {
            return bound(segment + 1);
        }
        long time = segment == segmentOf(search.toTime()) ? search.toTime() : (segment + 1) * segmentMillis - 1;
        byte[] greatest = encode(segment, key, key.length, time, LAST_TAIL);
        for (int length = search.isForOneKey() ? key.length : search.sharedKeyBytes(); length < key.length; length++) {
            // A lesser key that the last one begins with sorts after it, if its time outweighs the rest of that key.
            if (Byte.toUnsignedInt(key[length]) <= time >>> (Long.SIZE - Byte.SIZE)) {
                byte[] rival = encode(segment, key, length, time, LAST_TAIL);
                greatest = Arrays.compareUnsigned(rival, greatest) > 0 ? rival : greatest;
            }
        }
        return greatest;
    }
}
