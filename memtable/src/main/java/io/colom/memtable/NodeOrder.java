package io.colom.memtable;

/**
 * A memtable's nodes in key order, as one cursor moves among them. Each move returns a node, which may be of any
 * keyspace, or zero if there is none.
 */
sealed interface NodeOrder permits SkipList, SortedNodes {
    int atOrAfter(int keyspace, byte[] key);

    int before(int keyspace, byte[] key);

    /** Returns the node after {@code node}, which must be the one that the last move returned. */
    int next(int node);

    int previous(int node);
}
