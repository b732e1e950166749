package io.colom.memtable;

import io.colom.run.Keys;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of keys that are all deleted, which seeks can jump over: the head of a queue, typically. Thread-safe.
 *
 * <p>It is true of every moment from {@code since} on, for as long as its memtable takes the writes, because each put
 * cuts it short before the put is published. It watches all puts from its start onwards, so that a reader who has since
 * found more keys deleted can have it {@linkplain #extendedTo extended}. So it begins empty, as only a watch.
 */
public final class DeadKeys {
    private final int keyspace;
    private final byte[] start;
    private final byte[] foundDeadUpTo;
    private final long since;
    private final long sinceMillis;
    private volatile byte[] leastPut = Keys.END;

    private DeadKeys(int keyspace, byte[] start, byte[] foundDeadUpTo, long since, long sinceMillis) {
        this.sinceMillis = sinceMillis;
        this.keyspace = keyspace;
        this.start = start;
        this.foundDeadUpTo = foundDeadUpTo;
        this.since = since;
    }

    /** An empty stretch. No write may be under way, and {@code now} is the last sequence number. */
    public static DeadKeys watching(int keyspace, byte[] start, long now) {
        return new DeadKeys(keyspace, start.clone(), Keys.START, now, Long.MIN_VALUE);
    }

    /** Its successor, given that a reader whom it served found the next live key. No write may be under way. */
    public DeadKeys extendedTo(byte[] liveKey, long now, long readerMillis) {
        return new DeadKeys(keyspace, start, Keys.min(liveKey, leastPut), now, readerMillis);
    }

    /** Where a seek for {@code from} can begin instead; or null if the key lies elsewhere. */
    public byte @Nullable [] skip(int inKeyspace, byte[] from) {
        byte[] end = Keys.max(start, Keys.min(foundDeadUpTo, leastPut));
        return inKeyspace == keyspace && Keys.compare(start, from) <= 0 && Keys.compare(from, end) <= 0 ? end : null;
    }

    /** Whether it is true for a reader at this sequence number and time, since some keys may be dead by expiry. */
    public boolean serves(long snapshot, long millis) {
        return snapshot >= since && millis >= sinceMillis;
    }

    void notePut(int inKeyspace, byte[] data, int key, int keyEnd) {
        byte[] least = leastPut;
        if (inKeyspace == keyspace
                && Arrays.compareUnsigned(data, key, keyEnd, least, 0, least.length) < 0
                && Arrays.compareUnsigned(data, key, keyEnd, start, 0, start.length) >= 0) {
            leastPut = Arrays.copyOfRange(data, key, keyEnd);
        }
    }
}
