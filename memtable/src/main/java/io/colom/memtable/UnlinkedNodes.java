package io.colom.memtable;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that are not yet in the {@link SkipList}. Only cursors need the keys in order, and sorting many nodes costs
 * a tenth of searching the list for each. So they wait until the first cursor links them all in. From then on the
 * writer links each at once, and later cursors find nothing to do. If no cursor comes before the flush, they are never
 * linked.
 *
 * <p>One thread at a time adds; any may call {@link #catchUp}.
 */
final class UnlinkedNodes {
    private final SkipList list;

    /** The lock for linking nodes into the list. Once {@link #ended} is set, only the writer links, and without it. */
    private final ReentrantLock lock = new ReentrantLock();

    /** The newest waiting node. The waiting nodes are chained backwards from it, down to {@link #lastLinked}. */
    private final AtomicInteger newest = new AtomicInteger();

    private volatile int lastLinked;
    /** Whether a cursor has linked any nodes. Only then does the writer start to link, with little left to sort. */
    private volatile boolean inUse;

    private volatile boolean ended;

    /** Whether a linking was begun and not finished, after which neither the chain nor the list can be trusted. */
    private boolean torn;

    UnlinkedNodes(SkipList list) {
        this.list = list;
    }

    /** Adds a key that has no node, with its first version, and returns its node. */
    int add(int keyspace, byte[] key, int from, int to, int version) {
        int node = list.newNode(keyspace, key, from, to, version, newest.getPlain());
        if (ended) {
            list.linkIn(node);
            return node;
        }
        newest.setRelease(node);
        if (inUse && lock.tryLock()) {
            try {
                linkAll();
                ended = true;
            } finally {
                lock.unlock();
            }
        }
        return node;
    }

    /** Returns once the list holds every key that was added before the call. */
    void catchUp() {
        if (newest.get() != lastLinked) {
            lock.lock();
            try {
                linkAll();
            } finally {
                lock.unlock();
            }
        }
        // A cursor on an empty memtable, as programs open at their start, says nothing about whether more will come.
        if (!inUse && lastLinked != 0) {
            inUse = true;
        }
    }

    /**
     * Returns all nodes in key order, each in the low half of a long, or null if any has been linked. Call it only
     * after the last {@link #add}.
     */
    long @Nullable [] sortedUnlessLinked() {
        lock.lock();
        try {
            return lastLinked != 0 ? null : sortedUpTo(newest.get());
        } finally {
            lock.unlock();
        }
    }

    private void linkAll() {
        int last = newest.get();
        long[] nodes = sortedUpTo(last);
        torn = true;
        for (long node : nodes) {
            list.linkIn((int) node);
        }
        torn = false;
        lastLinked = last;
    }

    /**
     * Returns the waiting nodes up to {@code last}, in key order. It also allocates all that linking them will need, so
     * that running out of memory leaves everything as it was.
     */
    private long[] sortedUpTo(int last) {
        if (torn) {
            throw new IllegalStateException("putting a memtable in order failed halfway; reopen the store");
        }
        int count = 0;
        for (int node = last; node != lastLinked; node = list.previous(node)) {
            count++;
            list.prepareFor(list.keyLength(node));
        }
        long[] nodes = new long[count];
        for (int node = last; count > 0; node = list.previous(node)) {
            nodes[--count] = Integer.toUnsignedLong(node);
        }
        new NodeSorter(list, nodes).sort();
        return nodes;
    }
}
