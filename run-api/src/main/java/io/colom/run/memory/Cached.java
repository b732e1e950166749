package io.colom.run.memory;

import org.jspecify.annotations.Nullable;

/**
 * A cache entry, such as what a format keeps of a block. It carries the cache's own links, so that a hit follows one
 * pointer fewer.
 */
public abstract class Cached {
    final int sizeBytes;
    boolean usedLately;
    Cache.@Nullable Slots owner;
    int slot;
    Cached older = this;
    Cached newer = this;

    protected Cached(int sizeBytes) {
        this.sizeBytes = sizeBytes;
    }
}
