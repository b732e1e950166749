package io.colom.engine.merge;

import io.colom.compaction.Compaction;
import io.colom.compaction.Recoding;
import io.colom.compaction.Tree;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A compaction of one keyspace, and the tree that it was planned for.
 *
 * @param hidden if the compaction is a {@code Purge}, says which keys of its one file newer runs hide
 * @param recoding if the compaction is one of those, its plan
 */
record CompactionJob(
        int keyspace,
        Tree tree,
        Compaction compaction,
        @Nullable Predicate<byte[]> hidden,
        @Nullable Recoding recoding) {
    CompactionJob(int keyspace, Tree tree, Compaction compaction) {
        this(keyspace, tree, compaction, null, null);
    }
}
