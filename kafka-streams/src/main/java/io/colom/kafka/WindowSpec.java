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

    /** How many times shorter than Kafka's own segments a span may be. */
    private static final int MAX_SHORTENING = 4;

    /** Whether the DSL will ask the store for the windows that have just closed, and how it can then find them. */
    enum Emitter {
        NONE,
        /** Kafka's cache may lie above these, and needs the usual order. Short segments keep the search short. */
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

    long segmentMillis() {
        long usual = TimedKeys.usualSegmentMillis(retentionMillis);
        return emitter == Emitter.TIME_WINDOWS ? Math.max(windowMillis, TimedKeys.SHORTEST_SEGMENT_MILLIS) : usual;
    }

    /**
     * How many segments make a <em>span</em>, which is what Kafka is told a segment is. Its cache visits every span of
     * a search, from 1970 on if so asked, so spans are about as long as the segments of its own stores. But only
     * windows of different spans are emitted in the order of time, so a segment that is nearly as long stays a span by
     * itself.
     */
    long segmentsPerSpan() {
        long count = TimedKeys.usualSegmentMillis(retentionMillis) / segmentMillis();
        return count <= MAX_SHORTENING ? 1 : count;
    }

    /** A window that is just as old as the retention is the one that closes, so it must still be seen. */
    long visibleMillis() {
        return emitter == Emitter.NONE || retentionMillis == Long.MAX_VALUE ? retentionMillis : retentionMillis + 1;
    }

    boolean indexed() {
        return emitter == Emitter.SLIDING_WINDOWS;
    }
}
