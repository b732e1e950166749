package io.colom.jdbc;

import io.colom.Colom;
import io.colom.sql.Sql;
import io.colom.sql.SqlConnection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A connection. One thread at a time uses it, but any may cancel its statements, or close it. */
final class ColomConnection extends FixedConnection {
    final SqlConnection sql;
    final String url;

    private final Colom db;
    private final boolean staysReadOnly;
    private final Runnable release;
    private final AtomicBoolean closed = new AtomicBoolean();
    private @Nullable SQLWarning warning;

    /** Runs {@code release} once, when it has been closed. */
    ColomConnection(Colom db, String url, boolean staysReadOnly, Runnable release) {
        this.db = db;
        this.url = url;
        this.staysReadOnly = staysReadOnly;
        this.release = release;
        sql = Sql.connect(db);
        sql.setReadOnly(staysReadOnly);
    }

    @Override
    void checkOpen() throws SQLException {
        if (closed.get()) {
            throw Errors.connectionClosed();
        }
    }

    /** Does something to the store, and translates its failure. */
    <T> T call(Supplier<T> work) throws SQLException {
        checkOpen();
        try {
            return work.get();
        } catch (RuntimeException e) {
            throw Errors.of(e);
        }
    }

    private void run(Runnable work) throws SQLException {
        call(() -> {
            work.run();
            return this;
        });
    }

    static String checkText(@Nullable String text) throws SQLException {
        if (text == null) {
            throw Errors.badArgument("the SQL is null");
        }
        return text;
    }

    @Override
    public Statement createStatement() throws SQLException {
        checkOpen();
        return new ColomStatement(this);
    }

    @Override
    public Statement createStatement(int type, int concurrency) throws SQLException {
        noteCursor(type, concurrency);
        return createStatement();
    }

    @Override
    public Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
        return createStatement(type, concurrency);
    }

    @Override
    public PreparedStatement prepareStatement(String text) throws SQLException {
        checkText(text);
        return new ColomPreparedStatement(this, call(() -> sql.prepare(text)));
    }

    @Override
    public PreparedStatement prepareStatement(String text, int type, int concurrency) throws SQLException {
        noteCursor(type, concurrency);
        return prepareStatement(text);
    }

    @Override
    public PreparedStatement prepareStatement(String text, int type, int concurrency, int holdability)
            throws SQLException {
        return prepareStatement(text, type, concurrency);
    }

    @Override
    public PreparedStatement prepareStatement(String text, int generatedKeys) throws SQLException {
        return prepareStatement(text);
    }

    @Override
    public PreparedStatement prepareStatement(String text, int[] keyColumns) throws SQLException {
        throw ColomStatement.noGeneratedKeys();
    }

    @Override
    public PreparedStatement prepareStatement(String text, String[] keyColumns) throws SQLException {
        throw ColomStatement.noGeneratedKeys();
    }

    /** JDBC has a driver give the kind of result set that it can, with a warning. */
    private void noteCursor(int type, int concurrency) {
        if (type != ResultSet.TYPE_FORWARD_ONLY || concurrency != ResultSet.CONCUR_READ_ONLY) {
            warning = new SQLWarning("result sets only go forward, and are read-only", "01S02");
        }
    }

    @Override
    public void setAutoCommit(boolean on) throws SQLException {
        if (on != getAutoCommit()) {
            run(() -> sql.setAutoCommit(on));
        }
    }

    @Override
    public boolean getAutoCommit() throws SQLException {
        return call(sql::autoCommit);
    }

    @Override
    public void commit() throws SQLException {
        checkTransactional("commit");
        run(sql::commit);
    }

    @Override
    public void rollback() throws SQLException {
        checkTransactional("roll back");
        run(sql::rollback);
    }

    /** A caller who rolls back under auto-commit must hear that the writes stay. */
    private void checkTransactional(String verb) throws SQLException {
        if (getAutoCommit() && !sql.inTransaction()) {
            throw new SQLException("there is no transaction to " + verb + ", since auto-commit is on", "25000");
        }
    }

    /** A connection whose URL is read-only stays so, since pools reset this on each connection that they lend. */
    @Override
    public void setReadOnly(boolean on) throws SQLException {
        run(() -> sql.setReadOnly(on || staysReadOnly));
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return call(sql::isReadOnly);
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        checkOpen();
        return new ColomMetaData(this);
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return warning;
    }

    @Override
    public void clearWarnings() throws SQLException {
        checkOpen();
        warning = null;
    }

    @Override
    public boolean isValid(int timeoutSeconds) throws SQLException {
        Errors.checkNotNegative("a timeout", timeoutSeconds);
        try {
            call(db::keyspaces); // The application may have closed a store of its own.
            return true;
        } catch (SQLException _) {
            return false;
        }
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return type == Colom.class ? type.cast(call(() -> db)) : super.unwrap(type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type == Colom.class || super.isWrapperFor(type);
    }

    @Override
    public void abort(Executor executor) throws SQLException {
        close();
    }

    @Override
    public boolean isClosed() {
        return closed.get();
    }

    /** Ends a running statement, and rolls an open transaction back. */
    @Override
    public void close() throws SQLException {
        if (closed.compareAndSet(false, true)) {
            try {
                try {
                    sql.close();
                } finally {
                    release.run();
                }
            } catch (RuntimeException e) {
                throw Errors.of(e);
            }
        }
    }
}
