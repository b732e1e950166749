package io.colom.engine.base;

import io.colom.run.MergeFunction;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The options that a store was opened with for one keyspace or table.
 *
 * @param operatorName empty if there is no operator
 * @param filter the compaction filter: takes a key and its value, and is true if they are to be deleted
 * @param prefixBytes the length of the key prefixes that the run files' filters hold, or zero
 */
public record KeyspaceOptions(
        String operatorName,
        @Nullable MergeFunction operator,
        @Nullable BiPredicate<byte[], byte[]> filter,
        int prefixBytes) {
    public static final KeyspaceOptions NONE = new KeyspaceOptions("", null, null, 0);
}
