package io.colom.run;

import io.colom.records.Layout;
import org.jspecify.annotations.Nullable;

/**
 * How to write a run file.
 *
 * @param maxBlockBytes the most that a block of several entries may hold before encoding; a format may keep far below
 */
public record WriteOptions(FilterKind filter, boolean compress, int maxBlockBytes, Owner owner) {
    /** For opaque keys and values. */
    public WriteOptions(FilterKind filter, boolean compress, int maxBlockBytes) {
        this(filter, compress, maxBlockBytes, Owner.NONE);
    }

    public WriteOptions withOwner(Owner newOwner) {
        return new WriteOptions(filter, compress, maxBlockBytes, newOwner);
    }

    public @Nullable Layout layout() {
        return owner.layout();
    }
}
