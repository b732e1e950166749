package io.colom.tests.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.table.Result;
import io.colom.testkit.store.Results;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.regex.Pattern;

/** Puts questions to CoLoM and to DuckDB, and fails where they differ. */
final class Referee implements AutoCloseable {
    private static final Pattern BAD_VALUE = Pattern.compile("(?s).*(Out of Range|Conversion) Error.*");

    /** DuckDB compares times by casting one to the other's type, which may not hold it. CoLoM needs no cast. */
    private static final Pattern FAILED_COMPARISON =
            Pattern.compile(".*(Timestamp to higher precision|INT32 with value \\d+-\\d+-\\d+ .* INT64).*");

    /** How CoLoM is asked: now, or at a snapshot. */
    interface Store extends BiFunction<String, Object[], Result> {}

    private record Answer(List<List<Object>> rows, Exception failure) {}

    private final Duck duck = new Duck();
    private int asked;
    private int compared;
    private int withRows;

    Referee() throws SQLException {}

    Duck duck() {
        return duck;
    }

    void check(Question question, Store store) {
        asked++;
        Answer ours = ours(question.text(), store);
        Answer theirs = theirs(question.text());
        String difference = ours.failure == null && theirs.failure == null
                ? compare(question, ours.rows, theirs.rows)
                : explainFailure(question, store, ours, theirs);
        if (difference != null) {
            String message = difference + "\nCoLoM:  " + question.text().ours() + " with "
                    + show(question.text().parameters()) + "\nDuckDB: "
                    + question.text().theirs();
            throw new AssertionError(message, ours.failure == null ? theirs.failure : ours.failure);
        }
    }

    /** Guards against a run that proves nothing, because its queries fail or find no rows. */
    void assertMostWereCompared() {
        assertThat(compared).as("answers compared, of %d", asked).isGreaterThan(asked * 4 / 5);
        assertThat(withRows).as("answers with rows, of %d", asked).isGreaterThan(asked / 2);
    }

    /**
     * SQL leaves open for which rows an expression is computed, so one side may overflow where the other never looked.
     * That is accepted only if the other side fails too when it has to compute the query's parts for every row.
     */
    private String explainFailure(Question question, Store store, Answer ours, Answer theirs) {
        if (theirs.failure != null
                && (ours.failure != null
                        || FAILED_COMPARISON
                                .matcher(theirs.failure
                                        .getMessage()
                                        .lines()
                                        .findFirst()
                                        .orElseThrow())
                                .matches())) {
            return null;
        }
        boolean failsToo = question.parts().stream()
                .anyMatch(part -> (ours.failure == null ? ours(part, store) : theirs(part)).failure != null);
        return failsToo
                ? null
                : ours.failure == null ? "only DuckDB failed: " + theirs.failure : "only CoLoM failed: " + ours.failure;
    }

    /** A failure counts as an answer only while rows are read. Before that it would be a refusal of the query. */
    private static Answer ours(Question.Text text, Store store) {
        try (Result result = store.apply(text.ours(), text.parameters().toArray())) {
            List<List<Object>> rows = new ArrayList<>();
            try {
                result.forEach(row -> rows.add(Results.values(row)));
            } catch (IllegalArgumentException badValue) {
                return new Answer(null, badValue);
            }
            return new Answer(rows, null);
        } catch (RuntimeException e) {
            throw new AssertionError(text.ours() + " with " + show(text.parameters()), e);
        }
    }

    private Answer theirs(Question.Text text) {
        try {
            return new Answer(duck.query(text.theirs()), null);
        } catch (SQLException e) {
            if (!BAD_VALUE.matcher(e.getMessage()).matches()) {
                throw new AssertionError("DuckDB refused " + text.theirs(), e);
            }
            return new Answer(null, e);
        }
    }

    private String compare(Question question, List<List<Object>> ours, List<List<Object>> theirs) {
        compared++;
        withRows += theirs.isEmpty() ? 0 : 1;
        if (ours.size() != theirs.size()) {
            return ours.size() + " rows, but DuckDB has " + theirs.size();
        }
        if (!question.ordered()) {
            ours.sort(Contents.ORDER);
            theirs.sort(Contents.ORDER);
        }
        for (int i = 0; i < ours.size(); i++) {
            if (!same(question, ours.get(i), theirs.get(i))) {
                return "row " + i + " is " + show(ours.get(i)) + ", but DuckDB has " + show(theirs.get(i));
            }
        }
        return null;
    }

    private static boolean same(Question question, List<Object> ours, List<Object> theirs) {
        boolean same = ours.size() + question.inexact() == theirs.size();
        for (int i = 0; same && i < ours.size(); i++) {
            if (ours.get(i) instanceof Double a && theirs.get(i) instanceof Double b && !a.equals(b)) {
                same = i < ours.size() - question.inexact()
                        ? !question.signedZeros() && a == 0 && b == 0
                        : theirs.get(i + question.inexact()) instanceof Double error
                                && (error.isInfinite() || Math.abs(a - b) <= error);
            } else {
                same = Objects.deepEquals(ours.get(i), theirs.get(i));
            }
        }
        return same;
    }

    static String show(List<Object> values) {
        return values.stream()
                .map(value -> value == null
                        ? "null"
                        : value instanceof byte[] bytes
                                ? Arrays.toString(bytes)
                                : value + " (" + value.getClass().getSimpleName() + ")")
                .toList()
                .toString();
    }

    @Override
    public void close() throws SQLException {
        duck.close();
    }
}
