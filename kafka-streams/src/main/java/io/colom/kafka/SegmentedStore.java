package io.colom.kafka;

import io.colom.WriteBatch;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Window;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.StoreSupplier;
import org.jspecify.annotations.Nullable;

/** What window and session stores have in common. */
abstract class SegmentedStore extends ColomStateStore {
    final TimedKeys keys;

    private final long retentionMillis;
    private final boolean indexed;
    private volatile @Nullable Segments segments;

    SegmentedStore(StoreSupplier<?> standIn, String contents, TimedKeys keys, long retentionMillis, boolean indexed) {
        super(standIn, layout(contents, keys.segmentMillis(), indexed));
        this.keys = keys;
        this.retentionMillis = retentionMillis;
        this.indexed = indexed;
    }

    static String layout(String contents, long segmentMillis, boolean indexed) {
        return contents + " in segments of " + segmentMillis + " ms" + (indexed ? ", indexed by time" : "");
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
    final void restore(WriteBatch batch, ConsumerRecord<byte[], byte[]> record) {
        segments().restore(batch, record.key(), record.value());
    }

    @Override
    final void restored() {
        segments().deleteExpired();
    }
}
