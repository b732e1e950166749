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
    private final OperandExpiries operandExpiries = new OperandExpiries();

    Admission(Catalog catalog, InstantSource clock, Alarm flushAlarm) {
        this.catalog = catalog;
        this.clock = clock;
        this.flushAlarm = flushAlarm;
    }

    /** One write as a batch, which is good until {@link #release}. */
    Batch admit(int kind, int keyspace, byte[] key, byte[] value, long lifeMillis) {
        Rules rules = catalog.rules().of(keyspace);
        boolean ages = check(rules, kind, value.length, lifeMillis);
        long expiry = ages ? expiryOf(rules, kind, key, 0, key.length, lifeMillis, clock.millis()) : Entry.NEVER;
        admitted.add(kind, keyspace, key, value, expiry);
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
        long nowMillis = clock.millis();
        for (reader.over(batch.array(), 0, batch.sizeBytes()); reader.next(); ) {
            Rules rules = book.of(reader.keyspace);
            admitted.add(
                    reader,
                    expiryOf(rules, reader.kind, reader.array, reader.key, reader.keyEnd, reader.millis, nowMillis));
        }
        return admitted;
    }

    /** A write's expiry. If the write can expire, its memtable gets a time to be flushed. */
    private long expiryOf(Rules rules, int kind, byte[] key, int from, int to, long lifetime, long nowMillis) {
        if (!hasValue(kind)) {
            return Entry.NEVER;
        }
        long expiry = kind == Entry.PUT
                ? rules.expiryOf(lifetime, nowMillis)
                : operandExpiries.next(rules, key, from, to, nowMillis);
        if (rules.aging.concerns(expiry) && !flushAlarm.isSet()) {
            flushAlarm.set(nowMillis + LONGEST_UNFLUSHED_MILLIS);
        }
        return expiry;
    }

    void release() {
        admitted.clear();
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
