package io.colom.memtable;

import io.colom.records.Keys;
import java.util.function.IntConsumer;

/**
 * Nodes in a sorted array, such as those of a sealed memtable. Unlike the list it knows what comes long before it gets
 * there, so it fetches many entries from memory at once. For one cursor.
 */
final class SortedNodes implements NodeOrder {
    private static final int BATCH = 16;

    private final SkipList list;
    private final Slabs slabs;
    private final NodeArray nodes;
    private int position;

    /** The result of the prefetching reads, which is kept only so that the JIT does not remove them. */
    @SuppressWarnings("unused")
    private int fetched;

    SortedNodes(SkipList list, Slabs slabs, NodeArray nodes) {
        this.list = list;
        this.slabs = slabs;
        this.nodes = nodes;
    }

    @Override
    public int atOrAfter(int keyspace, byte[] key) {
        return moveTo(lowerBound(keyspace, key));
    }

    @Override
    public int before(int keyspace, byte[] key) {
        return moveTo(lowerBound(keyspace, key) - 1);
    }

    @Override
    public int next(int node) {
        if (position % BATCH == 0) {
            fetchAhead();
        }
        return moveTo(position + 1);
    }

    @Override
    public int previous(int node) {
        return moveTo(position - 1);
    }

    /** Gives one in 2^{@code log2Spacing} of a keyspace's nodes, in order. */
    void sample(int keyspace, int log2Spacing, IntConsumer sampled) {
        int spacing = 1 << log2Spacing;
        int end = lowerBound(keyspace + 1, Keys.START);
        for (int at = lowerBound(keyspace, Keys.START) + spacing; at < end; at += spacing) {
            sampled.accept(nodes.get(at));
        }
    }

    private void fetchAhead() {
        int end = Math.min(nodes.length, position + 1 + BATCH);
        int sum = 0;
        for (int i = position + 1; i < end; i++) {
            sum += slabs.touch(nodes.get(i), 0);
        }
        for (int i = position + 1; i < end; i++) {
            int version = list.newestVersion(nodes.get(i));
            sum += slabs.touch(version, 0) + slabs.touch(version, 1) + slabs.touch(version, 2);
        }
        fetched = sum;
    }

    private int lowerBound(int keyspace, byte[] key) {
        int low = 0;
        int high = nodes.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (list.compare(nodes.get(middle), keyspace, key, 0, key.length) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private int moveTo(int index) {
        position = index;
        return index >= 0 && index < nodes.length ? nodes.get(index) : 0;
    }
}
