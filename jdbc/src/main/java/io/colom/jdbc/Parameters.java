package io.colom.jdbc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URL;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns what JDBC takes as a parameter into what SQL does. Nothing that the caller can change is kept. */
final class Parameters {
    private Parameters() {}

    static @Nullable Object convert(@Nullable Object value) throws SQLException {
        return switch (value) {
            case null -> null;
            case Long _, String _, Integer _, Double _, Boolean _, BigDecimal _, Instant _, LocalDate _ -> value;
            case Byte _, Short _, Float _, BigInteger _, Duration _, Period _ -> value;
            case byte[] bytes -> bytes.clone();
            case Timestamp time -> time.toInstant();
            case Date date -> date.toLocalDate();
            case Time _, LocalTime _ -> throw Errors.unsupported("times of day, since no column has that type");
            case LocalDateTime time -> time.toInstant(ZoneOffset.UTC);
            case OffsetDateTime time -> time.toInstant();
            case ZonedDateTime time -> time.toInstant();
            case java.util.Date time -> time.toInstant();
            case Calendar time -> time.toInstant();
            case CharSequence _, Character _, UUID _, URL _ -> value.toString();
            case InputStream stream -> read(stream, Long.MAX_VALUE);
            case Reader reader -> read(reader, Long.MAX_VALUE);
            case Blob blob -> blob.length() == 0 ? new byte[0] : read(blob.getBinaryStream(), blob.length());
            case Clob clob -> read(clob.getCharacterStream(), clob.length());
            default ->
                throw new SQLException(
                        "a parameter cannot be a " + value.getClass().getTypeName(), "07006");
        };
    }

    /** Converts to one of {@link Types}. A value that is of that kind already stays as it is. */
    static @Nullable Object convert(@Nullable Object given, int type) throws SQLException {
        Object value = convert(given);
        if (value == null) {
            return null;
        }
        return switch (type) {
            case Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR ->
                Values.toText(value);
            case Types.BIT, Types.BOOLEAN -> Values.toBoolean(value);
            case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT ->
                value instanceof Number ? value : Values.toDecimal(value);
            case Types.DECIMAL, Types.NUMERIC -> Values.toDecimal(value);
            case Types.REAL, Types.FLOAT, Types.DOUBLE -> Values.toDouble(value);
            // A java.util.Date stands for a day in the JVM's zone, as a java.sql.Date does.
            case Types.DATE ->
                Values.toDay(value, given instanceof java.util.Date ? ZoneId.systemDefault() : ZoneOffset.UTC);
            case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE -> Values.toInstant(value, ZoneOffset.UTC);
            default -> value;
        };
    }

    @SuppressWarnings("JavaUtilDate") // JDBC's classes of time are all dates.
    static LocalDate dayOf(Date date, Calendar calendar) {
        return LocalDate.ofInstant(Instant.ofEpochMilli(date.getTime()), Values.zoneOf(calendar));
    }

    static byte @Nullable [] read(@Nullable InputStream stream, long length) throws SQLException {
        Errors.checkNotNegative("a length", length);
        try {
            byte[] bytes = stream == null ? null : stream.readNBytes(ColomStatement.toInt(length));
            checkLength(bytes == null ? length : bytes.length, length);
            return bytes;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    static @Nullable String readAscii(@Nullable InputStream stream, long length) throws SQLException {
        return stream == null ? null : read(new InputStreamReader(stream, US_ASCII.newDecoder()), length);
    }

    static @Nullable String read(@Nullable Reader reader, long length) throws SQLException {
        Errors.checkNotNegative("a length", length);
        if (reader == null) {
            return null;
        }
        try {
            StringBuilder text = new StringBuilder();
            char[] buffer = new char[4096];
            for (int count = 0; count >= 0 && text.length() < length; ) {
                count = reader.read(buffer, 0, (int) Math.min(buffer.length, length - text.length()));
                text.append(buffer, 0, Math.max(count, 0));
            }
            checkLength(text.length(), length);
            return text.toString();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** {@link Long#MAX_VALUE} promises nothing. */
    private static void checkLength(long found, long promised) throws SQLException {
        if (found != promised && promised != Long.MAX_VALUE) {
            throw new SQLDataException("the parameter's stream ends after " + found + " of " + promised, "22026");
        }
    }

    private static SQLException unreadable(IOException cause) {
        return new SQLDataException("the parameter's stream cannot be read: " + cause, "22000", cause);
    }
}
