package io.colom.kafka;

import io.colom.Cursor;
import io.colom.KeyRange;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * What a search finds, in the order that Kafka's cache expects of a store whose {@linkplain WindowSpec#segmentsPerSpan
 * spans} have several segments: span by span, and within one by key. It merges a span's segments with one cursor, and
 * holds the next key of each that has one.
 */
final class SpanScan implements Scan {
    private final TimedKeys keys;
    private final long segmentsPerSpan;
    private final Search search;
    private final boolean forward;
    private final long firstSegment;
    private final long lastSegment;
    private final Cursor cursor;
    private final Queue<byte[]> heads;

    /** The next segment that has not been looked into. */
    private long unopened;

    /** The key that was given last. The cursor stands on it between calls. */
    private byte @Nullable [] current;

    /** The search must not be empty. */
    SpanScan(Storage storage, TimedKeys keys, long segmentsPerSpan, Search search, boolean forward) {
        this.keys = keys;
        this.segmentsPerSpan = segmentsPerSpan;
        this.search = search;
        this.forward = forward;
        firstSegment = keys.segmentOf(search.fromTime());
        lastSegment = keys.segmentOf(search.toTime());
        unopened = forward ? firstSegment : lastSegment;
        Comparator<byte[]> order = TimedKeys::compareWithoutSegment;
        heads = new PriorityQueue<>(forward ? order : order.reversed());
        cursor = storage.cursor(
                KeyRange.of(keys.lowerBound(firstSegment, search), keys.upperBound(lastSegment, search)));
    }

    @Override
    public byte @Nullable [] nextKey() {
        byte[] underCursor = current == null ? null : addHead(TimedKeys.segment(current), step());
        while (heads.isEmpty() && unopened >= firstSegment && unopened <= lastSegment) {
            openSpan();
        }
        current = heads.poll();
        if (current != null && !Arrays.equals(current, underCursor)) {
            cursor.seek(current);
        }
        return current;
    }

    /** Finds the first key of each segment of the next span, and skips the empty segments that follow. */
    private void openSpan() {
        long span = unopened / segmentsPerSpan;
        while (unopened >= firstSegment && unopened <= lastSegment && unopened / segmentsPerSpan == span) {
            boolean found = forward
                    ? cursor.seek(keys.lowerBound(unopened, search))
                    : cursor.seekFloor(keys.upperBound(unopened, search));
            long reached = found ? TimedKeys.segment(cursor.key()) : -1;
            if (reached == unopened) {
                addHead(unopened, true);
                unopened += forward ? 1 : -1;
            } else {
                unopened = reached;
            }
        }
    }

    /** Queues and gives the first key, from the cursor's place on, that the search finds in a segment. */
    private byte @Nullable [] addHead(long segment, boolean standsOnKey) {
        byte[] farBound = forward ? keys.upperBound(segment, search) : keys.lowerBound(segment, search);
        for (boolean found = standsOnKey; found; found = step()) {
            byte[] stored = cursor.key();
            int order = Arrays.compareUnsigned(stored, farBound);
            if (forward ? order > 0 : order < 0) {
                break;
            } else if (search.finds(keys, stored)) {
                heads.add(stored);
                return stored;
            }
        }
        return null;
    }

    private boolean step() {
        return forward ? cursor.next() : cursor.previous();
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
