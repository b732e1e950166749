package io.colom.flink;

import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Keyspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Function;
import org.apache.flink.api.common.typeutils.base.MapSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over a map state, giving some part of each entry. Flink never closes such an iterator, so it reads pages of
 * entries and keeps no cursor open between them. Pages start small, for callers who want only the first few.
 */
final class MapIterator<E, V, T> implements Iterator<T> {
    private static final int FIRST_PAGE_ENTRIES = 16;
    private static final int MAX_PAGE_ENTRIES = 1024;
    private static final int MAX_PAGE_BYTES = 256 << 10;

    private final Keyspace keyspace;
    private final int prefixBytes;
    private final MapSerializer<E, V> serializer;
    private final Function<Map.Entry<E, V>, T> part;
    private final Deque<StoredEntry> page = new ArrayDeque<>();
    private final DataInputDeserializer in = new DataInputDeserializer();

    /** The keys after the page, or null if there are none. */
    private @Nullable KeyRange rest;

    private int pageEntries = FIRST_PAGE_ENTRIES;
    private @Nullable StoredEntry current;

    MapIterator(Keyspace keyspace, byte[] prefix, MapSerializer<E, V> serializer, Function<Map.Entry<E, V>, T> part) {
        this.keyspace = keyspace;
        this.serializer = serializer;
        this.part = part;
        prefixBytes = prefix.length;
        rest = KeyRange.prefix(prefix);
    }

    @Override
    public boolean hasNext() {
        if (page.isEmpty() && rest != null) {
            readPage(rest);
        }
        return !page.isEmpty();
    }

    private void readPage(KeyRange range) {
        try (Cursor cursor = keyspace.cursor(range)) {
            long bytes = 0;
            while (cursor.next()) {
                if (page.size() == pageEntries || bytes >= MAX_PAGE_BYTES) {
                    rest = range.after(page.getLast().storedKey);
                    pageEntries = Math.min(4 * pageEntries, MAX_PAGE_ENTRIES);
                    return;
                }
                StoredEntry entry = new StoredEntry(cursor.key(), cursor.value());
                page.add(entry);
                bytes += entry.storedKey.length + entry.storedValue.length;
            }
            rest = null;
        }
    }

    @Override
    public T next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        current = page.remove();
        return part.apply(current);
    }

    @Override
    public void remove() {
        if (current == null || current.isRemoved) {
            throw new IllegalStateException("remove() must follow next()");
        }
        keyspace.delete(current.storedKey);
        current.isRemoved = true;
    }

    /** An entry whose key and value are deserialized when they are first asked for. */
    private final class StoredEntry implements Map.Entry<E, V> {
        private final byte[] storedKey;
        private byte[] storedValue;
        private @Nullable E key;
        private @Nullable V value;
        private boolean isRemoved;

        StoredEntry(byte[] storedKey, byte[] storedValue) {
            this.storedKey = storedKey;
            this.storedValue = storedValue;
        }

        @Override
        public E getKey() {
            try {
                if (key == null) {
                    in.setBuffer(storedKey, prefixBytes, storedKey.length - prefixBytes);
                    key = serializer.getKeySerializer().deserialize(in);
                }
                return key;
            } catch (IOException e) {
                throw new UncheckedIOException("cannot deserialize a key of a map state", e);
            }
        }

        @Override
        @SuppressWarnings("NullAway") // A map state may hold null, which Flink's signatures do not say.
        public V getValue() {
            try {
                if (value == null) {
                    in.setBuffer(storedValue);
                    value = ColomMapState.readValue(in, serializer.getValueSerializer());
                }
                return value;
            } catch (IOException e) {
                throw new UncheckedIOException("cannot deserialize a value of a map state", e);
            }
        }

        @Override
        public V setValue(V replacement) {
            if (isRemoved) {
                throw new IllegalStateException("the entry has been removed");
            }
            V old = getValue();
            DataOutputSerializer out = new DataOutputSerializer(storedValue.length);
            try {
                ColomMapState.writeValue(replacement, serializer.getValueSerializer(), out);
            } catch (IOException e) {
                throw new UncheckedIOException("cannot serialize a value of a map state", e);
            }
            storedValue = out.getCopyOfBuffer();
            value = replacement;
            keyspace.put(storedKey, storedValue);
            return old;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Map.Entry<?, ?> entry
                    && Objects.equals(getKey(), entry.getKey())
                    && Objects.equals(getValue(), entry.getValue());
        }

        @Override
        public int hashCode() {
            return Objects.hashCode(getKey()) ^ Objects.hashCode(getValue());
        }

        @Override
        public String toString() {
            return getKey() + "=" + getValue();
        }
    }
}
