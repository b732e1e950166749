package io.colom.kafka;

import java.time.Duration;
import org.apache.kafka.streams.DslStoreFormat;

/** All that a window store is made from. */
record WindowSpec(
        String name,
        DslStoreFormat format,
        long retentionMillis,
        long windowMillis,
        boolean retainsDuplicates,
        Emitter emitter) {

    /** Whether the DSL will ask the store for the windows that have just closed, and how it can then find them. */
    enum Emitter {
        NONE,
        /**
         * Kafka's cache may lie above these, and gives its own entries segment by segment. So each start is a segment,
         * and windows are emitted by start and then by key, as Kafka's own stores emit them.
         */
        TIME_WINDOWS,
        /** These start at any time, and are never cached, so they get an index. */
        SLIDING_WINDOWS
    }

    static WindowSpec of(
            String name,
            DslStoreFormat format,
            Duration retention,
            Duration size,
            boolean duplicates,
            Emitter emitter) {
        long retentionMillis = Arguments.millis(retention, "retention");
        long windowMillis = Arguments.millis(size, "window size");
        if (windowMillis > retentionMillis) {
            throw new IllegalArgumentException(
                    "the retention of store " + name + ", " + retention + ", is shorter than its windows of " + size);
        }
        return new WindowSpec(Arguments.name(name), format, retentionMillis, windowMillis, duplicates, emitter);
    }

    /** What the store holds, as its layout says it. */
    String contents() {
        return format + " windows";
    }

    long segmentMillis() {
        return emitter == Emitter.TIME_WINDOWS ? 1 : TimedKeys.usualSegmentMillis(retentionMillis);
    }

    /** A window that is just as old as the retention is the one that closes, so it must still be seen. */
    long visibleMillis() {
        return emitter == Emitter.NONE || retentionMillis == Long.MAX_VALUE ? retentionMillis : retentionMillis + 1;
    }

    boolean indexed() {
        return emitter == Emitter.SLIDING_WINDOWS;
    }
}
