package io.colom.kafka;

import io.colom.Keyspace;
import io.colom.WriteBatch;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.VersionedKeyValueStore;
import org.apache.kafka.streams.state.VersionedRecordIterator;
import org.jspecify.annotations.Nullable;

/**
 * The entries of an open versioned store. One thread at a time writes, and any number read.
 *
 * <p>Each key's latest {@link Version}, unless that is a tombstone, is in a keyspace of its own. Earlier ones are kept
 * as windows are, under the time at which they end. So they leave with their segment, once the stream time has passed
 * that by the retention. A key's versions never overlap; a tombstone that follows no version is marked by an empty one
 * that ends at its time. As in Kafka's own store, one that replaces the latest version at that version's time is not.
 */
final class Versions {
    private static final String LATEST = "latest";

    private final Storage storage;
    private final TimedKeys keys;
    private final long retentionMillis;
    private final Segments history;
    private final Keyspace latest;
    private final WriteBatch batch = new WriteBatch();

    Versions(Storage storage, TimedKeys keys, long retentionMillis) {
        this.storage = storage;
        this.keys = keys;
        this.retentionMillis = retentionMillis;
        history = new Segments(storage, keys, retentionMillis, false);
        latest = storage.db.keyspace(LATEST);
    }

    /** Whether a time is before the history that the store keeps, and so can be neither written nor read. */
    boolean isExpired(long time) {
        return time < history.streamTime() - retentionMillis;
    }

    /** The stored form of a key's latest version. */
    byte @Nullable [] latest(byte[] key) {
        return storage.get(latest, key);
    }

    private @Nullable Version latestVersion(byte[] key) {
        byte[] stored = latest(key);
        return stored == null ? null : Version.decode(stored, Version.OPEN);
    }

    /** The version that has a value at a time. Before the history, only the latest can be found. */
    @Nullable
    Version asOf(byte[] key, long time) {
        Version version = latestVersion(key);
        if ((version == null || version.from() > time) && !isExpired(time)) {
            version = firstEndingAfter(key, time);
        }
        return version != null && version.from() <= time && version.value() != null ? version : null;
    }

    private @Nullable Version firstEndingAfter(byte[] key, long time) {
        if (time == Long.MAX_VALUE || !history.mayHoldAfter(time)) {
            return null;
        }
        try (StoreIterator<Long> earlier = endingAfter(key, time, true)) {
            return earlier.hasNext() ? toVersion(earlier.next()) : null;
        }
    }

    private StoreIterator<Long> endingAfter(byte[] key, long time, boolean forward) {
        Search search = Search.of(Bytes.wrap(key), Bytes.wrap(key), time + 1, Long.MAX_VALUE, Long.MAX_VALUE);
        return new StoreIterator<>(storage, history.scan(search, forward), keys::time);
    }

    static Version toVersion(KeyValue<Long, byte[]> entry) {
        return Version.decode(entry.value, entry.key);
    }

    /** The versions that had a value at some moment between two times, both included. Needs the position's monitor. */
    VersionedRecordIterator<byte[]> between(byte[] key, long fromTime, long toTime, boolean ascending) {
        Version newest = latestVersion(key);
        StoreIterator<Long> earlier = isExpired(toTime) || fromTime == Long.MAX_VALUE
                ? new StoreIterator<>(storage, Scan.EMPTY, keys::time)
                : endingAfter(key, fromTime, ascending);
        return new VersionIterator(newest, earlier, toTime, ascending);
    }

    /** A processor's write. Gives the time at which the new version ends, or Kafka's code for none or for a refusal. */
    long put(byte[] key, byte @Nullable [] value, long time) {
        history.checkTime(time);
        if (isExpired(time)) {
            history.countDropped(time);
            storage.write(batch.clear()); // The record has been dealt with, so the position moves on.
            return VersionedKeyValueStore.PUT_RETURN_CODE_NOT_PUT;
        }
        long to = insert(key, value, time);
        storage.write(batch);
        history.admit(time);
        history.deleteExpired();
        return to;
    }

    /** A record of the changelog. It is written at once, since the next one may have to read it. */
    void restore(byte[] key, byte @Nullable [] value, long time) {
        if (time >= 0 && !isExpired(time)) {
            long _ = insert(key, value, time);
            storage.restore(batch, Position.emptyPosition());
            history.admit(time);
            history.deleteExpired();
        }
    }

    /** Fills the batch with the writes that put a version among the key's others, and gives its end. */
    private long insert(byte[] key, byte @Nullable [] value, long time) {
        batch.clear();
        Version newest = latestVersion(key);
        Version ending = newest != null && newest.from() <= time ? null : firstEndingAfter(key, time);
        // The version that the time falls into or, if it falls between two, the later one.
        Version next = ending == null ? newest : ending;
        long to = next == null ? Version.OPEN : next.from() > time ? next.from() : next.to();

        if (next != null && next.from() < time) {
            addToHistory(key, new Version(next.from(), time, next.value()));
        } else if (next == null && value == null && history.get(key, time, 0) == null) {
            addToHistory(key, new Version(time, time, null));
        }
        if (to != Version.OPEN) {
            history.expect(to);
            addToHistory(key, new Version(time, to, value));
        } else if (value == null) {
            batch.delete(latest, key);
        } else {
            // A key that is too long for the history must be refused now, and not at its second version.
            keys.checkLength(key);
            batch.put(latest, key, new Version(time, to, value).encode());
        }
        return to;
    }

    private void addToHistory(byte[] key, Version version) {
        batch.put(keys.encode(key, version.to(), 0), version.encode());
    }
}
