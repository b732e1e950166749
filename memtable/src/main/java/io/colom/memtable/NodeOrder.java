package io.colom.memtable;

/** One cursor's way through the nodes in key order. Each move gives a node, which may be of any keyspace, or zero. */
sealed interface NodeOrder permits SkipList, SortedNodes {
    int atOrAfter(int keyspace, byte[] key);

    int before(int keyspace, byte[] key);

    /** The node is the one that the last move gave. */
    int next(int node);

    int previous(int node);
}
