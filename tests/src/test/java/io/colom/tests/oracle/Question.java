package io.colom.tests.oracle;

import java.util.List;

/**
 * A query that has one right answer.
 *
 * @param ordered whether the order of the rows is part of the answer
 * @param signedZeros whether −0.0 must differ from 0.0; a group or a sort may keep either
 * @param inexact how many of the last columns are averages, or sums of doubles. For each, DuckDB's text has one more
 *     column, with the error that is allowed.
 * @param parts queries that compute each of its expressions for every row, with nothing to cut that short
 */
record Question(Text text, boolean ordered, boolean signedZeros, int inexact, List<Text> parts) {
    /** One query as each side is given it. */
    record Text(String ours, List<Object> parameters, String theirs) {}

    /** One that both sides must answer, in the same order. */
    static Question plain(String sql) {
        return new Question(new Text(sql, List.of(), sql), true, true, 0, List.of());
    }
}
