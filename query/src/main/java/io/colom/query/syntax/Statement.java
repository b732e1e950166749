package io.colom.query.syntax;

import java.util.Map;

/**
 * A parsed statement. Immutable, so it can run many times.
 *
 * @param parameters how many values a run needs
 * @param tableUses how often each {@linkplain Name#key name} stands for a table
 */
public record Statement(Query query, Mode mode, int parameters, Map<String, Integer> tableUses) {
    /** What is wanted of the query. */
    public enum Mode {
        RUN,
        EXPLAIN,
        EXPLAIN_ANALYZE
    }
}
