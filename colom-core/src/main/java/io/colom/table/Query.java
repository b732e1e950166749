package io.colom.table;

import io.colom.query.exec.Execution;
import io.colom.query.function.Functions;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Relation;
import io.colom.query.syntax.Select;
import io.colom.query.syntax.Statement;
import io.colom.table.internal.TableReader;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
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
    private final Clauses clauses;

    /** What has been said of a query. It is changed only before a query has it. */
    private static final class Clauses {
        List<Select.Item> items = List.of(Select.Item.ALL);
        boolean distinct;

        @Nullable
        Node where;

        List<Node> groupBy = List.of();

        @Nullable
        Node having;

        List<Node> orderBy = List.of();

        @Nullable
        Node limit;

        @Nullable
        Node offset;

        Clauses copy() {
            Clauses copy = new Clauses();
            copy.items = items;
            copy.distinct = distinct;
            copy.where = where;
            copy.groupBy = groupBy;
            copy.having = having;
            copy.orderBy = orderBy;
            copy.limit = limit;
            copy.offset = offset;
            return copy;
        }

        Statement toStatement() {
            Select select = new Select(
                    items,
                    distinct,
                    List.of(),
                    new Relation.Table(Name.of("table")),
                    where,
                    groupBy.isEmpty() ? List.of() : List.of(groupBy),
                    false,
                    having,
                    Map.of(),
                    null);
            return new Statement(
                    new io.colom.query.syntax.Query(List.of(), select, orderBy, limit, offset),
                    Statement.Mode.RUN,
                    0,
                    Map.of());
        }
    }

    Query(TableView table) {
        this(table, new Clauses());
    }

    private Query(TableView table, Clauses clauses) {
        this.table = table;
        this.clauses = clauses;
    }

    /** Sets the result's columns, of which there are 1 to 4,096. Without this call they are the table's. */
    public Query select(Expr... columns) {
        List<Select.Item> items = list(columns, Expr::item);
        if (items.isEmpty()) {
            throw new IllegalArgumentException("a query must select at least one column");
        }
        return with(copy -> copy.items = items);
    }

    /** Drops repeated rows. It can then be sorted only by what it selects. */
    public Query distinct() {
        return with(copy -> copy.distinct = true);
    }

    /** Keeps the rows for which a condition is true, as well as any that was given before. */
    public Query where(Expr condition) {
        return with(copy -> copy.where = both(clauses.where, condition));
    }

    /**
     * Sets the expressions that rows are grouped by. Later clauses may use only those, and aggregates. A query with
     * aggregates and no grouping has one group, even of no rows.
     */
    public Query groupBy(Expr... keys) {
        return with(copy -> copy.groupBy = list(keys, Expr::node));
    }

    /** Keeps the groups for which a condition is true, as well as any that was given before. */
    public Query having(Expr condition) {
        return with(copy -> copy.having = both(clauses.having, condition));
    }

    /**
     * Sets the result's order. Without one, rows come in key order; groups and distinct rows in no particular order, as
     * do rows that the order ties.
     */
    public Query orderBy(Order... terms) {
        return with(copy -> copy.orderBy = list(terms, Order::key));
    }

    /** Sets the most rows that the result has. */
    public Query limit(long rows) {
        return with(copy -> copy.limit = count("limit", rows));
    }

    /** Sets how many of the first rows are left out. */
    public Query offset(long rows) {
        return with(copy -> copy.offset = count("offset", rows));
    }

    /**
     * Checks the query and fixes its view of the table, which later writes do not change. The work is done as the
     * result is read. Close it.
     *
     * @throws IllegalArgumentException if a name is unknown, a type does not fit, or a column is neither grouped nor
     *     aggregated
     */
    public Result run() {
        return Result.of(start());
    }

    /** Runs the query to its end, discards the rows, and tells how it went. It throws what reading them would. */
    public Explanation explainAnalyze() {
        try (Execution execution = start()) {
            return new Explanation(execution, execution.runToEnd());
        }
    }

    private Execution start() {
        TableReader reader = TableReader.of(table);
        return Execution.start(reader.host(), clauses.toStatement(), List.of(), Functions.STANDARD, _ -> reader.pin());
    }

    private Query with(Consumer<Clauses> change) {
        Clauses copy = clauses.copy();
        change.accept(copy);
        return new Query(table, copy);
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

    private static Node count(String clause, long rows) {
        if (rows < 0) {
            throw new IllegalArgumentException("the " + clause + " cannot be negative: " + rows);
        }
        return Node.literal(rows);
    }
}
