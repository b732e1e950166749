package io.colom.jdbc;

import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.NClob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Struct;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The methods of a connection that need no state: settings that have one value here, and what is not supported. */
abstract class FixedConnection extends SelfWrapper implements Connection {
    abstract void checkOpen() throws SQLException;

    @Override
    public final CallableStatement prepareCall(String sql) throws SQLException {
        throw Errors.unsupported("stored procedures");
    }

    @Override
    public final CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
        throw Errors.unsupported("stored procedures");
    }

    @Override
    public final CallableStatement prepareCall(String sql, int type, int concurrency, int holdability)
            throws SQLException {
        throw Errors.unsupported("stored procedures");
    }

    @Override
    public final Savepoint setSavepoint() throws SQLException {
        throw Errors.unsupported("savepoints");
    }

    @Override
    public final Savepoint setSavepoint(String name) throws SQLException {
        throw Errors.unsupported("savepoints");
    }

    @Override
    public final void rollback(Savepoint savepoint) throws SQLException {
        throw Errors.unsupported("savepoints");
    }

    @Override
    public final void releaseSavepoint(Savepoint savepoint) throws SQLException {
        throw Errors.unsupported("savepoints");
    }

    @Override
    public final Clob createClob() throws SQLException {
        throw Errors.unsupported("createClob");
    }

    @Override
    public final Blob createBlob() throws SQLException {
        throw Errors.unsupported("createBlob");
    }

    @Override
    public final NClob createNClob() throws SQLException {
        throw Errors.unsupported("createNClob");
    }

    @Override
    public final SQLXML createSQLXML() throws SQLException {
        throw Errors.unsupported("createSQLXML");
    }

    @Override
    public final Array createArrayOf(String typeName, Object[] elements) throws SQLException {
        throw Errors.unsupported("arrays");
    }

    @Override
    public final Struct createStruct(String typeName, Object[] attributes) throws SQLException {
        throw Errors.unsupported("structs");
    }

    @Override
    public final String nativeSQL(String sql) throws SQLException {
        checkOpen();
        return sql;
    }

    @Override
    public final void setCatalog(@Nullable String catalog) throws SQLException {
        checkOpen();
    }

    @Override
    public final @Nullable String getCatalog() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public final void setSchema(@Nullable String schema) throws SQLException {
        checkOpen();
    }

    @Override
    public final @Nullable String getSchema() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public final Map<String, Class<?>> getTypeMap() throws SQLException {
        checkOpen();
        return new HashMap<>();
    }

    @Override
    public final void setTypeMap(@Nullable Map<String, Class<?>> types) throws SQLException {
        if (types != null && !types.isEmpty()) {
            throw Errors.unsupported("maps of types");
        }
    }

    @Override
    public final void setHoldability(int holdability) throws SQLException {
        checkOpen();
    }

    @Override
    public final int getHoldability() throws SQLException {
        checkOpen();
        return ResultSet.HOLD_CURSORS_OVER_COMMIT;
    }

    /** A driver may give a stricter level than was asked for, and this one always gives the strictest. */
    @Override
    public final void setTransactionIsolation(int level) throws SQLException {
        checkOpen();
        if (Integer.bitCount(level) != 1 || level < 0 || level > TRANSACTION_SERIALIZABLE) {
            throw Errors.badArgument(level + " is no level of isolation");
        }
    }

    @Override
    public final int getTransactionIsolation() throws SQLException {
        checkOpen();
        return TRANSACTION_SERIALIZABLE;
    }

    @Override
    public final void setClientInfo(String name, @Nullable String value) {}

    @Override
    public final void setClientInfo(Properties properties) {}

    @Override
    public final @Nullable String getClientInfo(String name) throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public final Properties getClientInfo() throws SQLException {
        checkOpen();
        return new Properties();
    }

    @Override
    public final void setNetworkTimeout(Executor executor, int millis) throws SQLException {
        checkOpen();
        Errors.checkNotNegative("a timeout", millis);
    }

    @Override
    public final int getNetworkTimeout() throws SQLException {
        checkOpen();
        return 0;
    }
}
