package io.colom.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.TimeZone;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Values of each type, through the setters and the getters. */
class ValuesTest extends JdbcFixture {
    private static final Instant TIME = Instant.parse("2024-03-31T01:30:00.123456Z");

    private ResultSet select(String expressions, Object... parameters) throws SQLException {
        PreparedStatement statement = connection.prepareStatement("SELECT " + expressions);
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
        ResultSet row = statement.executeQuery();
        assertThat(row.next()).isTrue();
        return row;
    }

    @Test
    void everyTypeComesBackAsItsMetadataSays() throws Exception {
        execute("CREATE TABLE t (a BOOLEAN, b INTEGER, c BIGINT, d DOUBLE, e DECIMAL(5,2), f VARCHAR, g BLOB, h DATE,"
                + " i TIMESTAMP, j TIMESTAMP_NS)");
        Object[] values = {
            true,
            1,
            2L,
            0.5,
            new BigDecimal("-1.50"),
            "é😀",
            new byte[] {0, -1},
            Date.valueOf("2024-02-29"),
            Timestamp.from(TIME),
            Timestamp.from(TIME.plusNanos(1))
        };
        PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
        for (boolean isNull : new boolean[] {false, true}) {
            for (int i = 0; i < values.length; i++) {
                insert.setObject(i + 1, isNull ? null : values[i]);
            }
            insert.execute();
        }
        ResultSet row = select("* FROM t");
        for (int i = 0; i < values.length; i++) {
            assertThat(row.getObject(i + 1)).isEqualTo(values[i]);
            assertThat(row.wasNull()).isFalse();
            assertThat(row.getMetaData().getColumnClassName(i + 1))
                    .isEqualTo(values[i].getClass().getName());
        }
        assertThat(row.next()).isTrue();
        assertThat(row.getInt("b")).isZero();
        assertThat(row.wasNull()).isTrue();
        assertThat(row.getObject("h", LocalDate.class)).isNull();
        assertThat(rows("SELECT * FROM t LIMIT 1"))
                .containsExactly("true 1 2 0.5 -1.50 é😀 00ff 2024-02-29 2024-03-31 01:30:00.123456"
                        + " 2024-03-31 01:30:00.123456001");
    }

    @Test
    void aTimestampIsTheSameInstantInAnyZone() throws SQLException {
        TimeZone usual = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("America/Los_Angeles"));
        try {
            LocalDateTime inUtc = LocalDateTime.ofInstant(TIME, ZoneOffset.UTC);
            for (Object given : List.of(TIME, Timestamp.from(TIME), inUtc, TIME.atOffset(ZoneOffset.ofHours(9)))) {
                ResultSet row = select("?", given);
                assertThat(row.getObject(1, Instant.class)).isEqualTo(TIME);
                assertThat(row.getTimestamp(1).toInstant()).isEqualTo(TIME);
                assertThat(row.getObject(1, LocalDateTime.class)).isEqualTo(inUtc);
            }
            Calendar tokyo = new GregorianCalendar(TimeZone.getTimeZone("Asia/Tokyo"));
            Date midnightInTokyo = select("DATE '2024-01-31'").getDate(1, tokyo);
            assertThat(midnightInTokyo.getTime())
                    .isEqualTo(Instant.parse("2024-01-30T15:00:00Z").toEpochMilli());
            PreparedStatement days = connection.prepareStatement("SELECT ?, ?");
            days.setDate(1, midnightInTokyo, tokyo);
            days.setDate(2, Date.valueOf("2024-01-31"));
            assertThat(rows(days.executeQuery())).containsExactly("2024-01-31 2024-01-31");
        } finally {
            TimeZone.setDefault(usual);
        }
    }

    @Test
    void aGetterConvertsButNeverWrapsAround() throws SQLException {
        ResultSet row =
                select("3000000000, -2.9, '12', 'x', 1e300, 'nan'::DOUBLE, '1e999999999', '2024-01-31 10:00+02:00'");
        assertThat(row.getObject(1, long.class)).isEqualTo(3_000_000_000L);
        assertThat(row.getInt(2)).isEqualTo(-2);
        assertThat(row.getShort(3)).isEqualTo((short) 12);
        assertThat(row.getObject(8, Instant.class)).isEqualTo("2024-01-31T08:00:00Z");
        failsWith("22003", () -> row.getInt(1));
        failsWith("22018", () -> row.getInt(4));
        failsWith("22018", () -> row.getBoolean(4));
        failsWith("22018", () -> row.getDate(4));
        failsWith("22003", () -> row.getLong(5));
        failsWith("22003", () -> row.getFloat(5));
        failsWith("22018", () -> row.getLong(6));
        failsWith("22003", () -> row.getLong(7));
        failsWith("07009", () -> row.getInt(0));
        failsWith("42S22", () -> row.getInt("missing"));
    }

    @Test
    void streamsAreReadAndArraysCopiedWhenTheyAreSet() throws SQLException {
        PreparedStatement statement = connection.prepareStatement("SELECT ?, ?, ?, ? + 1, ?");
        byte[] bytes = {1, 2, 3};
        statement.setBytes(1, bytes);
        statement.setBinaryStream(2, new ByteArrayInputStream(bytes), 2);
        statement.setCharacterStream(3, new StringReader("some text"), 4);
        statement.setObject(4, "1.255", Types.DECIMAL, 2);
        statement.setObject(5, 7, JDBCType.VARCHAR);
        bytes[0] = 9;
        failsWith("22026", () -> statement.setCharacterStream(3, new StringReader("short"), 6));

        assertThat(rows(statement.executeQuery())).containsExactly("010203 0102 some 2.26 7");
        ResultSet row = select("?, ?", bytes, new UUID(1, 2));
        assertThat(row.getBlob(1).getBytes(2, 2)).containsExactly(2, 3);
        assertThat(row.getObject(2, UUID.class)).isEqualTo(new UUID(1, 2));
    }
}
