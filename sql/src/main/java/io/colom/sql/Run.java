package io.colom.sql;

import io.colom.Colom;
import io.colom.Snapshot;
import io.colom.query.bind.RowBinder;
import io.colom.query.exec.Execution;
import io.colom.query.function.Functions;
import io.colom.query.source.PinnedTable;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Query;
import io.colom.query.syntax.Statement;
import io.colom.sql.parser.Parsed;
import io.colom.table.Expr;
import io.colom.table.internal.Database;
import io.colom.table.internal.RowSource;
import io.colom.table.internal.RowTransaction;
import io.colom.table.internal.StoredTable;
import io.colom.table.internal.TableReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One run of a statement: what it reads through, and whether it is to stop. For one thread, but for {@link #cancel}.
 */
final class Run {
    private static final Functions FUNCTIONS = new Functions(call -> call.name.startsWith("regexp_")
            ? RegexFunctions.bind(call)
            : call.name.startsWith("json_") ? JsonFunctions.bind(call) : null);

    private static final long NO_LIMIT = Long.MAX_VALUE;

    final Database database;
    final Parsed parsed;

    private final Colom db;
    private final @Nullable Set<RowSource> open;
    private final long limitNanos;
    private final long startNanos;
    private volatile @Nullable SqlState stop;
    private volatile @Nullable Execution execution;

    /**
     * Begins a run.
     *
     * @param open has the run's queries for as long as they hold anything
     */
    Run(Colom db, Database database, Parsed parsed, @Nullable Duration limit, @Nullable Set<RowSource> open) {
        this.db = db;
        this.parsed = parsed;
        this.open = open;
        this.database = database;
        limitNanos = limit == null ? NO_LIMIT : TimeUnit.NANOSECONDS.convert(limit);
        startNanos = limit == null ? 0 : System.nanoTime();
    }

    Catalog catalog() {
        return new Catalog(database);
    }

    /** Refuses any other number of values than the statement has parameters. */
    void checkCount(@Nullable Object[] parameters) {
        Objects.requireNonNull(parameters, "the parameters are null; pass one null parameter as (Object) null");
        if (parameters.length != parsed.parameters()) {
            throw SqlState.INVALID.mark(new IllegalArgumentException("the query has " + parsed.parameters()
                    + " ? for parameters, but " + parameters.length + " were given"));
        }
    }

    private static List<Node> literals(@Nullable Object[] parameters) {
        List<Node> literals = new ArrayList<>();
        for (Object parameter : parameters) {
            if (parameter instanceof Expr) {
                throw new IllegalArgumentException("a parameter must be a value, not an Expr");
            }
            literals.add(Node.literal(parameter));
        }
        return literals;
    }

    /** Makes a binder of expressions of one row. Close it. */
    RowBinder newBinder(@Nullable Object... parameters) {
        return new RowBinder(database.host().memory(), FUNCTIONS, literals(parameters));
    }

    /** Starts a query of the statement, in a transaction or else at the present. */
    Execution start(
            Query query, Statement.Mode mode, @Nullable RowTransaction transaction, @Nullable Object[] parameters) {
        if (transaction != null) {
            return start(query, mode, parameters, transaction::pin);
        }
        try (Snapshot now = db.snapshot()) {
            return startAt(query, mode, now, parameters);
        }
    }

    Execution startAt(Query query, Statement.Mode mode, Snapshot snapshot, @Nullable Object[] parameters) {
        return start(
                query,
                mode,
                parameters,
                table -> TableReader.of(snapshot.of(table)).pin());
    }

    private Execution start(
            Query query, Statement.Mode mode, @Nullable Object[] parameters, Function<StoredTable, PinnedTable> pin) {
        Catalog catalog = catalog();
        return SqlState.INVALID.marking(() -> Execution.start(
                database.host(),
                catalog.statementOf(parsed, query, mode),
                literals(parameters),
                FUNCTIONS,
                name -> pin.apply(database.open(catalog.table(name)))));
    }

    /** The rows of a query, which ends if the run is cancelled or its time is up. Close them. */
    RowSource rowsOf(Execution started) {
        execution = started;
        Watched rows = new Watched(started);
        if (open != null) {
            open.add(rows);
        }
        if (stop != null) {
            rows.close();
        }
        return rows;
    }

    void cancel() {
        stop(SqlState.CANCELLED);
    }

    private void stop(SqlState why) {
        stop = why;
        Execution running = execution;
        if (running != null) {
            running.close();
        }
    }

    /** Throws if the run has been cancelled, or its time is up. */
    void check() {
        SqlState why =
                limitNanos != NO_LIMIT && System.nanoTime() - startNanos >= limitNanos ? SqlState.TIMED_OUT : stop;
        if (why != null) {
            throw why.stop(
                    why == SqlState.CANCELLED
                            ? "the statement was cancelled"
                            : "the statement took longer than its limit of "
                                    + Duration.ofNanos(limitNanos).toMillis() + " ms");
        }
    }

    private final class Watched implements RowSource {
        private final Execution rows;
        private final @Nullable Future<?> timer;

        Watched(Execution rows) {
            this.rows = rows;
            timer = limitNanos == NO_LIMIT
                    ? null
                    : ForkJoinPool.commonPool()
                            .schedule(
                                    () -> stop(SqlState.TIMED_OUT),
                                    limitNanos - (System.nanoTime() - startNanos),
                                    TimeUnit.NANOSECONDS);
        }

        @Override
        public boolean hasNext() {
            try {
                boolean more = rows.hasNext();
                if (!more) {
                    forget();
                }
                return more;
            } catch (RuntimeException e) {
                forget();
                throw explain(e);
            }
        }

        @Override
        public @Nullable Object[] next() {
            try {
                return rows.next();
            } catch (RuntimeException e) {
                throw explain(e);
            }
        }

        @Override
        public void checkOpen() {
            try {
                rows.checkOpen();
            } catch (RuntimeException e) {
                throw explain(e);
            }
        }

        private RuntimeException explain(RuntimeException thrown) {
            if (stop != null) {
                check();
            }
            return thrown instanceof IllegalArgumentException e ? SqlState.BAD_VALUE.mark(e) : thrown;
        }

        @Override
        public void tieTo(Object owner) {
            rows.tieTo(owner);
        }

        @Override
        public void close() {
            rows.close();
            forget();
        }

        private void forget() {
            if (rows.equals(execution)) {
                execution = null;
            }
            if (timer != null) {
                boolean _ = timer.cancel(false);
            }
            if (open != null) {
                open.remove(this);
            }
        }
    }
}
