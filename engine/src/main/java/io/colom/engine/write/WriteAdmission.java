package io.colom.engine.write;

import io.colom.engine.base.Alarm;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import java.time.Duration;
import java.time.InstantSource;

/**
 * Checks writes against the {@link KeyspaceConfig} of their keyspaces, and gives them their expiry. Only for the thread
 * that holds the {@link WriteLock}, so that no write slips past a change of configuration.
 */
final class WriteAdmission {
    /**
     * A memtable with entries that can expire is flushed at this age, so that they leave the write-ahead log even if
     * the store is idle.
     */
    private static final long LONGEST_UNFLUSHED_MILLIS = Duration.ofMinutes(10).toMillis();

    private final Catalog catalog;
    private final InstantSource clock;
    private final Alarm flushAlarm;
    private final Batch admitted = new Batch();
    private final BatchReader reader = new BatchReader();
    private final OperandExpiries operandExpiries = new OperandExpiries();

    WriteAdmission(Catalog catalog, InstantSource clock, Alarm flushAlarm) {
        this.catalog = catalog;
        this.clock = clock;
        this.flushAlarm = flushAlarm;
    }

    /** Checks one write, and returns it as a batch that is valid until {@link #release}. */
    Batch admit(EntryKind kind, int keyspace, byte[] key, byte[] value, long lifeMillis) {
        KeyspaceConfig config = catalog.configs().of(keyspace);
        boolean canExpire = check(config, kind, value.length, lifeMillis);
        long expiry = canExpire ? expiryOf(config, kind, key, 0, key.length, lifeMillis, clock.millis()) : Entry.NEVER;
        admitted.add(kind, keyspace, key, value, expiry);
        return admitted;
    }

    /**
     * Checks a batch. Returns the batch itself or, if a write in it can expire, a copy with expiries that is valid
     * until {@link #release}.
     */
    Batch admit(Batch batch) {
        KeyspaceConfigs configs = catalog.configs();
        if (configs.needsNoAdmission && batch.isPlain()) {
            return batch;
        }
        boolean canExpire = false;
        for (reader.over(batch.array(), 0, batch.sizeBytes()); reader.next(); ) {
            canExpire |=
                    check(configs.of(reader.keyspace), reader.kind(), reader.valueEnd - reader.value, reader.millis);
        }
        if (!canExpire) {
            return batch;
        }
        long nowMillis = clock.millis();
        for (reader.over(batch.array(), 0, batch.sizeBytes()); reader.next(); ) {
            KeyspaceConfig config = configs.of(reader.keyspace);
            admitted.add(
                    reader,
                    expiryOf(config, reader.kind(), reader.array, reader.key, reader.keyEnd, reader.millis, nowMillis));
        }
        return admitted;
    }

    /** Takes a batch that another store has admitted, and sets the alarm if a write in it can expire. */
    Batch admitAsItIs(Batch batch) {
        KeyspaceConfigs configs = catalog.configs();
        for (reader.over(batch.array(), 0, batch.sizeBytes()); reader.next(); ) {
            SizeLimits.checkValue(reader.kind().hasValue() ? reader.valueEnd - reader.value : 0);
            if (reader.kind().hasValue()
                    && configs.of(reader.keyspace).aging.concerns(reader.millis)
                    && !flushAlarm.isSet()) {
                flushAlarm.set(clock.millis() + LONGEST_UNFLUSHED_MILLIS);
            }
        }
        return batch;
    }

    /** Returns a write's expiry. If the write can expire, also sets the alarm that flushes its memtable. */
    private long expiryOf(
            KeyspaceConfig config, EntryKind kind, byte[] key, int from, int to, long lifetime, long nowMillis) {
        long expiry = switch (kind) {
            case PUT -> config.expiryOf(lifetime, nowMillis);
            case MERGE -> operandExpiries.next(config, key, from, to, nowMillis);
            case DELETE, DELETE_RANGE -> Entry.NEVER;
        };
        if (kind.hasValue() && config.aging.concerns(expiry) && !flushAlarm.isSet()) {
            flushAlarm.set(nowMillis + LONGEST_UNFLUSHED_MILLIS);
        }
        return expiry;
    }

    void release() {
        admitted.clear();
    }

    /** Checks a merge operand against the keyspace's configuration, and returns whether the write can expire. */
    private static boolean check(KeyspaceConfig config, EntryKind kind, int valueLength, long lifeMillis) {
        if (kind == EntryKind.MERGE) {
            config.checkOperand(valueLength);
        }
        return (lifeMillis | config.definition.lifeMillis()) != 0 && kind.hasValue();
    }
}
