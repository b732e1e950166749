package io.colom.kafka;

import io.colom.ColomException;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.WindowStoreIterator;
import org.apache.kafka.streams.state.internals.ManagedKeyValueIterator;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Scan} as Kafka's iterator, of the kind that its adapters between formats expect. For one thread at a time.
 */
class StoreIterator<K> implements ManagedKeyValueIterator<K, byte[]> {
    private final Storage storage;
    private final Scan scan;
    private final Function<byte[], K> decoder;
    private @Nullable KeyValue<K, byte[]> upcoming;
    private Runnable onClose = () -> {};
    private boolean ended;
    private boolean closed;

    StoreIterator(Storage storage, Scan scan, Function<byte[], K> decoder) {
        this.storage = storage;
        this.scan = scan;
        this.decoder = decoder;
    }

    /** The windows of one key, by their start. */
    static final class OfWindows extends StoreIterator<Long> implements WindowStoreIterator<byte[]> {
        OfWindows(Storage storage, Scan scan, Function<byte[], Long> decoder) {
            super(storage, scan, decoder);
        }
    }

    @Override
    public final boolean hasNext() {
        if (closed) {
            throw new InvalidStateStoreException("An iterator of store " + storage.name + " is closed");
        }
        if (upcoming == null && !ended) {
            try {
                byte[] key = scan.nextKey();
                ended = key == null;
                upcoming = key == null ? null : KeyValue.pair(decoder.apply(key), scan.value());
            } catch (ColomException | IllegalStateException e) {
                throw storage.translate(e);
            }
        }
        return upcoming != null;
    }

    @Override
    public final KeyValue<K, byte[]> next() {
        KeyValue<K, byte[]> entry = peek();
        upcoming = null;
        return entry;
    }

    @Override
    public final K peekNextKey() {
        return peek().key;
    }

    private KeyValue<K, byte[]> peek() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return Objects.requireNonNull(upcoming);
    }

    @Override
    public final void onClose(Runnable callback) {
        onClose = callback;
    }

    @Override
    public final void close() {
        if (!closed) {
            closed = true;
            scan.close();
            onClose.run();
        }
    }
}
