package io.colom.run;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Bytes;
import io.colom.records.Keys;
import io.colom.run.memory.MemoryBudget;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A run file's range deletions, searched where they lie in its mapping. Immutable and thread-safe.
 *
 * <p>Opening the file cuts the deletions into groups, and keeps on the heap only where each group begins and which
 * deletions of earlier groups reach into it. A search finds its group by bisection and reads through it. The more
 * deletions reach into a group, the longer it is made, so the index never takes more than about a byte for each
 * deletion.
 */
public final class FileDeletions implements DeletedRanges {
    private static final int GROUP_DELETIONS = 16;
    private static final int DELETIONS_PER_CARRIED = 4;

    /** Groups are this many times longer once the budget is nearly spent, which trades speed for memory. */
    private static final int FRUGAL_FACTOR = 64;

    private final Bytes bytes;
    private final long firstOffset;
    private final long endOffset;
    private final long runSequence;
    private final long greatestSequence;
    private final int count;

    /** Where each group begins, counted from {@link #firstOffset}. */
    private final int[] groups;

    /** Where the deletions lie that reach into group g: {@code carried[carriedFrom[g], carriedFrom[g + 1])}. */
    private final int[] carried;

    private final int[] carriedFrom;

    private record Reaching(Fragment deletion, int offset) {}

    /**
     * Reads, checks and indexes a file's range deletions. A {@code runSequence} other than zero stands in for every
     * sequence number.
     */
    FileDeletions(MappedPages pages, long offset, long length, long runSequence, MemoryBudget budget) {
        this.runSequence = runSequence;
        bytes = pages.view(offset, length);
        DeletionScanner in = new DeletionScanner(pages, offset, length, runSequence);
        count = in.count;
        firstOffset = in.offset();

        int factor = budget.reservedBytes() > budget.limitBytes() / 8 * 7 ? FRUGAL_FACTOR : 1;
        IntStream.Builder groupOffsets = IntStream.builder();
        IntStream.Builder carriedOffsets = IntStream.builder();
        IntStream.Builder carriedCounts = IntStream.builder();
        PriorityQueue<Reaching> reaching =
                new PriorityQueue<>(Comparator.comparing(each -> each.deletion.end, Keys::compare));
        int carriedCount = 0;
        long members = Long.MAX_VALUE;
        long greatest = 0;
        int at = 0;
        for (Fragment deletion = in.next(); deletion != null; deletion = in.next()) {
            while (!reaching.isEmpty() && Keys.compare(reaching.element().deletion.end, deletion.start) <= 0) {
                reaching.remove();
            }
            if (members >= factor * (GROUP_DELETIONS + (long) DELETIONS_PER_CARRIED * reaching.size())) {
                groupOffsets.add(at);
                carriedCounts.add(carriedCount);
                reaching.forEach(each -> carriedOffsets.add(each.offset));
                carriedCount += reaching.size();
                members = 0;
            }
            members++;
            reaching.add(new Reaching(deletion, at));
            greatest = Math.max(greatest, deletion.sequence);
            at = Math.toIntExact(in.offset() - firstOffset);
        }
        endOffset = in.offset();
        greatestSequence = greatest;
        groups = groupOffsets.build().toArray();
        carried = carriedOffsets.build().toArray();
        carriedFrom = carriedCounts.add(carriedCount).build().toArray();
    }

    long heapBytes() {
        return (2L * groups.length + carried.length) * Integer.BYTES;
    }

    @Override
    public int count() {
        return count;
    }

    /**
     * The sequence number of the newest range deletion over {@code key} that a reader at {@code snapshot} sees, or
     * zero. Allocates nothing.
     */
    public long newestAt(byte[] key, long snapshot) {
        int group = groupOf(key);
        if (group < 0) {
            return Fragment.NOT_DELETED;
        }
        long newest = Fragment.NOT_DELETED;
        for (int i = carriedFrom[group]; i < carriedFrom[group + 1]; i++) {
            newest = Math.max(newest, sequenceIfItHides(firstOffset + carried[i], key, snapshot));
        }
        for (long at = firstOffset + groups[group]; at < endOffset && compare(at, key) <= 0; at = after(at)) {
            newest = Math.max(newest, sequenceIfItHides(at, key, snapshot));
        }
        return newest;
    }

    /** The sequence number of a deletion that starts no later than the key, if it covers it and is visible. */
    private long sequenceIfItHides(long deletion, byte[] key, long snapshot) {
        long end = afterBound(deletion);
        long sequence = compare(end, key) > 0 ? sequence(afterBound(end)) : Fragment.NOT_DELETED;
        return sequence <= snapshot ? sequence : Fragment.NOT_DELETED;
    }

    @Override
    public Fragment fragmentAt(byte[] key, long snapshot) {
        int group = groupOf(key);
        if (group < 0) {
            return new Fragment(Keys.START, count == 0 ? Keys.END : bound(firstOffset), Fragment.NOT_DELETED);
        }
        long at = firstOffset + groups[group];
        Search search = new Search(key, snapshot, bound(at));
        for (int i = carriedFrom[group]; i < carriedFrom[group + 1]; i++) {
            search.consider(firstOffset + carried[i]);
        }
        for (; at < endOffset && compare(at, key) <= 0; at = after(at)) {
            search.consider(at);
        }
        Fragment newest = search.newest;
        // Nothing in the file overrides its newest deletion, so that one is returned uncut.
        return newest.sequence == greatestSequence
                ? newest
                : newest.within(search.from, at < endOffset ? bound(at) : Keys.END);
    }

    /** Finds the newest visible deletion of a key among those that start no later. */
    private final class Search {
        private final byte[] key;
        private final long snapshot;
        private Fragment newest = Fragment.UNTOUCHED;

        /** A bound such that no visible deletion newer than {@link #newest} ends between it and the key. */
        private byte[] from;

        Search(byte[] key, long snapshot, byte[] from) {
            this.key = key;
            this.snapshot = snapshot;
            this.from = from;
        }

        void consider(long deletion) {
            long end = afterBound(deletion);
            long sequence = sequence(afterBound(end));
            if (sequence > snapshot || sequence <= newest.sequence) {
                return;
            }
            if (compare(end, key) > 0) {
                newest = read(deletion);
            } else {
                from = Keys.max(from, bound(end));
            }
        }
    }

    /** Every deletion, in the order of their starts. */
    public Stream<Fragment> stream() {
        return offsets().mapToObj(this::read);
    }

    /** All of the deletions if they are few, and otherwise between {@code size} and twice as many, evenly spread. */
    public List<Fragment> sample(int size) {
        long[] offsets = groups.length < size
                ? offsets().toArray()
                : IntStream.of(groups).mapToLong(group -> firstOffset + group).toArray();
        int stride = Math.max(1, offsets.length / size);
        return IntStream.iterate(0, i -> i < offsets.length, i -> i + stride)
                .mapToObj(i -> read(offsets[i]))
                .toList();
    }

    private LongStream offsets() {
        return LongStream.iterate(firstOffset, at -> at < endOffset, this::after);
    }

    /** The last group that starts no later than a key, or -1. */
    private int groupOf(byte[] key) {
        int low = 0;
        int high = groups.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (compare(firstOffset + groups[middle], key) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low - 1;
    }

    private Fragment read(long deletion) {
        long end = afterBound(deletion);
        return new Fragment(bound(deletion), bound(end), sequence(afterBound(end)));
    }

    private long after(long deletion) {
        return afterVarint(afterBound(afterBound(deletion)));
    }

    private long sequence(long at) {
        return runSequence == 0 ? varint(at) : runSequence;
    }

    private byte[] bound(long at) {
        return Keys.getBound(new ByteScanner(bytes, at, endOffset - at));
    }

    /** Compares a bound, in the form of {@link Keys#putBound}, with a key. */
    private int compare(long bound, byte[] key) {
        int length = (int) varint(bound) - 1;
        return length < 0 ? 1 : bytes.compare(afterVarint(bound), length, key, 0, key.length);
    }

    private long afterBound(long bound) {
        return afterVarint(bound) + Math.max(0, varint(bound) - 1);
    }

    private long varint(long at) {
        long value = 0;
        for (int i = 0; ; i++) {
            int next = bytes.getUnsignedByte(at + i);
            value |= (next & 0x7FL) << (7 * i);
            if (next < 0x80) {
                return value;
            }
        }
    }

    private long afterVarint(long at) {
        long last = at;
        while (bytes.getUnsignedByte(last) >= 0x80) {
            last++;
        }
        return last + 1;
    }
}
