package io.colom.jdbc;

import io.colom.sql.SqlStatement;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that is parsed once, and keeps its plan between runs. */
final class ColomPreparedStatement extends TypedSetters {
    private static final Object UNSET = new Object();

    private final SqlStatement statement;
    private final @Nullable Object[] parameters;
    private final List<@Nullable Object[]> batch = new ArrayList<>();

    ColomPreparedStatement(ColomConnection connection, SqlStatement statement) {
        super(connection);
        this.statement = statement;
        parameters = new @Nullable Object[statement.parameterCount()];
        Arrays.fill(parameters, UNSET);
    }

    @Override
    public void setObject(int position, @Nullable Object value) throws SQLException {
        checkOpen();
        parameters[Errors.checkPosition("parameter", position, parameters.length)] = Parameters.convert(value);
    }

    @Override
    public void setObject(int position, @Nullable Object value, int type) throws SQLException {
        setObject(position, Parameters.convert(value, type));
    }

    @Override
    public void setObject(int position, @Nullable Object value, int type, int scale) throws SQLException {
        Object converted = Parameters.convert(value, type);
        boolean isScaled = type == Types.DECIMAL || type == Types.NUMERIC;
        setObject(
                position,
                isScaled && converted instanceof BigDecimal exact
                        ? exact.setScale(scale, RoundingMode.HALF_UP)
                        : converted);
    }

    @Override
    public void setObject(int position, @Nullable Object value, SQLType type) throws SQLException {
        setObject(position, value, type.getVendorTypeNumber());
    }

    @Override
    public void setObject(int position, @Nullable Object value, SQLType type, int scale) throws SQLException {
        setObject(position, value, type.getVendorTypeNumber(), scale);
    }

    @Override
    public void clearParameters() throws SQLException {
        checkOpen();
        Arrays.fill(parameters, UNSET);
    }

    /** A copy, since the caller may set the next parameters while a result is open or a batch waits. */
    private @Nullable Object[] boundParameters() throws SQLException {
        checkOpen();
        for (int i = 0; i < parameters.length; i++) {
            if (UNSET.equals(parameters[i])) {
                throw new SQLException("parameter " + (i + 1) + " has not been set", "07001");
            }
        }
        return parameters.clone();
    }

    @Override
    public ResultSet executeQuery() throws SQLException {
        return query(checkQuery(statement), boundParameters());
    }

    @Override
    public int executeUpdate() throws SQLException {
        return toInt(executeLargeUpdate());
    }

    @Override
    public long executeLargeUpdate() throws SQLException {
        return update(checkUpdate(statement), boundParameters());
    }

    @Override
    public boolean execute() throws SQLException {
        return run(statement, boundParameters());
    }

    @Override
    public void addBatch() throws SQLException {
        batch.add(boundParameters());
    }

    @Override
    public void clearBatch() throws SQLException {
        checkOpen();
        batch.clear();
    }

    /** The batch is one atomic statement, so after a failure none of its rows has a count. */
    @Override
    public long[] executeLargeBatch() throws SQLException {
        begin(statement);
        try {
            checkUpdate(statement);
            return batch.isEmpty() ? new long[0] : connection.call(() -> statement.executeBatch(batch));
        } catch (SQLException e) {
            throw Errors.ofBatch(e, new long[0]);
        } finally {
            batch.clear();
        }
    }

    @Override
    public @Nullable ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        return statement.isQuery() ? ResultColumns.of(connection.call(statement::columns)) : null;
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        checkOpen();
        return new UntypedParameters(parameters.length);
    }

    @Override
    List<SqlStatement> parse(String text) throws SQLException {
        throw otherText();
    }

    @Override
    public void addBatch(String text) throws SQLException {
        throw otherText();
    }

    private static SQLException otherText() {
        return Errors.outOfSequence("a prepared statement runs only its own SQL");
    }
}
