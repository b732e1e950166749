package io.colom.jdbc;

import io.colom.table.Result;
import io.colom.table.Row;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cursor over rows, which a query computes as they are read. Any thread may close it. */
final class ColomResultSet extends TypedGetters {
    private final @Nullable ColomStatement statement;
    private final @Nullable Result result;
    private final ResultColumns columns;
    private final Iterator<Row> rows;
    private final long maxRows;

    private @Nullable Row row;
    private long rowNumber;
    private boolean hasEnded;
    private boolean wasNull;
    private int fetchSize;
    private volatile boolean closed;

    ColomResultSet(ColomStatement statement, ResultColumns columns, Result result) {
        this.statement = statement;
        this.result = result;
        this.columns = columns;
        rows = result.iterator();
        maxRows = statement.maxRows == 0 ? Long.MAX_VALUE : statement.maxRows;
    }

    /** Rows of metadata, which belong to no statement. */
    ColomResultSet(ResultColumns columns, List<Row> listed) {
        this.columns = columns;
        statement = null;
        result = null;
        rows = listed.iterator();
        maxRows = Long.MAX_VALUE;
    }

    private void checkOpen() throws SQLException {
        if (isClosed()) {
            throw new SQLException("the result set is closed", "24000");
        }
    }

    private boolean hasNext() throws SQLException {
        checkOpen();
        try {
            return !hasEnded && rowNumber < maxRows && rows.hasNext();
        } catch (RuntimeException e) {
            throw Errors.of(e);
        }
    }

    @Override
    public boolean next() throws SQLException {
        row = null;
        boolean hasNext = hasNext();
        try {
            if (hasNext) {
                row = rows.next();
                rowNumber++;
            } else if (rowNumber == maxRows && result != null) {
                result.close();
            }
        } catch (RuntimeException e) {
            throw Errors.of(e);
        }
        hasEnded = !hasNext;
        return hasNext;
    }

    /** Runs the query to its end, for the failure that it may meet. */
    void skipAll() throws SQLException {
        while (!hasEnded) {
            next();
        }
    }

    @Override
    @Nullable
    Object value(int column) throws SQLException {
        checkOpen();
        if (row == null) {
            throw new SQLException(
                    "the result set is on no row: " + (hasEnded ? "it has no more" : "call next() first"), "24000");
        }
        Object value = row.get(Errors.checkPosition("column", column, columns.getColumnCount()));
        wasNull = value == null;
        return value;
    }

    @Override
    public boolean wasNull() throws SQLException {
        checkOpen();
        return wasNull;
    }

    @Override
    public int findColumn(String label) throws SQLException {
        checkOpen();
        return columns.find(label);
    }

    @Override
    public ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        return columns;
    }

    @Override
    public @Nullable Statement getStatement() throws SQLException {
        checkOpen();
        return statement;
    }

    @Override
    public boolean isBeforeFirst() throws SQLException {
        checkOpen();
        return rowNumber == 0 && hasNext();
    }

    @Override
    public boolean isAfterLast() throws SQLException {
        checkOpen();
        return hasEnded && rowNumber > 0;
    }

    @Override
    public boolean isFirst() throws SQLException {
        return getRow() == 1;
    }

    @Override
    public boolean isLast() throws SQLException {
        return getRow() > 0 && !hasNext();
    }

    @Override
    public int getRow() throws SQLException {
        checkOpen();
        return row == null ? 0 : ColomStatement.toInt(rowNumber);
    }

    @Override
    public void setFetchDirection(int direction) throws SQLException {
        checkOpen();
        if (direction != FETCH_FORWARD) {
            throw Errors.unsupported("scrolling a result set");
        }
    }

    @Override
    public int getFetchDirection() throws SQLException {
        checkOpen();
        return FETCH_FORWARD;
    }

    @Override
    public void setFetchSize(int hint) throws SQLException {
        checkOpen();
        Errors.checkNotNegative("the fetch size", hint);
        fetchSize = hint;
    }

    @Override
    public int getFetchSize() throws SQLException {
        checkOpen();
        return fetchSize;
    }

    @Override
    public int getType() throws SQLException {
        checkOpen();
        return TYPE_FORWARD_ONLY;
    }

    @Override
    public int getConcurrency() throws SQLException {
        checkOpen();
        return CONCUR_READ_ONLY;
    }

    @Override
    public int getHoldability() throws SQLException {
        checkOpen();
        return HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public void clearWarnings() throws SQLException {
        checkOpen();
    }

    @Override
    public String getCursorName() throws SQLException {
        throw Errors.unsupported("named cursors");
    }

    @Override
    public boolean isClosed() {
        return closed || (statement != null && statement.connection.isClosed());
    }

    @Override
    public void close() throws SQLException {
        if (!closed) {
            release();
            if (statement != null && statement.closesOnCompletion) {
                statement.close();
            }
        }
    }

    /** Closes it for its statement, which goes on. */
    void release() throws SQLException {
        if (!closed) {
            closed = true;
            try {
                if (result != null) {
                    result.close();
                }
            } catch (RuntimeException e) {
                throw Errors.of(e);
            }
        }
    }
}
