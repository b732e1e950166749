package io.colom.engine.base;

import org.jspecify.annotations.Nullable;

/**
 * A flush, a compaction or a stall that has ended, or an error in the background, as a store's listener is told of it.
 *
 * @param detail a compaction's action, a stall's cause, or an error's message
 * @param level where the output went, or -1
 */
public record Activity(
        Kind kind,
        @Nullable String keyspace,
        String detail,
        int level,
        long nanos,
        long inputBytes,
        long outputBytes,
        @Nullable Throwable error) {
    /** What happened. */
    public enum Kind {
        FLUSH,
        MERGE,
        STALL,
        ERROR
    }
}
