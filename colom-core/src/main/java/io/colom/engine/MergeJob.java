package io.colom.engine;

import io.colom.compaction.Merge;
import io.colom.compaction.Purge;
import io.colom.compaction.Tree;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A merge of one keyspace, and the tree that it was planned for.
 *
 * @param hidden if the merge is a {@link Purge}, says which keys of its one file newer runs hide
 */
record MergeJob(
        int keyspace, Tree tree, Merge merge, @Nullable Predicate<byte[]> hidden) {
    MergeJob(int keyspace, Tree tree, Merge merge) {
        this(keyspace, tree, merge, null);
    }
}
