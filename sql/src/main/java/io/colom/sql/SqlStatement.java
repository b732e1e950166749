package io.colom.sql;

import io.colom.ConflictException;
import io.colom.query.syntax.Statement;
import io.colom.sql.parser.Command;
import io.colom.sql.parser.Parsed;
import io.colom.table.Column;
import io.colom.table.ConstraintException;
import io.colom.table.Result;
import io.colom.table.internal.Database;
import io.colom.table.internal.RowTransaction;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A parsed statement of a {@link SqlConnection}, and for the same thread. It needs no closing. Use it again where you
 * can: lookups by key or by index, and inserts of values, are planned once for as long as the tables stay as they are.
 *
 * <p>Parameters are as for {@link Sql#query(Colom, String, Object...)}. {@link Sql#stateOf} tells failures apart.
 */
public final class SqlStatement {
    /** A statement that commits by itself is tried so often beside other writers, and then while they wait. */
    private static final int OPTIMISTIC_TRIES = 2;

    private final SqlConnection connection;
    private final Database database;
    private final Parsed parsed;
    private @Nullable Duration timeout;
    private volatile @Nullable Run lastRun;

    /** The version of the catalog that the plan was made for. */
    private @Nullable Object plannedFor;

    private @Nullable LookupQuery lookup;
    private @Nullable WritePlan plan;

    SqlStatement(SqlConnection connection, Parsed parsed) {
        this.connection = connection;
        this.parsed = parsed;
        database = connection.database;
    }

    /** How many {@code ?} it has. */
    public int parameterCount() {
        return parsed.parameters();
    }

    /** Whether it gives rows, and so is for {@link #query} and not for {@link #execute}. */
    public boolean isQuery() {
        return parsed.command() instanceof Command.Read;
    }

    /** The columns of its result if all parameters are null, or none if it is no query. It runs nothing. */
    public List<Column> columns() {
        if (!(parsed.command() instanceof Command.Read read)) {
            return List.of();
        }
        Run run = newRun();
        connection.catchUp();
        return Reads.columns(run, read, (query, mode) -> run.start(query, mode, null, new Object[parameterCount()]));
    }

    /** Has each later run end with an exception once it has taken so long, its result's reading included. */
    public void setTimeout(@Nullable Duration limit) {
        if (limit != null && !limit.isPositive()) {
            throw new IllegalArgumentException("a time limit must be positive, or null for none, not " + limit);
        }
        timeout = limit;
    }

    /**
     * Has its latest run end with an exception, unless that is over or is committing. Any thread may call this, also
     * while the result is being read.
     */
    public void cancel() {
        Run run = lastRun;
        if (run != null) {
            run.cancel();
        }
    }

    private Run newRun() {
        Run run = connection.newRun(parsed, timeout);
        lastRun = run;
        return run;
    }

    /**
     * Starts it as a query. Close the result. That sees no later writes, and outlives its transaction.
     *
     * @throws IllegalArgumentException if it is no query, names what does not exist, or mixes types that do not fit
     */
    public Result query(@Nullable Object... parameters) {
        Command.Read read = PreparedQuery.readOf(parsed);
        Run run = newRun();
        run.checkCount(parameters);
        try {
            RowTransaction transaction = connection.transaction();
            Object version = database.catalogVersion();
            if (!version.equals(plannedFor)) {
                lookup = read instanceof Command.Rows rows && rows.mode() == Statement.Mode.RUN
                        ? LookupQuery.of(run, rows.query())
                        : null;
                plannedFor = version;
            }
            Result found = lookup == null ? null : lookup.run(transaction, parameters);
            return found != null
                    ? found
                    : Reads.run(run, read, (query, mode) -> run.start(query, mode, transaction, parameters));
        } catch (RuntimeException | InternalError e) {
            throw database.host().translate(e);
        }
    }

    /**
     * Runs it atomically. Outside a transaction it commits, and meets no conflict.
     *
     * @return how many rows it has inserted, updated or deleted
     * @throws ConstraintException if it would break a key, a unique index or NOT NULL
     * @throws IllegalArgumentException if it is a query, names what does not exist, or has a value that does not fit
     */
    public long execute(@Nullable Object... parameters) {
        return executeBatch(Collections.singletonList(parameters))[0];
    }

    /**
     * Runs it once with each of some lists of parameters, in order. For INSERT, UPDATE and DELETE, all the runs
     * together are atomic.
     *
     * @return how many rows each run has changed
     */
    public long[] executeBatch(List<@Nullable Object[]> batch) {
        Run run = newRun();
        Objects.requireNonNull(batch, "the batch is null").forEach(run::checkCount);
        try {
            return switch (parsed.command()) {
                case Command.Write write -> writeAsDefined(run, write, batch);
                case Command.Define define ->
                    batch.stream()
                            .mapToLong(parameters -> define(run, define, parameters))
                            .toArray();
                case Command.Control control ->
                    batch.stream().mapToLong(_ -> control(control)).toArray();
                case Command.Read _ ->
                    throw new IllegalArgumentException("the statement gives rows: run it as a query");
            };
        } catch (RuntimeException | InternalError e) {
            throw database.host().translate(e);
        }
    }

    private long control(Command.Control control) {
        switch (control) {
            case BEGIN -> connection.begin();
            case COMMIT -> connection.commit();
            case ROLLBACK -> connection.rollback();
        }
        return 0;
    }

    private long define(Run run, Command.Define command, @Nullable Object[] parameters) {
        connection.checkWritable();
        return connection.changeCatalog(
                () -> new Definitions(connection.db, run, parameters).run(command),
                command instanceof Command.Drop
                        || (command instanceof Command.Alter alter && alter.alteration() instanceof Command.AddColumn));
    }

    /**
     * A plan names every column of its table, so it is made and run again if another thread has dropped one meanwhile.
     */
    private long[] writeAsDefined(Run run, Command.Write command, List<@Nullable Object[]> batch) {
        while (true) {
            Object version = database.catalogVersion();
            try {
                return write(run, command, batch);
            } catch (IllegalArgumentException e) {
                if (SqlState.of(e) != SqlState.INVALID || version.equals(database.catalogVersion())) {
                    throw e;
                }
            }
        }
    }

    private long[] write(Run run, Command.Write command, List<@Nullable Object[]> batch) {
        connection.checkWritable();
        RowTransaction open = connection.transaction();
        if (open != null) {
            open.save();
            try {
                return write(run, command, batch, open);
            } catch (RuntimeException | Error e) {
                open.rollBack();
                throw e;
            }
        }
        for (int tries = 0; ; tries++) {
            try (RowTransaction own = database.begin(tries == OPTIMISTIC_TRIES)) {
                long[] counts = write(run, command, batch, own);
                own.commit();
                return counts;
            } catch (RuntimeException e) {
                if (tries == OPTIMISTIC_TRIES || !(database.host().translate(e) instanceof ConflictException)) {
                    throw e;
                }
            }
        }
    }

    private long[] write(Run run, Command.Write command, List<@Nullable Object[]> batch, RowTransaction transaction) {
        // The plan is checked after the transaction has begun, so that it knows the layout of each row that is seen.
        Object version = database.catalogVersion();
        if (plan == null || !version.equals(plannedFor)) {
            plan = WritePlan.of(run, command);
            plannedFor = version;
        }
        transaction.checkWritable(plan.table());
        long[] counts = new long[batch.size()];
        int next = 0;
        try {
            for (@Nullable Object[] parameters : batch) {
                counts[next++] = plan.run(run, transaction, parameters);
                run.check();
            }
        } catch (IllegalArgumentException e) {
            throw SqlState.BAD_VALUE.mark(e);
        }
        return counts;
    }
}
