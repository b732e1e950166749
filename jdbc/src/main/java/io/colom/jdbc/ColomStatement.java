package io.colom.jdbc;

import io.colom.sql.Script;
import io.colom.sql.SqlStatement;
import io.colom.table.Result;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement, and its one current result: rows or a count. Any thread may cancel or close it. */
class ColomStatement extends StatementSettings {
    private static final @Nullable Object[] NO_PARAMETERS = {};

    private final List<String> batch = new ArrayList<>();
    private volatile @Nullable SqlStatement latest;
    private volatile @Nullable ColomResultSet rows;
    private long updateCount = -1;

    /** Those of the latest query, which a prepared one reuses. */
    private @Nullable ResultColumns columns;

    ColomStatement(ColomConnection connection) {
        super(connection);
    }

    /** Drops the current result, and makes this the statement that {@link #cancel} ends. */
    final void begin(SqlStatement statement) throws SQLException {
        checkOpen();
        dropResult();
        if (latest != statement) {
            latest = statement;
        }
        statement.setTimeout(timeout);
    }

    final ColomResultSet query(SqlStatement statement, @Nullable Object[] parameters) throws SQLException {
        begin(statement);
        try {
            Result result = statement.query(parameters);
            if (columns == null || !columns.describes(result.columns())) {
                columns = ResultColumns.of(result.columns());
            }
            ColomResultSet opened = new ColomResultSet(this, columns, result);
            rows = opened;
            return opened;
        } catch (RuntimeException e) {
            throw Errors.of(e);
        }
    }

    final long update(SqlStatement statement, @Nullable Object[] parameters) throws SQLException {
        begin(statement);
        try {
            updateCount = statement.execute(parameters);
            return updateCount;
        } catch (RuntimeException e) {
            throw Errors.of(e);
        }
    }

    /** Returns whether the statement gave rows. */
    final boolean run(SqlStatement statement, @Nullable Object[] parameters) throws SQLException {
        if (statement.isQuery()) {
            query(statement, parameters);
        } else {
            update(statement, parameters);
        }
        return statement.isQuery();
    }

    static SqlStatement checkQuery(SqlStatement statement) throws SQLException {
        if (!statement.isQuery()) {
            throw new SQLException("the statement gives no rows; use executeUpdate or execute", "07005");
        }
        return statement;
    }

    static SqlStatement checkUpdate(SqlStatement statement) throws SQLException {
        if (statement.isQuery()) {
            throw new SQLException("the statement gives rows; use executeQuery or execute", "07003");
        }
        return statement;
    }

    /** The statements of a text, all parsed before any runs. A prepared statement refuses this. */
    List<SqlStatement> parse(String text) throws SQLException {
        checkOpen();
        ColomConnection.checkText(text);
        return connection.call(() -> {
            Script script = Script.of(text);
            List<String> parts = new ArrayList<>(script.statements());
            if (!script.rest().isEmpty()) {
                parts.add(script.rest());
            }
            return (parts.size() > 1 ? parts : List.of(text))
                    .stream().map(connection.sql::prepare).toList();
        });
    }

    private void runAllButLast(List<SqlStatement> statements) throws SQLException {
        for (SqlStatement statement : statements.subList(0, statements.size() - 1)) {
            if (statement.isQuery()) {
                query(statement, NO_PARAMETERS).skipAll();
            } else {
                update(statement, NO_PARAMETERS);
            }
        }
    }

    @Override
    public final ResultSet executeQuery(String text) throws SQLException {
        List<SqlStatement> statements = parse(text);
        SqlStatement last = checkQuery(statements.getLast());
        runAllButLast(statements);
        return query(last, NO_PARAMETERS);
    }

    @Override
    public final long executeLargeUpdate(String text) throws SQLException {
        List<SqlStatement> statements = parse(text);
        SqlStatement last = checkUpdate(statements.getLast());
        runAllButLast(statements);
        return update(last, NO_PARAMETERS);
    }

    @Override
    public final boolean execute(String text) throws SQLException {
        List<SqlStatement> statements = parse(text);
        runAllButLast(statements);
        return run(statements.getLast(), NO_PARAMETERS);
    }

    @Override
    public final int executeUpdate(String text) throws SQLException {
        return toInt(executeLargeUpdate(text));
    }

    @Override
    public final int executeUpdate(String text, int generatedKeys) throws SQLException {
        return executeUpdate(text);
    }

    @Override
    public final long executeLargeUpdate(String text, int generatedKeys) throws SQLException {
        return executeLargeUpdate(text);
    }

    @Override
    public final boolean execute(String text, int generatedKeys) throws SQLException {
        return execute(text);
    }

    @Override
    public final int executeUpdate(String text, int[] keyColumns) throws SQLException {
        throw noGeneratedKeys();
    }

    @Override
    public final int executeUpdate(String text, String[] keyColumns) throws SQLException {
        throw noGeneratedKeys();
    }

    @Override
    public final boolean execute(String text, int[] keyColumns) throws SQLException {
        throw noGeneratedKeys();
    }

    @Override
    public final boolean execute(String text, String[] keyColumns) throws SQLException {
        throw noGeneratedKeys();
    }

    static SQLException noGeneratedKeys() {
        return Errors.unsupported("generated keys, since no column of a table has any");
    }

    @Override
    public final ResultSet getGeneratedKeys() throws SQLException {
        checkOpen();
        return new Listing("GENERATED_KEY").toResultSet();
    }

    @Override
    public void addBatch(String text) throws SQLException {
        checkOpen();
        batch.add(ColomConnection.checkText(text));
    }

    @Override
    public void clearBatch() throws SQLException {
        checkOpen();
        batch.clear();
    }

    /** Runs the texts in turn, and stops at the first that fails. */
    @Override
    public long[] executeLargeBatch() throws SQLException {
        checkOpen();
        long[] counts = new long[batch.size()];
        int done = 0;
        try {
            for (; done < counts.length; done++) {
                counts[done] = executeLargeUpdate(batch.get(done));
            }
            return counts;
        } catch (SQLException e) {
            throw Errors.ofBatch(e, Arrays.copyOf(counts, done));
        } finally {
            batch.clear();
        }
    }

    @Override
    public final int[] executeBatch() throws SQLException {
        long[] counts = executeLargeBatch();
        int[] narrow = new int[counts.length];
        Arrays.setAll(narrow, i -> toInt(counts[i]));
        return narrow;
    }

    static int toInt(long count) {
        return (int) Math.min(count, Integer.MAX_VALUE);
    }

    @Override
    public final @Nullable ResultSet getResultSet() throws SQLException {
        checkOpen();
        return rows;
    }

    @Override
    public final int getUpdateCount() throws SQLException {
        return toInt(getLargeUpdateCount());
    }

    @Override
    public final long getLargeUpdateCount() throws SQLException {
        checkOpen();
        return updateCount;
    }

    @Override
    public final boolean getMoreResults() throws SQLException {
        checkOpen();
        dropResult();
        return false;
    }

    @Override
    public final boolean getMoreResults(int current) throws SQLException {
        if (current == KEEP_CURRENT_RESULT) {
            throw Errors.unsupported("several open results of one statement");
        }
        return getMoreResults();
    }

    private void dropResult() throws SQLException {
        updateCount = -1;
        ColomResultSet current = rows;
        if (current != null) {
            rows = null;
            current.release();
        }
    }

    @Override
    public final void cancel() throws SQLException {
        checkOpen();
        SqlStatement statement = latest;
        if (statement != null) {
            statement.cancel();
        }
    }

    @Override
    public final void close() throws SQLException {
        closed = true;
        dropResult();
    }
}
