package io.colom.memtable;

import io.colom.codecs.bytes.Words;
import io.colom.records.Keys;
import io.colom.run.DeletedRanges;
import io.colom.run.Fragment;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The range deletions of one keyspace in a memtable, off the heap: an interval skip list over their bounds.
 *
 * <p>A link spans the keys from its node up to the next node of its level. A deletion marks the few highest links that
 * tile its range, and a search for a key takes the newest mark on the links that span it, one at each level. A link
 * keeps its earlier marks in a {@link History}. So adding and searching take logarithmic time, however the ranges nest
 * and however old the reader's snapshot is.
 *
 * <p>One thread at a time adds; any number read, without locks. That is safe because:
 *
 * <ol>
 *   <li>Nodes are never removed, and a node is complete before the release store that links it in.
 *   <li>A new node's link copies the marks of the link that it splits, so a reader finds the same on either.
 *   <li>A mark joins the history before the release store that replaces it, which pairs with the acquire load in {@link
 *       #markAt}.
 * </ol>
 *
 * <pre>
 * node  ... link[1], link[0] | key length (4) | height (4) | key, padded to eight bytes
 *                            ^ the node's address
 * link  next node (4) | earlier marks (4) | newest mark (8) | newest mark on any lower link within it (8)
 * </pre>
 */
public final class RangeDeletions implements DeletedRanges {
    private static final int LEVELS = 12;

    private static final int KEY_LENGTH = 0;
    private static final int HEIGHT = 4;
    private static final int KEY = 8;

    private static final int NEXT = 0;
    private static final int EARLIER_MARKS = 4;
    private static final int MARK = 8;
    private static final int NEWEST_WITHIN = 16;
    private static final int LINK_BYTES = 24;

    /** The address that stands for a node of {@link Keys#END}, which is never stored. */
    private static final int END = 0;

    private static final VarHandle INT = ValueLayout.JAVA_INT.varHandle();
    private static final VarHandle LONG = ValueLayout.JAVA_LONG.varHandle();

    private final Slabs slabs;
    private final Slabs.Allocator nodes;
    private final History history;

    /** The node of {@link Keys#START}. */
    private final int head;

    /** The writer's search path: at each level, the last node that is not after the bound being added. */
    private final int[] path = new int[LEVELS];

    private volatile Fragment latest = Fragment.NONE;
    private volatile Fragment span = Fragment.NONE;
    private volatile int count;

    /** Range deletions outside any memtable, whose memory the garbage collector frees. */
    public static RangeDeletions unmanaged() {
        Slabs slabs = new Slabs(Arena.ofAuto());
        return new RangeDeletions(slabs, slabs.new Allocator(1), new History(slabs));
    }

    /**
     * Makes an empty list. Other users of the allocator {@code nodes} must take multiples of eight bytes, to keep the
     * marks aligned.
     */
    RangeDeletions(Slabs slabs, Slabs.Allocator nodes, History history) {
        this.slabs = slabs;
        this.nodes = nodes;
        this.history = history;
        head = newNode(Keys.START, LEVELS);
    }

    /**
     * Adds a deletion that is newer than all before it.
     *
     * @param batchStart the first sequence number of its batch. No reader stands within a batch, so a mark of the same
     *     batch is replaced without a trace, and a batch takes memory in proportion to its size
     */
    public void add(Fragment deletion, long batchStart) {
        int end = Keys.isEnd(deletion.end) ? END : split(deletion.end, deletion.sequence);
        for (int node = split(deletion.start, deletion.sequence); node != end; ) {
            int level = intAt(node, HEIGHT) - 1;
            while (level > 0 && next(node, level) != end && compare(next(node, level), deletion.end) > 0) {
                level--;
            }
            mark(node, level, deletion.sequence, batchStart);
            node = next(node, level);
        }
        Fragment before = count == 0 ? deletion : span;
        span = new Fragment(
                Keys.min(before.start, deletion.start), Keys.max(before.end, deletion.end), deletion.sequence);
        latest = deletion;
        int grown = count + 1;
        count = grown;
    }

    /** Gives a bound its node, and notes on the links that pass over it that a mark is about to lie within them. */
    private int split(byte[] bound, long sequence) {
        int node = head;
        for (int level = LEVELS - 1; level >= 0; level--) {
            node = floor(node, level, bound);
            path[level] = node;
        }
        if (compare(node, bound) < 0) {
            node = insert(bound);
        }
        for (int level = intAt(node, HEIGHT); level < LEVELS; level++) {
            setLong(path[level], link(level) + NEWEST_WITHIN, sequence);
        }
        return node;
    }

    private int insert(byte[] bound) {
        int zeros = Integer.numberOfTrailingZeros(ThreadLocalRandom.current().nextInt());
        int height = Math.min(LEVELS, 1 + zeros / 2);
        int node = newNode(bound, height);
        for (int level = 0; level < height; level++) {
            MemorySegment.copy(
                    slabs.slab(path[level]),
                    Slabs.offset(path[level]) + link(level),
                    slabs.slab(node),
                    Slabs.offset(node) + link(level),
                    LINK_BYTES);
        }
        for (int level = 0; level < height; level++) {
            setInt(path[level], link(level) + NEXT, node);
        }
        return node;
    }

    private int newNode(byte[] key, int height) {
        int keyBytes = Math.ceilDiv(key.length, Long.BYTES) * Long.BYTES;
        int node = nodes.allocate(height * LINK_BYTES + KEY + keyBytes) + height * LINK_BYTES / Integer.BYTES;
        setInt(node, KEY_LENGTH, key.length);
        setInt(node, HEIGHT, height);
        for (int at = 0; at < keyBytes; at += Long.BYTES) {
            slabs.slab(node).set(ValueLayout.JAVA_LONG, Slabs.offset(node) + KEY + at, Words.head(key, at, key.length));
        }
        return node;
    }

    private void mark(int node, int level, long sequence, long batchStart) {
        long replaced = longAt(node, link(level) + MARK);
        if (replaced != Fragment.NOT_DELETED && replaced < batchStart) {
            int earlier = link(level) + EARLIER_MARKS;
            setInt(node, earlier, history.push(intAt(node, earlier), replaced, 0));
        }
        setLong(node, link(level) + MARK, sequence);
    }

    @Override
    public int count() {
        return count;
    }

    /** The least range that holds all of the range deletions. There must be at least one. */
    public Fragment span() {
        return span;
    }

    /** The newest deletion of {@code key} that a reader at {@code snapshot} sees, or zero. It allocates nothing. */
    public long newestAt(byte[] key, long snapshot) {
        long newest = Fragment.NOT_DELETED;
        int node = head;
        int after = END;
        for (int level = deletesNothing() ? -1 : LEVELS - 1; level >= 0; level--) {
            int next = next(node, level);
            for (; next != after && compare(next, key) <= 0; next = next(node, level)) {
                node = next;
            }
            after = next;
            newest = Math.max(newest, markAt(node, level, snapshot));
            if (newest >= longAt(node, link(level) + NEWEST_WITHIN)) {
                break;
            }
        }
        return newest;
    }

    @Override
    public Fragment fragmentAt(byte[] key, long snapshot) {
        Fragment last = latest;
        if (last.sequence <= snapshot && Keys.compare(last.start, key) <= 0 && Keys.compare(key, last.end) < 0) {
            return last;
        }
        long newest = Fragment.NOT_DELETED;
        int node = head;
        for (int level = LEVELS - 1; ; level--) {
            int next = next(node, level);
            for (; compare(next, key) <= 0; next = next(node, level)) {
                node = next;
            }
            newest = Math.max(newest, markAt(node, level, snapshot));
            // The lowest links have nothing within them, so the search ends there at the latest.
            if (newest >= longAt(node, link(level) + NEWEST_WITHIN)) {
                return new Fragment(key(node), key(next), newest);
            }
        }
    }

    private long markAt(int node, int level, long snapshot) {
        long newest = longAt(node, link(level) + MARK);
        return newest <= snapshot ? newest : history.newestUpTo(intAt(node, link(level) + EARLIER_MARKS), snapshot);
    }

    /** The last node of a level, from {@code start} on, that is not after a key. */
    private int floor(int start, int level, byte[] key) {
        int node = start;
        for (int next = next(node, level); compare(next, key) <= 0; next = next(node, level)) {
            node = next;
        }
        return node;
    }

    private int compare(int node, byte[] key) {
        if (node == END) {
            return 1;
        }
        MemorySegment slab = slabs.slab(node);
        long offset = Slabs.offset(node);
        int length = slab.get(ValueLayout.JAVA_INT, offset + KEY_LENGTH);
        for (int at = 0; at < Math.min(length, key.length); at += Long.BYTES) {
            long mine = slab.get(ValueLayout.JAVA_LONG, offset + KEY + at);
            long theirs = Words.head(key, at, key.length);
            if (mine != theirs) {
                return Long.compareUnsigned(mine, theirs);
            }
        }
        return length - key.length;
    }

    private byte[] key(int node) {
        if (node == END) {
            return Keys.END;
        }
        byte[] key = new byte[intAt(node, KEY_LENGTH)];
        long word = 0;
        for (int at = 0; at < key.length; at++) {
            word = Long.rotateLeft(at % Long.BYTES == 0 ? longAt(node, KEY + at) : word, Byte.SIZE);
            key[at] = (byte) word;
        }
        return key;
    }

    private int next(int node, int level) {
        return intAt(node, link(level) + NEXT);
    }

    private static int link(int level) {
        return -LINK_BYTES * (level + 1);
    }

    private int intAt(int node, int field) {
        return (int) INT.getAcquire(slabs.slab(node), Slabs.offset(node) + field);
    }

    private long longAt(int node, int field) {
        return (long) LONG.getAcquire(slabs.slab(node), Slabs.offset(node) + field);
    }

    private void setInt(int node, int field, int value) {
        INT.setRelease(slabs.slab(node), Slabs.offset(node) + field, value);
    }

    private void setLong(int node, int field, long value) {
        LONG.setRelease(slabs.slab(node), Slabs.offset(node) + field, value);
    }
}
