package io.colom.engine.base;

import io.colom.run.Operator;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What the options give one keyspace or table.
 *
 * @param operatorName empty if there is no operator
 * @param filter takes a key and its value, and is true if a merge is to delete them
 * @param prefixBytes the length of the prefixes that filters hold, or zero
 */
public record KeyspaceOptions(
        String operatorName,
        @Nullable Operator operator,
        @Nullable BiPredicate<byte[], byte[]> filter,
        int prefixBytes) {
    public static final KeyspaceOptions NONE = new KeyspaceOptions("", null, null, 0);
}
