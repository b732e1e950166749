package io.colom.sql;

import io.colom.Colom;
import io.colom.Snapshot;
import io.colom.sql.parser.Command;
import io.colom.sql.parser.Parsed;
import io.colom.sql.parser.Parser;
import io.colom.table.ConstraintException;
import io.colom.table.Explanation;
import io.colom.table.Expr;
import io.colom.table.Result;
import java.time.Duration;
import java.time.Period;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs SQL on a store's tables. Any thread may call these methods; each {@link Result} is read by one thread at
 * a time.
 *
 * {@snippet :
 * try (Result result = Sql.query(db, "SELECT sensor, avg(temp) FROM readings WHERE temp > ? GROUP BY sensor", 20)) {
 *     for (Row row : result) use(row.get(0), row.get(1));
 * }
 * }
 */
public final class Sql {
    private Sql() {}

    /**
     * Starts a query of the store as it is now: all its tables are read at one moment. Close the result. With {@code
     * EXPLAIN} before it, the result is the query's plan, a line in each row. With {@code EXPLAIN ANALYZE}, the query
     * runs to its end at once, and the result is one row with the figures of its {@link Explanation}.
     *
     * <p>Names of tables and columns ignore case, but a table of exactly that name comes first. {@code now()} is the
     * time of this call.
     *
     * @param parameters one for each {@code ?}, in order: what {@link Expr#literal} takes, or a {@link Period} or
     *     {@link Duration} for an interval. They are never read as SQL. Pass a sole null as {@code (Object) null}.
     * @throws IllegalArgumentException if the text is malformed, uses SQL that is not supported, names what does not
     *     exist, mixes types that do not fit, or has another number of parameters
     * @throws IllegalStateException if the store is closed
     */
    public static Result query(Colom db, String sql, @Nullable Object... parameters) {
        return prepare(sql).query(db, parameters);
    }

    /**
     * Like {@link #query(Colom, String, Object...)}, but at a snapshot, and in the schemas that the tables had then. A
     * table must exist now, and is empty if it was created later. The result outlives the snapshot.
     *
     * @throws IllegalArgumentException also if the snapshot is of another store
     * @throws IllegalStateException if the store or the snapshot is closed
     */
    public static Result query(Colom db, Snapshot snapshot, String sql, @Nullable Object... parameters) {
        return prepare(sql).query(db, snapshot, parameters);
    }

    /**
     * Parses a query once, to be run many times.
     *
     * @throws IllegalArgumentException if the text is malformed. Names and types are checked at each run
     */
    public static PreparedQuery prepare(String sql) {
        return new PreparedQuery(parse(sql));
    }

    static Parsed parse(String sql) {
        Objects.requireNonNull(sql, "the query is null");
        return SqlState.SYNTAX.marking(() -> Parser.parse(sql));
    }

    /**
     * Runs a statement that changes rows, tables, indexes or views, atomically. It commits with the store's default
     * durability, and meets no conflict.
     *
     * @param parameters as for {@link #query(Colom, String, Object...)}
     * @return how many rows it has inserted, updated or deleted
     * @throws ConstraintException if it would break a key, a unique index or NOT NULL
     * @throws IllegalArgumentException if it is refused as a query would be, has a value that its column cannot take,
     *     or is a query. BEGIN, COMMIT and ROLLBACK are refused too: they need a {@linkplain #connect connection}
     */
    public static long execute(Colom db, String sql, @Nullable Object... parameters) {
        Parsed parsed = parse(sql);
        if (parsed.command() instanceof Command.Control) {
            throw new IllegalArgumentException("a transaction needs a connection: use Sql.connect");
        }
        try (SqlConnection connection = connect(db)) {
            return new SqlStatement(connection, parsed).execute(parameters);
        }
    }

    /** Opens a connection, for transactions and prepared statements of any kind. Close it; the store stays open. */
    public static SqlConnection connect(Colom db) {
        return new SqlConnection(db);
    }

    /** The five characters by which SQL knows a failure of a statement or of its result, such as "23505". */
    public static String stateOf(RuntimeException failure) {
        return SqlState.of(failure).code;
    }
}
