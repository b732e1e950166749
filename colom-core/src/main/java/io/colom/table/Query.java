package io.colom.table;

import io.colom.query.exec.Execution;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Select;
import io.colom.table.internal.TableReader;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A query of one table, with the clauses of SQL's SELECT. Immutable and thread-safe: each method returns a new query,
 * and one query can run many times. Clauses take effect in SQL's order, whatever the order of the calls.
 *
 * {@snippet :
 * Expr temp = Expr.column("temp");
 * Query query = readings.query()
 *     .select(Expr.column("sensor"), temp.avg().as("mean"))
 *     .where(temp.gt(20))
 *     .groupBy(Expr.column("sensor"));
 * try (Result result = query.run()) {
 *     for (Row row : result) use(row.get("sensor"), row.get("mean"));
 * }
 * }
 */
public final class Query {
    private final TableView table;
    private final Select q;

    Query(TableView table, Select select) {
        this.table = table;
        q = select;
    }

    /** Sets the result's columns, of which there are 1 to 4,096. Without this call they are the table's. */
    public Query select(Expr... columns) {
        List<Select.Item> items = list(columns, Expr::item);
        if (items.isEmpty()) {
            throw new IllegalArgumentException("a query must select at least one column");
        }
        return with(new Select(
                items, q.distinct(), q.where(), q.groupBy(), q.having(), q.orderBy(), q.limit(), q.offset()));
    }

    /** Drops repeated rows. It can then be sorted only by what it selects. */
    public Query distinct() {
        return with(
                new Select(q.items(), true, q.where(), q.groupBy(), q.having(), q.orderBy(), q.limit(), q.offset()));
    }

    /** Keeps the rows for which a condition is true, as well as any that was given before. */
    public Query where(Expr condition) {
        Node where = both(q.where(), condition);
        return with(new Select(
                q.items(), q.distinct(), where, q.groupBy(), q.having(), q.orderBy(), q.limit(), q.offset()));
    }

    /**
     * Sets the expressions that rows are grouped by. Later clauses may use only those, and aggregates. A query with
     * aggregates and no grouping has one group, even of no rows.
     */
    public Query groupBy(Expr... keys) {
        List<Node> groupBy = list(keys, Expr::node);
        return with(new Select(
                q.items(), q.distinct(), q.where(), groupBy, q.having(), q.orderBy(), q.limit(), q.offset()));
    }

    /** Keeps the groups for which a condition is true, as well as any that was given before. */
    public Query having(Expr condition) {
        Node having = both(q.having(), condition);
        return with(new Select(
                q.items(), q.distinct(), q.where(), q.groupBy(), having, q.orderBy(), q.limit(), q.offset()));
    }

    /**
     * Sets the result's order. Without one, rows come in key order; groups and distinct rows in no particular order, as
     * do rows that the order ties.
     */
    public Query orderBy(Order... terms) {
        List<Select.SortKey> orderBy = list(terms, Order::key);
        return with(new Select(
                q.items(), q.distinct(), q.where(), q.groupBy(), q.having(), orderBy, q.limit(), q.offset()));
    }

    /** Sets the most rows that the result has. */
    public Query limit(long rows) {
        long limit = count("limit", rows);
        return with(new Select(
                q.items(), q.distinct(), q.where(), q.groupBy(), q.having(), q.orderBy(), limit, q.offset()));
    }

    /** Sets how many of the first rows are left out. */
    public Query offset(long rows) {
        long offset = count("offset", rows);
        return with(new Select(
                q.items(), q.distinct(), q.where(), q.groupBy(), q.having(), q.orderBy(), q.limit(), offset));
    }

    /**
     * Checks the query and fixes its view of the table, which later writes do not change. The work is done as the
     * result is read. Close it.
     *
     * @throws IllegalArgumentException if a name is unknown, a type does not fit, or a column is neither grouped nor
     *     aggregated
     */
    public Result run() {
        return new Result(TableReader.execute(table, q));
    }

    /** Runs the query to its end, discards the rows, and tells how it went. It throws what reading them would. */
    public Explanation explainAnalyze() {
        try (Execution execution = TableReader.execute(table, q)) {
            long rows = 0;
            for (; execution.hasNext(); execution.next()) {
                rows++;
            }
            return new Explanation(execution, rows);
        }
    }

    private Query with(Select select) {
        return new Query(table, select);
    }

    private static Node both(@Nullable Node earlier, Expr condition) {
        Node node = Expr.require(condition).node();
        return earlier == null ? node : new Node(Op.AND, List.of(earlier, node), null);
    }

    private static <T, R> List<R> list(T[] terms, Function<T, R> part) {
        if (Objects.requireNonNull(terms, "the expressions are null").length > Schema.MAX_COLUMNS) {
            throw new IllegalArgumentException("a clause may have at most 4,096 expressions");
        }
        return Stream.of(terms)
                .map(term -> part.apply(Objects.requireNonNull(term, "an expression is null")))
                .toList();
    }

    private static long count(String clause, long rows) {
        if (rows < 0) {
            throw new IllegalArgumentException("the " + clause + " cannot be negative: " + rows);
        }
        return rows;
    }
}
