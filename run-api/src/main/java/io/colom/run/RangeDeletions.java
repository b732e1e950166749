package io.colom.run;

import io.colom.codecs.ByteScanner;
import io.colom.codecs.ByteSink;
import io.colom.codecs.MalformedDataException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Range deletions in memory. One thread adds to them while any number read.
 *
 * <p>The map holds each point at which the history changes. Points are only ever added, each with the history that it
 * had before, so a reader sees its own snapshot's deletions whatever the writer is in the middle of.
 *
 * <p>In a file they are a varint count of the deleted fragments and, for each in order, its two bounds, a varint count
 * of sequence numbers, and those as varints, oldest first.
 */
public final class RangeDeletions implements DeletedRanges {
    private static final int POINT_BYTES = 64;
    private static final int HISTORY_BYTES = 24;

    private final ConcurrentSkipListMap<byte[], History> points = new ConcurrentSkipListMap<>(Keys::compare);
    private long heapBytes;

    /** Adds a deletion that is newer than all that it overlaps. The bounds are kept, not copied. */
    public void add(byte[] start, byte[] end, long sequence) {
        split(end);
        split(start);
        for (Map.Entry<byte[], History> point : points.subMap(start, end).entrySet()) {
            points.put(point.getKey(), point.getValue().then(sequence));
            heapBytes += HISTORY_BYTES;
        }
    }

    /** Adds a whole history, under the same condition. */
    public void add(Fragment fragment) {
        for (long sequence : fragment.history.sequences()) {
            add(fragment.start, fragment.end, sequence);
        }
    }

    private void split(byte[] key) {
        Map.Entry<byte[], History> floor = points.floorEntry(key);
        if (points.putIfAbsent(key, floor == null ? History.NONE : floor.getValue()) == null) {
            heapBytes += POINT_BYTES + (Keys.isEnd(key) ? 0 : key.length);
        }
    }

    /** An estimate, for the thread that adds. */
    public long heapBytes() {
        return heapBytes;
    }

    @Override
    public boolean deletesNothing() {
        return points.isEmpty();
    }

    @Override
    public Fragment fragmentAt(byte[] key) {
        Map.Entry<byte[], History> floor = points.floorEntry(key);
        byte[] higher = points.higherKey(key);
        byte[] end = higher == null ? Keys.END : higher;
        return floor == null
                ? new Fragment(Keys.START, end, History.NONE)
                : new Fragment(floor.getKey(), end, floor.getValue());
    }

    /** The newest deletion of {@code key} that a reader at {@code snapshot} sees, or zero. */
    public long newestAt(byte[] key, long snapshot) {
        Map.Entry<byte[], History> floor = points.floorEntry(key);
        return floor == null ? 0 : floor.getValue().newestAt(snapshot);
    }

    /** The fragments that something deletes, in order. */
    public List<Fragment> fragments() {
        List<Fragment> fragments = new ArrayList<>();
        Map.Entry<byte[], History> previous = null;
        for (Map.Entry<byte[], History> point : points.entrySet()) {
            if (previous != null && previous.getValue() != History.NONE) {
                fragments.add(new Fragment(previous.getKey(), point.getKey(), previous.getValue()));
            }
            previous = point;
        }
        return fragments;
    }

    static void encode(List<Fragment> fragments, ByteSink out) {
        out.putVarint(fragments.size());
        for (Fragment fragment : fragments) {
            Keys.putBound(fragment.start, out);
            Keys.putBound(fragment.end, out);
            long[] sequences = fragment.history.sequences();
            out.putVarint(sequences.length);
            for (long sequence : sequences) {
                out.putVarint(sequence);
            }
        }
    }

    /** Reads them back; a {@code runSequence} other than zero stands in for every sequence number. */
    static RangeDeletions decode(ByteScanner in, long runSequence) {
        RangeDeletions deletions = new RangeDeletions();
        for (int fragments = in.getCount(in.remaining()); fragments > 0; fragments--) {
            byte[] start = Keys.getBound(in);
            byte[] end = Keys.getBound(in);
            if (Keys.compare(start, end) >= 0) {
                throw new MalformedDataException("a deleted range does not end after its start");
            }
            for (int sequences = in.getCount(in.remaining()); sequences > 0; sequences--) {
                long sequence = in.getVarint();
                deletions.add(start, end, runSequence == 0 ? sequence : runSequence);
            }
        }
        return deletions;
    }
}
