package io.colom.memtable;

import io.colom.codecs.bytes.Words;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntConsumer;

/**
 * The keys of a memtable, ordered by keyspace and key, with one node for each however often it is written.
 *
 * <p>One thread at a time makes nodes, and one links them in; any number read, without locks. That is safe because:
 *
 * <ol>
 *   <li>Nodes are never removed or moved, and their keys never change.
 *   <li>A node is complete before the release store in {@link #store} links it in, which pairs with the acquire load in
 *       {@link #load}. A version is published in its node the same way.
 *   <li>{@link UnlinkedNodes} has a node linked in before any cursor that may see its write begins. So a cursor that
 *       steps over a half-linked node would not have seen that write anyway.
 * </ol>
 *
 * <pre>
 * ... next[1], next[0] | newest version | previous | keyspace, height, key length | milestones | key
 *                      ^ the node's address
 * </pre>
 *
 * The key is in big-endian words, padded with zeros.
 */
final class SkipList implements NodeOrder {
    private static final int MAX_HEIGHT = 24;

    /**
     * The height from which nodes, one in sixteen, are allocated together, so that the top of the list stays in the
     * processor's cache.
     */
    private static final int TALL = 5;

    private static final int NEWEST = 0;
    private static final int PREVIOUS = 4;
    private static final int SPACE_AND_LENGTH = 8;
    private static final int MILESTONES = 16;
    private static final int KEY = 20;
    private static final int LENGTH_BITS = 24;
    private static final int LENGTH_MASK = (1 << LENGTH_BITS) - 1;
    private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED;
    private static final VarHandle LINK = ValueLayout.JAVA_INT.varHandle();

    private final Slabs slabs;
    private final Slabs.Allocator shortNodes;
    private final Slabs.Allocator tallNodes;
    private final int head;
    private volatile int height = 1;

    /** The last insertion point: at each level, the last node at or before the one inserted. */
    private final int[] splice = new int[MAX_HEIGHT];

    private byte[] linkedKey = {};

    SkipList(Slabs slabs) {
        this.slabs = slabs;
        shortNodes = slabs.new Allocator(4);
        tallNodes = slabs.new Allocator(32);
        head = allocate(MAX_HEIGHT, -1, new byte[0], 0, 0);
        Arrays.fill(splice, head);
    }

    /**
     * Makes a node, with its first version, for a key that has none. Until it is linked in, {@code previous} is its
     * previous.
     */
    int newNode(int keyspace, byte[] key, int from, int to, int version, int previous) {
        // Halving at each level, and not quartering, visits a fifth fewer nodes; and each visit is a cache miss.
        int zeros = Integer.numberOfTrailingZeros(ThreadLocalRandom.current().nextInt());
        int node = allocate(Math.min(MAX_HEIGHT, 1 + zeros), keyspace, key, from, to);
        store(node, NEWEST, version);
        store(node, PREVIOUS, previous);
        return node;
    }

    /** {@linkplain Slabs.Allocator#prepareSpare Prepares} memory for more nodes. */
    boolean prepareSpace() {
        return shortNodes.prepareSpare();
    }

    /** Grows the key buffer, so that linking a key of up to this length allocates nothing. */
    void prepareFor(int keyLength) {
        if (keyLength + Long.BYTES > linkedKey.length) {
            linkedKey = new byte[keyLength + 2 * Long.BYTES];
        }
    }

    void linkIn(int node) {
        int keyspace = keyspace(node);
        int length = keyLength(node);
        prepareFor(length);
        byte[] key = linkedKey;
        copyKey(node, length, key);

        // Keys that arrive in order go right after the last one, with no search.
        int last = splice[0];
        int successor = next(last, 0);
        if (compare(last, keyspace, key, 0, length) > 0
                || (successor != 0 && compare(successor, keyspace, key, 0, length) < 0)) {
            successor = next(descend(keyspace, key, length, true), 0);
        }
        int nodeHeight = (int) spaceAndLength(node) >>> LENGTH_BITS;

        store(node, PREVIOUS, splice[0]);
        for (int level = 0; level < nodeHeight; level++) {
            store(node, link(level), next(splice[level], level));
            store(splice[level], link(level), node);
            splice[level] = node;
        }
        if (successor != 0) {
            store(successor, PREVIOUS, node);
        }
        if (nodeHeight > height) {
            height = nodeHeight;
        }
    }

    /** The last node before a key. The head is before all, and belongs to no keyspace. */
    @Override
    public int before(int keyspace, byte[] key) {
        return descend(keyspace, key, key.length, false);
    }

    /** Gives about one in 2^level of a keyspace's nodes, in order. */
    void sample(int keyspace, int level, IntConsumer nodes) {
        int node = head;
        for (int above = height - 1; above >= level; above--) {
            for (int next = next(node, above); next != 0 && keyspace(next) < keyspace; next = next(node, above)) {
                node = next;
            }
        }
        for (node = next(node, level); node != 0 && keyspace(node) <= keyspace; node = next(node, level)) {
            if (keyspace(node) == keyspace) {
                nodes.accept(node);
            }
        }
    }

    /** The first node at or after a key, or zero. */
    @Override
    public int atOrAfter(int keyspace, byte[] key) {
        int node = next(before(keyspace, key));
        // The writer may just have put a lesser key in between.
        while (node != 0 && compare(node, keyspace, key, 0, key.length) < 0) {
            node = next(node);
        }
        return node;
    }

    @Override
    public int next(int node) {
        return next(node, 0);
    }

    @Override
    public int previous(int node) {
        return load(node, PREVIOUS);
    }

    int newestVersion(int node) {
        return load(node, NEWEST);
    }

    void setNewestVersion(int node, int version) {
        store(node, NEWEST, version);
    }

    /** The {@link History} of some of a key's versions. */
    int milestones(int node) {
        return load(node, MILESTONES);
    }

    void setMilestones(int node, int milestones) {
        store(node, MILESTONES, milestones);
    }

    int keyspace(int node) {
        return (int) (spaceAndLength(node) >> Integer.SIZE);
    }

    int keyLength(int node) {
        return (int) spaceAndLength(node) & LENGTH_MASK;
    }

    private long spaceAndLength(int node) {
        return slabs.slab(node).get(WORD, Slabs.offset(node) + SPACE_AND_LENGTH);
    }

    /** Eight bytes of a key from a multiple of eight on, as a big-endian word; zeros past its end. */
    long keyWord(int node, int at) {
        return at < keyLength(node) ? slabs.slab(node).get(WORD, Slabs.offset(node) + KEY + at) : 0;
    }

    /** Copies a node's key. It goes by whole words, so the target needs up to seven bytes to spare. */
    void copyKey(int node, int length, byte[] target) {
        MemorySegment slab = slabs.slab(node);
        long key = Slabs.offset(node) + KEY;
        for (int at = 0; at < length; at += Long.BYTES) {
            Words.putLong(target, at, Long.reverseBytes(slab.get(WORD, key + at)));
        }
    }

    /** Compares a node with {@code key[from, to)} in a keyspace. */
    int compare(int node, int keyspace, byte[] key, int from, int to) {
        MemorySegment slab = slabs.slab(node);
        long offset = Slabs.offset(node);
        long spaceAndLength = slab.get(WORD, offset + SPACE_AND_LENGTH);
        int nodeKeyspace = (int) (spaceAndLength >> Integer.SIZE);
        if (nodeKeyspace != keyspace) {
            return Integer.compare(nodeKeyspace, keyspace);
        }
        int length = (int) spaceAndLength & LENGTH_MASK;
        int common = Math.min(length, to - from);
        for (int at = 0; at < common; at += Long.BYTES) {
            long mine = slab.get(WORD, offset + KEY + at);
            long theirs = Words.head(key, from + at, to);
            if (mine != theirs) {
                return Long.compareUnsigned(mine, theirs);
            }
        }
        return length - (to - from);
    }

    private int descend(int keyspace, byte[] key, int length, boolean recordSplice) {
        int node = head;
        int notLess = 0;
        for (int level = height - 1; level >= 0; ) {
            int next = next(node, level);
            if (next != 0 && next != notLess && compare(next, keyspace, key, 0, length) < 0) {
                node = next;
            } else {
                notLess = next;
                if (recordSplice) {
                    splice[level] = node;
                }
                level--;
            }
        }
        return node;
    }

    private int allocate(int nodeHeight, int keyspace, byte[] key, int from, int to) {
        int keyBytes = Math.ceilDiv(to - from, Long.BYTES) * Long.BYTES;
        Slabs.Allocator allocator = nodeHeight < TALL ? shortNodes : tallNodes;
        int node = allocator.allocate(nodeHeight * Integer.BYTES + KEY + keyBytes) + nodeHeight;
        MemorySegment slab = slabs.slab(node);
        long offset = Slabs.offset(node);
        slab.set(
                WORD,
                offset + SPACE_AND_LENGTH,
                ((long) keyspace << Integer.SIZE) | ((long) nodeHeight << LENGTH_BITS) | (to - from));
        for (int at = 0; at < keyBytes; at += Long.BYTES) {
            slab.set(WORD, offset + KEY + at, Words.head(key, from + at, to));
        }
        return node;
    }

    private int next(int node, int level) {
        return load(node, link(level));
    }

    private static int link(int level) {
        return -Integer.BYTES * (level + 1);
    }

    private int load(int node, int field) {
        return (int) LINK.getAcquire(slabs.slab(node), Slabs.offset(node) + field);
    }

    private void store(int node, int field, int address) {
        LINK.setRelease(slabs.slab(node), Slabs.offset(node) + field, address);
    }
}
