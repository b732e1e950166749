package io.colom.engine;

import io.colom.engine.manifest.KeyspaceDefinition;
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

    /** A name's meaning with this operator's name in it. Throws if the two do not fit. */
    KeyspaceDefinition fit(String name, KeyspaceDefinition definition) {
        if (definition.layout() != null && (operator != null || filter != null)) {
            throw new IllegalArgumentException(
                    "'" + name + "' is a table, and the options give it a merge operator or a merge filter");
        }
        if (operator != null
                && !definition.operator().isEmpty()
                && !definition.operator().equals(operatorName)) {
            throw new IllegalArgumentException("keyspace '" + name + "' has the merge operator '"
                    + definition.operator() + "', and the options give it '" + operatorName + "'");
        }
        return operator == null ? definition : definition.withOperator(operatorName);
    }
}
