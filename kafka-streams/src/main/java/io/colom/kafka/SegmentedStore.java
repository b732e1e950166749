package io.colom.kafka;

import io.colom.WriteBatch;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Window;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.internals.WithRetentionPeriod;
import org.jspecify.annotations.Nullable;

/** What window and session stores have in common. Kafka reads their retention to skip expired records in a restore. */
abstract class SegmentedStore extends ColomStateStore implements WithRetentionPeriod {
    final TimedKeys keys;
    private final long retentionMillis;
    private final boolean indexed;
    private volatile @Nullable Segments segments;

    SegmentedStore(String name, String contents, TimedKeys keys, long retentionMillis, boolean indexed) {
        super(
                name,
                contents + " in segments of " + keys.segmentMillis() + " ms" + (indexed ? ", indexed by time" : ""));
        this.keys = keys;
        this.retentionMillis = retentionMillis;
        this.indexed = indexed;
    }

    final Segments segments() {
        return requireOpen(segments);
    }

    /** The window of a stored key. */
    abstract Window window(byte[] stored);

    final KeyValueIterator<Windowed<Bytes>, byte[]> iterate(Function<Segments, Scan> scan) {
        Segments open = segments();
        return new StoreIterator<>(
                open.storage, scan.apply(open), stored -> new Windowed<>(keys.key(stored), window(stored)));
    }

    @Override
    final void opened(Storage opened) {
        segments = new Segments(opened, keys, retentionMillis, indexed);
    }

    @Override
    final void restore(WriteBatch batch, byte[] key, byte @Nullable [] value) {
        segments().restore(batch, key, value);
    }

    @Override
    final void restored() {
        segments().deleteExpired();
    }

    @Override
    public final long retentionPeriod() {
        return retentionMillis;
    }
}
