package io.colom.sql;

import io.colom.Colom;
import io.colom.ConflictException;
import io.colom.Transaction;
import io.colom.sql.parser.Parsed;
import io.colom.table.ConstraintException;
import io.colom.table.Result;
import io.colom.table.internal.Database;
import io.colom.table.internal.Queries;
import io.colom.table.internal.RowSource;
import io.colom.table.internal.RowTransaction;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements of any kind on a store, each by itself or in a transaction. For one thread at a time, but any may
 * {@link #cancel} or {@link #close}.
 *
 * {@snippet :
 * try (SqlConnection connection = Sql.connect(db)) {
 *     SqlStatement pay = connection.prepare("UPDATE accounts SET balance = balance + ? WHERE id = ?");
 *     connection.begin();
 *     pay.execute(-10, "ann");
 *     pay.execute(10, "bob");
 *     connection.commit();
 * }
 * }
 *
 * <p>Its transactions are those of {@link Transaction}: serializable, and without locks. A statement that fails changes
 * nothing, and leaves the transaction open. In a read-only store, each statement outside a transaction, and each
 * transaction, first {@linkplain Colom#refresh catches up} with the writer.
 */
public final class SqlConnection implements AutoCloseable {
    final Colom db;
    final Database database;

    private final Set<RowSource> openResults = ConcurrentHashMap.newKeySet();
    private final AtomicReference<@Nullable RowTransaction> transaction = new AtomicReference<>();
    private boolean autoCommit = true;
    private boolean begun;
    private boolean readOnly;
    private volatile @Nullable Run lastRun;
    private volatile boolean closed;

    SqlConnection(Colom db) {
        this.db = db;
        database = Queries.databaseOf(db);
    }

    /**
     * Parses one statement, to be run any number of times.
     *
     * @throws IllegalArgumentException if the text is malformed. Names and types are checked when it runs
     */
    public SqlStatement prepare(String sql) {
        checkOpen();
        return new SqlStatement(this, Sql.parse(sql));
    }

    /** Whether a statement outside {@link #begin} commits by itself, as at first, or else begins a transaction. */
    public boolean autoCommit() {
        return autoCommit;
    }

    /** Sets that. Turning it on commits. */
    public void setAutoCommit(boolean on) {
        checkOpen();
        if (on && !autoCommit) {
            commit();
        }
        autoCommit = on;
    }

    /** Whether statements that change anything are refused, because this or its store is read-only. */
    public boolean isReadOnly() {
        return readOnly || database.isReadOnly();
    }

    /** Has statements that change anything refused, or no longer. */
    public void setReadOnly(boolean on) {
        readOnly = on;
    }

    /** Whether a transaction has begun, and has not ended. */
    public boolean inTransaction() {
        return begun || transaction.get() != null;
    }

    /**
     * Begins a transaction. It reads the store as that is at its first statement.
     *
     * @throws IllegalStateException if one is open
     */
    public void begin() {
        checkOpen();
        if (inTransaction()) {
            throw SqlState.IN_TRANSACTION.stop("a transaction is open already");
        }
        begun = true;
    }

    /**
     * Applies the writes of the transaction, if one is open. That ends it, also if this throws.
     *
     * @throws ConflictException if something that it read has been written since; nothing has been applied
     * @throws ConstraintException if a unique index that was created meanwhile refuses its rows
     */
    public void commit() {
        checkOpen();
        begun = false;
        try (RowTransaction open = transaction.getAndSet(null)) {
            if (open != null) {
                open.commit();
            }
        }
    }

    /** Ends the transaction, if one is open, without applying its writes. */
    public void rollback() {
        begun = false;
        discard();
    }

    private void discard() {
        RowTransaction open = transaction.getAndSet(null);
        if (open != null) {
            open.close();
        }
    }

    /** Does {@link SqlStatement#cancel} for the statement that ran last. */
    public void cancel() {
        Run run = lastRun;
        if (run != null) {
            run.cancel();
        }
    }

    /** The tables and views, sorted by name. */
    public List<TableInfo> tables() {
        checkOpen();
        catchUp();
        while (true) {
            Object version = database.catalogVersion();
            try {
                return TableInfo.names(database).stream().map(this::describe).toList();
            } catch (IllegalArgumentException | IllegalStateException e) {
                if (version.equals(database.catalogVersion())) {
                    throw e;
                }
            }
        }
    }

    private TableInfo describe(String name) {
        String view = database.view(name);
        if (view == null) {
            return new TableInfo(database.rowsOf(name));
        }
        try (Result result = Sql.query(db, "SELECT * FROM " + SqlText.quoted(name))) {
            return new TableInfo(name, view, result.columns());
        } catch (IllegalArgumentException noLongerValid) {
            return new TableInfo(name, view, List.of());
        }
    }

    /** Cancels what is running, closes the results that are open, and rolls back. Closing again does nothing. */
    @Override
    public void close() {
        closed = true;
        cancel();
        openResults.forEach(RowSource::close);
        discard();
    }

    Run newRun(Parsed parsed, @Nullable Duration limit) {
        checkOpen();
        Run run = new Run(db, database, parsed, limit, openResults);
        lastRun = run;
        return run;
    }

    /** The transaction that a statement is to run in, which this may begin; or null if it is to commit by itself. */
    @Nullable
    RowTransaction transaction() {
        RowTransaction open = transaction.get();
        if (open == null) {
            catchUp();
            if (begun || !autoCommit) {
                open = database.begin(false);
                open.checkUniquesAtOnce();
                transaction.set(open);
            }
        }
        return open;
    }

    void catchUp() {
        if (database.isReadOnly() && transaction.get() == null) {
            db.refresh();
        }
    }

    /**
     * Runs a change of the catalog, which no transaction can hold back. Later statements see what it does, and the
     * commit still depends on what earlier ones read.
     *
     * @param hidesWrites whether the change drops or rewrites rows or entries, after which nothing tells who else wrote
     *     them
     */
    long changeCatalog(LongSupplier change, boolean hidesWrites) {
        RowTransaction open = transaction.get();
        if (open != null && open.hasWritten()) {
            throw SqlState.IN_TRANSACTION.stop("CREATE, ALTER and DROP take effect at once, so they cannot follow a"
                    + " transaction's writes: commit first");
        }
        try (RowTransaction earlier = transaction.getAndSet(null)) {
            if (earlier == null) {
                return change.getAsLong();
            }
            if (!hidesWrites) {
                return thenResume(change, earlier, earlier::noteConflict);
            }
            long[] rows = {0};
            database.exclusively(() -> {
                earlier.noteConflict();
                rows[0] = thenResume(change, earlier, () -> {});
            });
            return rows[0];
        }
    }

    /**
     * Runs a change, and goes on at a new snapshot with an earlier transaction's reads, once those have been checked.
     */
    private long thenResume(LongSupplier change, RowTransaction earlier, Runnable check) {
        try {
            return change.getAsLong();
        } finally {
            if (!closed) {
                RowTransaction next = Objects.requireNonNull(transaction());
                check.run();
                next.inherit(earlier);
            }
        }
    }

    void checkWritable() {
        if (isReadOnly()) {
            throw SqlState.READ_ONLY.stop("the " + (readOnly ? "connection" : "store") + " is read-only");
        }
    }

    private void checkOpen() {
        database.host().checkOpen();
        if (closed) {
            throw new IllegalStateException("the connection is closed");
        }
    }
}
