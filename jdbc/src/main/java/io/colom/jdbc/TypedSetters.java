package io.colom.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** The setters of a prepared statement, which all lead to {@link #setObject(int, Object)}. */
abstract class TypedSetters extends ColomStatement implements PreparedStatement {
    TypedSetters(ColomConnection connection) {
        super(connection);
    }

    @Override
    public final void setNull(int position, int type) throws SQLException {
        setObject(position, null);
    }

    @Override
    public final void setBoolean(int position, boolean value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setByte(int position, byte value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setShort(int position, short value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setInt(int position, int value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setLong(int position, long value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setFloat(int position, float value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setDouble(int position, double value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setBigDecimal(int position, @Nullable BigDecimal value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setString(int position, @Nullable String value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setBytes(int position, byte @Nullable [] value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setDate(int position, @Nullable Date value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setTime(int position, @Nullable Time value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setTimestamp(int position, @Nullable Timestamp value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setAsciiStream(int position, @Nullable InputStream value, int length) throws SQLException {
        setObject(position, Parameters.readAscii(value, length));
    }

    @Deprecated
    @Override
    public final void setUnicodeStream(int position, @Nullable InputStream value, int length) throws SQLException {
        throw Errors.unsupported("setUnicodeStream");
    }

    @Override
    public final void setBinaryStream(int position, @Nullable InputStream value, int length) throws SQLException {
        setObject(position, Parameters.read(value, length));
    }

    @Override
    public final void setCharacterStream(int position, @Nullable Reader value, int length) throws SQLException {
        setObject(position, Parameters.read(value, length));
    }

    @Override
    public final void setRef(int position, @Nullable Ref value) throws SQLException {
        throw Errors.unsupported("setRef");
    }

    @Override
    public final void setBlob(int position, @Nullable Blob value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setClob(int position, @Nullable Clob value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setArray(int position, @Nullable Array value) throws SQLException {
        throw Errors.unsupported("setArray");
    }

    @Override
    public final void setDate(int position, @Nullable Date value, @Nullable Calendar calendar) throws SQLException {
        setObject(position, value == null || calendar == null ? value : Parameters.dayOf(value, calendar));
    }

    @Override
    public final void setTime(int position, @Nullable Time value, @Nullable Calendar calendar) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setTimestamp(int position, @Nullable Timestamp value, @Nullable Calendar calendar)
            throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setNull(int position, int type, String typeName) throws SQLException {
        setObject(position, null);
    }

    @Override
    public final void setURL(int position, @Nullable URL value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setRowId(int position, @Nullable RowId value) throws SQLException {
        throw Errors.unsupported("setRowId");
    }

    @Override
    public final void setNString(int position, @Nullable String value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setNCharacterStream(int position, @Nullable Reader value, long length) throws SQLException {
        setObject(position, Parameters.read(value, length));
    }

    @Override
    public final void setNClob(int position, @Nullable NClob value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setClob(int position, @Nullable Reader value, long length) throws SQLException {
        setObject(position, Parameters.read(value, length));
    }

    @Override
    public final void setBlob(int position, @Nullable InputStream value, long length) throws SQLException {
        setObject(position, Parameters.read(value, length));
    }

    @Override
    public final void setNClob(int position, @Nullable Reader value, long length) throws SQLException {
        setObject(position, Parameters.read(value, length));
    }

    @Override
    public final void setSQLXML(int position, @Nullable SQLXML value) throws SQLException {
        throw Errors.unsupported("setSQLXML");
    }

    @Override
    public final void setAsciiStream(int position, @Nullable InputStream value, long length) throws SQLException {
        setObject(position, Parameters.readAscii(value, length));
    }

    @Override
    public final void setBinaryStream(int position, @Nullable InputStream value, long length) throws SQLException {
        setObject(position, Parameters.read(value, length));
    }

    @Override
    public final void setCharacterStream(int position, @Nullable Reader value, long length) throws SQLException {
        setObject(position, Parameters.read(value, length));
    }

    @Override
    public final void setAsciiStream(int position, @Nullable InputStream value) throws SQLException {
        setObject(position, Parameters.readAscii(value, Long.MAX_VALUE));
    }

    @Override
    public final void setBinaryStream(int position, @Nullable InputStream value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setCharacterStream(int position, @Nullable Reader value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setNCharacterStream(int position, @Nullable Reader value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setClob(int position, @Nullable Reader value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setBlob(int position, @Nullable InputStream value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public final void setNClob(int position, @Nullable Reader value) throws SQLException {
        setObject(position, value);
    }
}
