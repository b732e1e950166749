package io.colom.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The settings of a statement, and the methods that are the same for all its kinds of result. */
abstract class StatementSettings extends SelfWrapper implements Statement {
    final ColomConnection connection;

    volatile boolean closed;
    long maxRows;

    @Nullable
    Duration timeout;

    boolean closesOnCompletion;

    private int fetchSize;
    private boolean poolable;

    StatementSettings(ColomConnection connection) {
        this.connection = connection;
        poolable = this instanceof PreparedStatement;
    }

    final void checkOpen() throws SQLException {
        connection.checkOpen();
        if (closed) {
            throw Errors.outOfSequence("the statement is closed");
        }
    }

    @Override
    public final boolean isClosed() {
        return closed || connection.isClosed();
    }

    @Override
    public final Connection getConnection() throws SQLException {
        checkOpen();
        return connection;
    }

    @Override
    public final int getMaxRows() throws SQLException {
        return Math.clamp(getLargeMaxRows(), 0, Integer.MAX_VALUE);
    }

    @Override
    public final long getLargeMaxRows() throws SQLException {
        checkOpen();
        return maxRows;
    }

    @Override
    public final void setMaxRows(int rows) throws SQLException {
        setLargeMaxRows(rows);
    }

    @Override
    public final void setLargeMaxRows(long rows) throws SQLException {
        checkOpen();
        Errors.checkNotNegative("the number of rows", rows);
        maxRows = rows;
    }

    @Override
    public final int getQueryTimeout() throws SQLException {
        checkOpen();
        return timeout == null ? 0 : (int) timeout.toSeconds();
    }

    @Override
    public final void setQueryTimeout(int seconds) throws SQLException {
        checkOpen();
        Errors.checkNotNegative("a timeout", seconds);
        timeout = seconds == 0 ? null : Duration.ofSeconds(seconds);
    }

    @Override
    public final int getFetchSize() throws SQLException {
        checkOpen();
        return fetchSize;
    }

    @Override
    public final void setFetchSize(int rows) throws SQLException {
        checkOpen();
        Errors.checkNotNegative("the fetch size", rows);
        fetchSize = rows;
    }

    @Override
    public final int getMaxFieldSize() throws SQLException {
        checkOpen();
        return 0;
    }

    @Override
    public final void setMaxFieldSize(int bytes) throws SQLException {
        checkOpen();
        if (bytes != 0) {
            throw Errors.unsupported("cutting values short");
        }
    }

    @Override
    public final int getFetchDirection() throws SQLException {
        checkOpen();
        return ResultSet.FETCH_FORWARD;
    }

    @Override
    public final void setFetchDirection(int hint) throws SQLException {
        checkOpen();
    }

    @Override
    public final void setEscapeProcessing(boolean on) throws SQLException {
        checkOpen();
    }

    @Override
    public final void setCursorName(String name) throws SQLException {
        checkOpen();
    }

    @Override
    public final @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public final void clearWarnings() throws SQLException {
        checkOpen();
    }

    @Override
    public final int getResultSetConcurrency() throws SQLException {
        checkOpen();
        return ResultSet.CONCUR_READ_ONLY;
    }

    @Override
    public final int getResultSetType() throws SQLException {
        checkOpen();
        return ResultSet.TYPE_FORWARD_ONLY;
    }

    @Override
    public final int getResultSetHoldability() throws SQLException {
        checkOpen();
        return ResultSet.HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public final void setPoolable(boolean on) throws SQLException {
        checkOpen();
        poolable = on;
    }

    @Override
    public final boolean isPoolable() throws SQLException {
        checkOpen();
        return poolable;
    }

    @Override
    public final void closeOnCompletion() throws SQLException {
        checkOpen();
        closesOnCompletion = true;
    }

    @Override
    public final boolean isCloseOnCompletion() throws SQLException {
        checkOpen();
        return closesOnCompletion;
    }
}
