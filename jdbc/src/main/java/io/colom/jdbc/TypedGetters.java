package io.colom.jdbc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The getters of a result set, which all convert {@link #value}. */
abstract class TypedGetters extends ForwardResultSet {
    /** The value of a column in the current row, as the class of its type in a table. */
    abstract @Nullable Object value(int column) throws SQLException;

    @Override
    public final @Nullable String getString(int column) throws SQLException {
        Object value = value(column);
        return value == null ? null : Values.toText(value);
    }

    @Override
    public final @Nullable String getNString(int column) throws SQLException {
        return getString(column);
    }

    @Override
    public final boolean getBoolean(int column) throws SQLException {
        Object value = value(column);
        return value != null && Values.toBoolean(value);
    }

    @Override
    public final byte getByte(int column) throws SQLException {
        Object value = value(column);
        return value == null ? 0 : (byte) Values.toWhole(value, Byte.MAX_VALUE, "byte");
    }

    @Override
    public final short getShort(int column) throws SQLException {
        Object value = value(column);
        return value == null ? 0 : (short) Values.toWhole(value, Short.MAX_VALUE, "short");
    }

    @Override
    public final int getInt(int column) throws SQLException {
        Object value = value(column);
        return value == null ? 0 : (int) Values.toWhole(value, Integer.MAX_VALUE, "int");
    }

    @Override
    public final long getLong(int column) throws SQLException {
        Object value = value(column);
        return value == null ? 0 : Values.toWhole(value, Long.MAX_VALUE, "long");
    }

    @Override
    public final float getFloat(int column) throws SQLException {
        Object value = value(column);
        return value == null ? 0 : Values.toFloat(value);
    }

    @Override
    public final double getDouble(int column) throws SQLException {
        Object value = value(column);
        return value == null ? 0 : Values.toDouble(value);
    }

    @Override
    public final @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
        Object value = value(column);
        return value == null ? null : Values.toDecimal(value);
    }

    @Deprecated
    @Override
    public final @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
        Object value = value(column);
        return value == null ? null : Values.toDecimal(value).setScale(scale, RoundingMode.HALF_UP);
    }

    @Override
    public final byte @Nullable [] getBytes(int column) throws SQLException {
        Object value = value(column);
        return value == null ? null : Values.toBytes(value);
    }

    @Override
    public final @Nullable Date getDate(int column) throws SQLException {
        return getObject(column, Date.class);
    }

    @Override
    public final @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
        Object value = value(column);
        if (value == null || calendar == null) {
            return getDate(column);
        }
        ZoneId zone = Values.zoneOf(calendar);
        return new Date(Values.toDay(value, zone).atStartOfDay(zone).toInstant().toEpochMilli());
    }

    @Override
    public final @Nullable Time getTime(int column) throws SQLException {
        return getTime(column, null);
    }

    @Override
    public final @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
        Object value = value(column);
        return value == null
                ? null
                : new Time(Values.toInstant(value, Values.zoneOf(calendar))
                        .atZone(Values.zoneOf(calendar))
                        .with(LocalDate.EPOCH)
                        .toInstant()
                        .toEpochMilli());
    }

    @Override
    public final @Nullable Timestamp getTimestamp(int column) throws SQLException {
        return getTimestamp(column, null);
    }

    @Override
    public final @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar) throws SQLException {
        Object value = value(column);
        return value == null ? null : Timestamp.from(Values.toInstant(value, Values.zoneOf(calendar)));
    }

    @Override
    public final @Nullable InputStream getAsciiStream(int column) throws SQLException {
        Object value = value(column);
        return value == null
                ? null
                : new ByteArrayInputStream(Values.toText(value).getBytes(US_ASCII));
    }

    @Override
    public final @Nullable InputStream getBinaryStream(int column) throws SQLException {
        Object value = value(column);
        return value == null ? null : new ByteArrayInputStream(Values.toBytes(value));
    }

    @Override
    public final @Nullable Reader getCharacterStream(int column) throws SQLException {
        Object value = value(column);
        return value == null ? null : new StringReader(Values.toText(value));
    }

    @Override
    public final @Nullable Reader getNCharacterStream(int column) throws SQLException {
        return getCharacterStream(column);
    }

    @Override
    public final @Nullable Blob getBlob(int column) throws SQLException {
        return getObject(column, Blob.class);
    }

    @Override
    public final @Nullable Clob getClob(int column) throws SQLException {
        return getObject(column, Clob.class);
    }

    @Override
    public final @Nullable Object getObject(int column) throws SQLException {
        Object value = value(column);
        return value == null ? null : Values.toStandard(value);
    }

    @Override
    public final @Nullable Object getObject(int column, @Nullable Map<String, Class<?>> types) throws SQLException {
        return getObject(column);
    }

    @Override
    @SuppressWarnings("unchecked") // The class of a primitive stands for its box, which Class.cast refuses.
    public final <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
        Object value = value(column);
        return value == null ? null : (T) Values.to(value, type);
    }
}
