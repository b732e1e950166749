package io.colom.kafka;

import io.colom.Colom;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.WriteBatch;
import org.jspecify.annotations.Nullable;

/** A copy of a store's windows or sessions in the order of time, so that those which have just closed lie together. */
record TimeIndex(Keyspace keyspace, TimedKeys keys) implements Mirror {
    TimeIndex(Colom db, TimedKeys keys) {
        this(db.keyspace("by-time"), keys);
    }

    @Override
    public void add(WriteBatch batch, byte[] key, byte @Nullable [] value) {
        if (value == null) {
            batch.delete(keyspace, keys.toTimeFirst(key));
        } else {
            batch.put(keyspace, keys.toTimeFirst(key), value);
        }
    }

    void deleteBefore(WriteBatch batch, long time) {
        batch.deleteRange(keyspace, KeyRange.before(TimedKeys.bound(time)));
    }

    /** Both times are included, and neither is negative. */
    Scan scan(long fromTime, long toTime, boolean forward) {
        // Keys sort unsigned, so this holds even if the sum overflows.
        KeyRange range = KeyRange.of(TimedKeys.bound(fromTime), TimedKeys.bound(toTime + 1));
        Scan turned = new RangeScan(keyspace.cursor(range), forward);
        return new Scan() {
            @Override
            public byte @Nullable [] nextKey() {
                byte[] key = turned.nextKey();
                return key == null ? null : keys.fromTimeFirst(key);
            }

            @Override
            public byte[] value() {
                return turned.value();
            }

            @Override
            public void close() {
                turned.close();
            }
        };
    }
}
