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

    /** Held while linking, until {@link #ended}; after that, only the writer links. */
    private final ReentrantLock lock = new ReentrantLock();

    /** The waiting nodes are chained backwards from the newest, down to {@link #lastLinked}. */
    private final AtomicInteger newest = new AtomicInteger();

    private volatile int lastLinked;
    /** Whether a cursor has had the list put in order. Only then does the writer join in, with little left to sort. */
    private volatile boolean inUse;

    private volatile boolean ended;

    /** Set while the chain is being taken apart. If that is cut short, neither it nor the list can be trusted. */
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

    /** Once adding has ended: all nodes, sorted, in the low halves of longs; or null if the list is in use. */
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

    /** It allocates all that linking them will need, so running out of memory leaves everything as it was. */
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
