package io.colom.kafka;

import io.colom.WriteBatch;
import org.jspecify.annotations.Nullable;

/** A second form of a store's entries, which changes in the same atomic batch as they do. */
interface Mirror {
    /** Adds what goes with a put, or with a deletion if the value is null. */
    void add(WriteBatch batch, byte[] key, byte @Nullable [] value);
}
