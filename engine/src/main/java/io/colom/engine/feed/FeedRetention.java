package io.colom.engine.feed;

import io.colom.engine.base.Alarm;
import io.colom.engine.manifest.FeedState;
import io.colom.engine.manifest.FeedState.CatalogChange;
import io.colom.engine.manifest.FeedState.Segment;
import io.colom.run.Aging;
import io.colom.run.fs.Volume;
import java.util.ArrayDeque;
import java.util.Deque;

/** Decides which commits the change feed lets go of, by their age and by its limit on size. */
final class FeedRetention {
    /** The divisor for a feed with no limit of its own: it may take this fraction of its size plus the free space. */
    private static final int DISK_SHARE = 4;

    /**
     * The least size at which a segment is counted. A change of the catalog counts as much, for the heap that it takes.
     */
    private static final int LEAST_BYTES = 4096;

    private FeedRetention() {}

    /** A state without what is past its retention or over its limit. The newest segment is never over the limit. */
    static FeedState trimmed(FeedState state, long nowMillis, Volume volume) {
        long cutoff = nowMillis - state.retentionMillis();
        long limit = state.maxBytes() > 0
                ? state.maxBytes()
                : volume.usableBytes() / DISK_SHARE + state.sizeBytes() / DISK_SHARE;
        long excess = (long) LEAST_BYTES * state.catalogChanges().size() - limit;
        for (Segment segment : state.segments()) {
            excess += Math.max(LEAST_BYTES, segment.sizeBytes());
        }
        long start = state.start();
        Deque<Segment> segments = new ArrayDeque<>(state.segments());
        Deque<CatalogChange> changes = new ArrayDeque<>(state.catalogChanges());
        while (true) {
            CatalogChange change = changes.peekFirst();
            Segment segment = segments.peekFirst();
            if (change != null && change.sequence() <= start + 1) {
                boolean crowdsAlone = changes.size() > Math.max(1, limit / LEAST_BYTES);
                boolean givesWay = change.millis() <= cutoff || crowdsAlone || (excess > 0 && segments.size() > 1);
                if (change.sequence() > start && !givesWay) {
                    break;
                }
                start = Math.max(start, changes.removeFirst().sequence());
                excess -= LEAST_BYTES;
            } else if (segment != null && (segment.millis() <= cutoff || (excess > 0 && segments.size() > 1))) {
                start = Math.max(start, segments.removeFirst().last());
                excess -= Math.max(LEAST_BYTES, segment.sizeBytes());
            } else {
                break;
            }
        }
        return state.startingAfter(start);
    }

    /** When the oldest commit of a state will be past its retention, or {@link Alarm#OFF}. */
    static long nextAgingMillis(FeedState state) {
        long oldest = Aging.FOREVER;
        if (!state.segments().isEmpty()) {
            oldest = state.segments().getFirst().millis();
        }
        if (!state.catalogChanges().isEmpty()
                && state.catalogChanges().getFirst().sequence() == state.start() + 1) {
            oldest = Math.min(oldest, state.catalogChanges().getFirst().millis());
        }
        return oldest > Aging.FOREVER - state.retentionMillis() ? Alarm.OFF : oldest + state.retentionMillis();
    }
}
