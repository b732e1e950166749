package io.colom.kafka;

import io.colom.Cursor;
import io.colom.KeyRange;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a search finds, segment by segment. One cursor seeks from each to the next, and so skips the empty ones. */
final class SegmentScan implements Scan {
    private final TimedKeys keys;
    private final Search search;
    private final boolean forward;
    private final long finalSegment;
    private final Cursor cursor;
    private long segment;

    /** Where the current segment's share of the search ends, in the scan's direction. */
    private byte[] farBound;

    /** The search must not be empty. */
    SegmentScan(Storage storage, TimedKeys keys, Search search, boolean forward) {
        this.keys = keys;
        this.search = search;
        this.forward = forward;
        long first = keys.segmentOf(search.fromTime());
        long last = keys.segmentOf(search.toTime());
        byte[] start = keys.lowerBound(first, search);
        byte[] end = keys.upperBound(last, search);
        segment = forward ? first : last;
        finalSegment = forward ? last : first;
        farBound = first != last ? bound(segment, forward) : forward ? end : start;
        cursor = storage.cursor(KeyRange.of(start, end));
    }

    @Override
    public byte @Nullable [] nextKey() {
        for (boolean found = step(); found; ) {
            byte[] stored = cursor.key();
            if (TimedKeys.segment(stored) != segment) {
                found = enter(TimedKeys.segment(stored));
            } else if (isPastFarBound(stored)) {
                found = segment != finalSegment && enter(forward ? segment + 1 : segment - 1);
            } else if (search.finds(keys, stored)) {
                return stored;
            } else {
                found = step();
            }
        }
        return null;
    }

    private boolean step() {
        return forward ? cursor.next() : cursor.previous();
    }

    private boolean enter(long next) {
        segment = next;
        farBound = bound(next, forward);
        byte[] nearBound = bound(next, !forward);
        return forward ? cursor.seek(nearBound) : cursor.seekFloor(nearBound);
    }

    private byte[] bound(long of, boolean upper) {
        return upper ? keys.upperBound(of, search) : keys.lowerBound(of, search);
    }

    private boolean isPastFarBound(byte[] stored) {
        int order = Arrays.compareUnsigned(stored, farBound);
        return forward ? order > 0 : order < 0;
    }

    @Override
    public byte[] value() {
        return cursor.value();
    }

    @Override
    public void close() {
        cursor.close();
    }
}
