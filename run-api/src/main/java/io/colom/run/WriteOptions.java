package io.colom.run;

import io.colom.records.Layout;
import org.jspecify.annotations.Nullable;

/**
 * How to write a run file.
 *
 * @param maxBlockBytes the most that a block of several entries may hold before encoding; a format may keep far below
 * @param layout if the entries are a table's, a layout no older than any of their rows
 */
public record WriteOptions(
        FilterKind filter,
        boolean compress,
        int maxBlockBytes,
        @Nullable Layout layout) {
    /** For opaque keys and values. */
    public WriteOptions(FilterKind filter, boolean compress, int maxBlockBytes) {
        this(filter, compress, maxBlockBytes, null);
    }

    public WriteOptions withLayout(@Nullable Layout newLayout) {
        return new WriteOptions(filter, compress, maxBlockBytes, newLayout);
    }
}
