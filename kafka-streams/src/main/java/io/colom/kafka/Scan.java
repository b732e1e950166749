package io.colom.kafka;

import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** One pass over some of a store's entries. For one thread at a time. */
interface Scan {
    Scan EMPTY = new Scan() {
        @Override
        public byte @Nullable [] nextKey() {
            return null;
        }

        @Override
        public byte[] value() {
            throw new NoSuchElementException();
        }

        @Override
        public void close() {}
    };

    /** Moves to the next entry and gives its stored key, or null at the end. */
    byte @Nullable [] nextKey();

    /** The value that goes with that key. */
    byte[] value();

    void close();
}
