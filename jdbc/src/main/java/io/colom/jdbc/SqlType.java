package io.colom.jdbc;

import io.colom.table.Type;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.ResultSet;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The types as JDBC knows them, under their names in SQL, and in the order of their codes. */
enum SqlType {
    BIGINT(Types.BIGINT, Long.class, 19),
    BLOB(Types.VARBINARY, byte[].class, Integer.MAX_VALUE),
    DECIMAL(Types.DECIMAL, BigDecimal.class, 18),
    INTEGER(Types.INTEGER, Integer.class, 10),
    DOUBLE(Types.DOUBLE, Double.class, 17),
    VARCHAR(Types.VARCHAR, String.class, Integer.MAX_VALUE),
    BOOLEAN(Types.BOOLEAN, Boolean.class, 1),
    DATE(Types.DATE, Date.class, 10),
    TIMESTAMP(Types.TIMESTAMP, Timestamp.class, 26),
    TIMESTAMP_NS(Types.TIMESTAMP, Timestamp.class, 29),
    INTERVAL(Types.OTHER, Duration.class, 32);

    /** As in {@link Types}. */
    final int code;

    /** What {@link ResultSet#getObject(int)} returns. */
    final Class<?> javaClass;

    /** The most digits of a number, or else characters or bytes. */
    final int size;

    SqlType(int code, Class<?> javaClass, int size) {
        this.code = code;
        this.javaClass = javaClass;
        this.size = size;
    }

    static SqlType of(Type type) {
        return switch (type.name()) {
            case "INT" -> INTEGER;
            case "LONG" -> BIGINT;
            case "STRING" -> VARCHAR;
            case "BYTES" -> BLOB;
            case "TIMESTAMP_NANOS" -> TIMESTAMP_NS;
            default -> valueOf(type.name());
        };
    }

    boolean isNumber() {
        return Number.class.isAssignableFrom(javaClass);
    }

    /** The most digits after the point. */
    int maxScale() {
        return switch (this) {
            case DECIMAL -> size;
            case TIMESTAMP, INTERVAL -> 6;
            case TIMESTAMP_NS -> 9;
            default -> 0;
        };
    }

    /** What stands before a value's text, and the quote after it, in SQL; or null if nothing does. */
    @Nullable
    String literalPrefix() {
        return isNumber() || this == BOOLEAN ? null : this == VARCHAR || this == BLOB ? "'" : name() + " '";
    }

    static int sizeOf(Type type) {
        return of(type) == DECIMAL ? type.precision() : of(type).size;
    }

    static int scaleOf(Type type) {
        return of(type) == DECIMAL ? type.scale() : of(type).maxScale();
    }

    static int displaySizeOf(Type type) {
        return switch (of(type)) {
            case BOOLEAN -> "false".length();
            case INTEGER, BIGINT -> sizeOf(type) + "-".length();
            case DECIMAL -> sizeOf(type) + "-0.".length();
            case DOUBLE -> sizeOf(type) + "-.E-308".length();
            default -> sizeOf(type);
        };
    }
}
