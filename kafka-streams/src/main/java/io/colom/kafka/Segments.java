package io.colom.kafka;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.WriteBatch;
import java.util.Arrays;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.metrics.TaskMetrics;
import org.jspecify.annotations.Nullable;

/**
 * The entries of an open window or session store, or the history of a versioned one, and their retention. One thread at
 * a time writes, and any number read.
 *
 * <p>The store's time is the greatest that it has been given since it was opened. An entry is hidden once it is as old
 * as the retention, and deleted with its whole segment, by one range deletion.
 */
final class Segments {
    private static final System.Logger LOG = System.getLogger("io.colom.kafka");

    final Storage storage;
    private final TimedKeys keys;

    private final long retentionMillis;
    private final @Nullable TimeIndex index;
    private final @Nullable Sensor droppedRecords;
    /** A time in the newest segment that may hold entries from beyond the stream time, or -1. */
    private volatile long storedTime = -1;

    /** It starts afresh at each opening, as Kafka's does; so a restart cures a record from the far future. */
    private volatile long streamTime = -1;

    /** No entry lies in an earlier segment. */
    private long oldestSegment = Long.MAX_VALUE;

    Segments(Storage storage, TimedKeys keys, long retentionMillis, boolean indexed) {
        this.storage = storage;
        this.keys = keys;

        this.retentionMillis = retentionMillis;
        droppedRecords = storage.context instanceof InternalProcessorContext<?, ?> task
                ? TaskMetrics.droppedRecordsSensor(
                        Thread.currentThread().getName(), task.taskId().toString(), task.metrics())
                : null;
        index = indexed ? new TimeIndex(storage.db, keys) : null;
        if (index != null) {
            storage.mirrorTo(index);
        }
        // A cursor makes the memtable keep its keys in order from then on, which slows a restore several times over.
        if (!storage.ledger.isNew) {
            findStoredSegments();
        }
    }

    /** Moves each entry into the segment that its time has under {@code keys}. It can go on after a crash. */
    static void regroup(Colom db, TimedKeys keys) {
        WriteBatch batch = new WriteBatch();
        try (Cursor cursor = db.cursor(KeyRange.all())) {
            while (cursor.next()) {
                byte[] stored = cursor.key();
                byte[] moved = keys.fromChangelog(Arrays.copyOfRange(stored, Long.BYTES, stored.length));
                db.write(batch.clear().delete(stored).put(moved, cursor.value()));
            }
        }
    }

    private void findStoredSegments() {
        try (Cursor cursor = storage.cursor(KeyRange.all())) {
            if (cursor.first()) {
                oldestSegment = TimedKeys.segment(cursor.key());
                cursor.last();
                storedTime = TimedKeys.segment(cursor.key()) * keys.segmentMillis();
            }
        }
    }

    byte @Nullable [] get(byte[] key, long time, long tail) {
        return time < firstVisibleTime() ? null : storage.get(keys.encode(key, time, tail));
    }

    /** A null value deletes. A write to a segment that has expired is ignored. */
    void put(byte[] key, long time, long tail, byte @Nullable [] value) {
        checkTime(time);
        if (admit(time)) {
            storage.put(keys.encode(key, time, tail), value);
            deleteExpired();
        } else {
            countDropped(time);
        }
    }

    void checkTime(long time) {
        if (time < 0) {
            throw new IllegalArgumentException("Store " + storage.name + " cannot hold the negative time " + time);
        }
    }

    /** Reports a write that came too late, in the log and in Kafka's metric of dropped records. */
    void countDropped(long time) {
        if (droppedRecords != null) {
            droppedRecords.record();
        }
        LOG.log(System.Logger.Level.WARNING, "Store " + storage.name + " skips a record for the expired time " + time);
    }

    long streamTime() {
        return streamTime;
    }

    /** Notes an entry that is about to be written without moving the stream time. */
    void expect(long time) {
        if (time > streamTime && time > storedTime) {
            storedTime = time;
        }
    }

    /** Whether there may be an entry with a later time than this. */
    boolean mayHoldAfter(long time) {
        return time < streamTime || (storedTime >= 0 && keys.segmentOf(time) <= keys.segmentOf(storedTime));
    }

    void restore(WriteBatch batch, byte[] loggedKey, byte @Nullable [] value) {
        byte[] stored = keys.fromChangelog(loggedKey);
        if (admit(keys.time(stored))) {
            storage.add(batch, stored, value);
        }
    }

    /** Moves the stream time on to a time, and tells whether an entry of that time would be kept. */
    boolean admit(long time) {
        if (time > streamTime) {
            streamTime = time;
        }
        boolean isKept = time >= firstKeptTime();
        if (isKept) {
            oldestSegment = Math.min(oldestSegment, keys.segmentOf(time));
        }
        return isKept;
    }

    void deleteExpired() {
        long keptTime = firstKeptTime();
        if (keys.segmentOf(keptTime) > oldestSegment) {
            storage.run(() -> deleteBefore(keptTime));
        }
    }

    private void deleteBefore(long keptTime) {
        byte[] end = TimedKeys.bound(keys.segmentOf(keptTime));
        WriteBatch batch = new WriteBatch().deleteRange(KeyRange.before(end));
        if (index != null) {
            index.deleteBefore(batch, keptTime);
        }
        storage.db.write(batch);
        oldestSegment = keys.segmentOf(keptTime);
        storage.ledger.flushLater(); // Merges free the disk only once the deletion has been flushed.
    }

    private long firstVisibleTime() {
        return Math.max(0, streamTime - retentionMillis + 1);
    }

    /** Short segments leave a minute's worth at a time, so that range deletions stay few. */
    private long firstKeptTime() {
        long stepMillis = Math.max(keys.segmentMillis(), TimedKeys.SHORTEST_SEGMENT_MILLIS);
        return Math.max(0, streamTime - retentionMillis) / stepMillis * stepMillis;
    }

    /** The end of the newest segment. */
    private long lastPossibleTime() {
        long start = keys.segmentOf(Math.max(streamTime, storedTime)) * keys.segmentMillis();
        return start + Math.min(keys.segmentMillis() - 1, Long.MAX_VALUE - start);
    }

    /** What a search finds among the entries that have not expired. */
    Scan scan(Search search, boolean forward) {
        Search live = search.within(firstVisibleTime(), lastPossibleTime());
        return live.isEmpty() ? Scan.EMPTY : new SegmentScan(storage, keys, live, forward);
    }

    /** The entries of all keys between two times that have not expired; by time, if there is an index. */
    Scan scanTimes(long fromTime, long toTime, boolean forward) {
        return scanKept(Math.max(fromTime, firstVisibleTime()), toTime, forward);
    }

    /** The same with the expired entries that are still kept: a session expires in the moment that it closes. */
    Scan scanKept(long fromTime, long toTime, boolean forward) {
        Search kept =
                Search.of(null, null, fromTime, toTime, Long.MAX_VALUE).within(firstKeptTime(), lastPossibleTime());
        TimeIndex byTime = index;
        if (kept.isEmpty()) {
            return Scan.EMPTY;
        }
        return byTime == null
                ? new SegmentScan(storage, keys, kept, forward)
                : storage.call(() -> byTime.scan(kept.fromTime(), kept.toTime(), forward));
    }
}
