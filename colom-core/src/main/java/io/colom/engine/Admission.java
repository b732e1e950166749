package io.colom.engine;

import io.colom.run.Entry;
import java.time.Duration;
import java.time.InstantSource;

/**
 * Checks writes against the {@link Rules} of their keyspaces, and gives them their expiry. For the thread that holds
 * the write path's lock, so that no write slips past a change of the rules.
 */
final class Admission {
    /** A memtable with entries that can expire is flushed at this age, so that they leave the log some day. */
    private static final long LONGEST_UNFLUSHED_MILLIS = Duration.ofMinutes(10).toMillis();

    private final Catalog catalog;
    private final InstantSource clock;
    private final Alarm flushAlarm;
    private final Batch admitted = new Batch();
    private final BatchReader reader = new BatchReader();

    Admission(Catalog catalog, InstantSource clock, Alarm flushAlarm) {
        this.catalog = catalog;
        this.clock = clock;
        this.flushAlarm = flushAlarm;
    }

    /** One write as a batch, which is good until {@link #release}. */
    Batch admit(int kind, int keyspace, byte[] key, byte[] value, long lifeMillis) {
        Rules rules = catalog.rules().of(keyspace);
        boolean ages = check(rules, kind, value.length, lifeMillis);
        admitted.add(kind, keyspace, key, value, ages ? rules.expiryOf(lifeMillis, noteAging()) : Entry.NEVER);
        return admitted;
    }

    /** The batch itself, or a copy with expiries that is good until {@link #release}. */
    Batch admit(Batch batch) {
        Rulebook book = catalog.rules();
        if (book.isPlain && batch.isPlain()) {
            return batch;
        }
        boolean ages = false;
        for (reader.over(batch.array(), 0, batch.sizeBytes()); reader.next(); ) {
            ages |= check(book.of(reader.keyspace), reader.kind, reader.valueEnd - reader.value, reader.millis);
        }
        if (!ages) {
            return batch;
        }
        long nowMillis = noteAging();
        for (reader.over(batch.array(), 0, batch.sizeBytes()); reader.next(); ) {
            admitted.add(
                    reader,
                    hasValue(reader.kind) ? book.of(reader.keyspace).expiryOf(reader.millis, nowMillis) : Entry.NEVER);
        }
        return admitted;
    }

    void release() {
        admitted.clear();
    }

    /** Notes that the memtable holds something that can expire, and gives the time. */
    private long noteAging() {
        long nowMillis = clock.millis();
        if (!flushAlarm.isSet()) {
            flushAlarm.set(nowMillis + LONGEST_UNFLUSHED_MILLIS);
        }
        return nowMillis;
    }

    /** True if the write can expire. */
    private static boolean check(Rules rules, int kind, int valueLength, long lifeMillis) {
        if (kind == Entry.MERGE) {
            rules.checkOperand(valueLength);
        }
        return (lifeMillis | rules.space.lifeMillis()) != 0 && hasValue(kind);
    }

    private static boolean hasValue(int kind) {
        return kind == Entry.PUT || kind == Entry.MERGE;
    }
}
