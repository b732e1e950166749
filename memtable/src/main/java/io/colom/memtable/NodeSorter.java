package io.colom.memtable;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * A radix sort of nodes by their keys, which must be distinct. Each node is the low half of a long, whose high half
 * takes the next 32 bits in which keys differ. The longs are sorted, and those that tie are sorted again by the bits
 * after.
 */
final class NodeSorter {
    /** The position of the keyspace, which is before the first word of the key. */
    private static final int KEYSPACE = -Long.BYTES;

    /** The position that stands for the key's length, which alone tells keys apart that differ in their last zeros. */
    private static final int LENGTH = Integer.MAX_VALUE;

    private final SkipList list;
    private final long[] nodes;
    private final Deque<Tie> ties = new ArrayDeque<>();

    /** A group of nodes whose keys are equal before a position, and so have yet to be sorted. */
    private record Tie(int from, int to, int position) {}

    NodeSorter(SkipList list, long[] nodes) {
        this.list = list;
        this.nodes = nodes;
    }

    void sort() {
        noteTie(0, nodes.length, KEYSPACE);
        while (!ties.isEmpty()) {
            Tie tie = ties.pop();
            split(tie.from, tie.to, tie.position);
        }
    }

    private void split(int from, int to, int position) {
        long first = word(from, position);
        long varying = 0;
        int longest = 0;
        for (int i = from; i < to; i++) {
            varying |= word(i, position) ^ first;
            longest = Math.max(longest, list.keyLength((int) nodes[i]));
        }
        if (varying == 0 && position == LENGTH) {
            throw new IllegalStateException("a key has two nodes");
        }
        int next = position == LENGTH || position + Long.BYTES >= longest ? LENGTH : position + Long.BYTES;
        if (varying == 0) {
            noteTie(from, to, next);
            return;
        }
        int bits = Long.bitCount(varying);
        for (int i = from; i < to; i++) {
            long digit = Long.compress(word(i, position), varying) << (Long.SIZE - bits) >>> Integer.SIZE;
            nodes[i] = ((digit << Integer.SIZE) ^ Long.MIN_VALUE) | Integer.toUnsignedLong((int) nodes[i]);
        }
        Arrays.sort(nodes, from, to);
        for (int start = from, i = from + 1; i <= to; i++) {
            if (i == to || (nodes[i] ^ nodes[start]) >>> Integer.SIZE != 0) {
                noteTie(start, i, bits > Integer.SIZE ? position : next);
                start = i;
            }
        }
    }

    private void noteTie(int from, int to, int position) {
        if (to - from > 1) {
            ties.push(new Tie(from, to, position));
        }
    }

    private long word(int index, int position) {
        int node = (int) nodes[index];
        return switch (position) {
            case KEYSPACE -> list.keyspace(node);
            case LENGTH -> list.keyLength(node);
            default -> list.keyWord(node, position);
        };
    }
}
