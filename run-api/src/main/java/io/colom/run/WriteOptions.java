package io.colom.run;

import io.colom.codecs.choose.ColumnWriter;
import io.colom.records.Layout;
import org.jspecify.annotations.Nullable;

/**
 * How to write a run file.
 *
 * @param maxBlockBytes the most that a block of several entries may hold before encoding; a format may keep far below
 * @param prefixBytes if not zero, the filter also holds each key's prefix of this length
 */
public record WriteOptions(
        FilterKind filter,
        boolean compress,
        int maxBlockBytes,
        Owner owner,
        Aging aging,
        int prefixBytes,
        Origin origin) {
    /** Options for opaque keys and values that belong to no keyspace. */
    public WriteOptions(FilterKind filter, boolean compress, int maxBlockBytes) {
        this(filter, compress, maxBlockBytes, Owner.NONE, Aging.BY_EXPIRY, 0, Origin.UNKNOWN);
    }

    public WriteOptions forKeyspace(Owner newOwner, Aging newAging, int newPrefixBytes) {
        return new WriteOptions(filter, compress, maxBlockBytes, newOwner, newAging, newPrefixBytes, origin);
    }

    public WriteOptions withoutFilter() {
        return new WriteOptions(FilterKind.NONE, compress, maxBlockBytes, owner, aging, 0, origin);
    }

    public WriteOptions from(Origin newOrigin) {
        return new WriteOptions(filter, compress, maxBlockBytes, owner, aging, prefixBytes, newOrigin);
    }

    public ColumnWriter.Effort effort() {
        return compress ? ColumnWriter.Effort.COMPRESS : ColumnWriter.Effort.ENCODE;
    }

    public @Nullable Layout layout() {
        return owner.layout();
    }
}
