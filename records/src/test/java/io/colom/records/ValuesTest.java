package io.colom.records;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.colom.codecs.column.Tradeoff;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What each type holds and refuses. Decimals here are DECIMAL(5,2). */
class ValuesTest {
    private static final Instant FIRST_NANO = Instant.EPOCH.plusNanos(Long.MIN_VALUE);
    private static final Instant LAST_NANO = Instant.EPOCH.plusNanos(Long.MAX_VALUE);

    static Stream<Arguments> held() {
        return Stream.of(
                arguments(Kind.INT, (long) Integer.MIN_VALUE, Integer.MIN_VALUE),
                arguments(Kind.LONG, 7, 7L),
                arguments(Kind.LONG, new BigDecimal("1.0e3"), 1000L),
                arguments(Kind.LONG, BigInteger.valueOf(Long.MIN_VALUE), Long.MIN_VALUE),
                arguments(Kind.DOUBLE, 1L << 53, 0x1p53),
                arguments(Kind.DOUBLE, -0.0, -0.0),
                arguments(Kind.DECIMAL, new BigDecimal("-999.990"), new BigDecimal("-999.99")),
                arguments(Kind.DECIMAL, new BigDecimal("0.01"), new BigDecimal("0.01")),
                arguments(Kind.DECIMAL, new BigDecimal("0e999999999"), new BigDecimal("0.00")),
                arguments(Kind.DECIMAL, 21.5, new BigDecimal("21.50")),
                arguments(Kind.STRING, "\0\uD83D\uDE00", "\0\uD83D\uDE00"),
                arguments(Kind.DATE, LocalDate.of(-4000, 1, 1), LocalDate.of(-4000, 1, 1)),
                arguments(Kind.TIMESTAMP, Instant.EPOCH.minusNanos(1000), Instant.EPOCH.minusNanos(1000)),
                arguments(Kind.TIMESTAMP_NANOS, FIRST_NANO, FIRST_NANO),
                arguments(Kind.TIMESTAMP_NANOS, LAST_NANO, LAST_NANO));
    }

    static Stream<Arguments> refused() {
        return Stream.of(
                arguments(Kind.BOOLEAN, 1),
                arguments(Kind.INT, 1L << 31),
                arguments(Kind.LONG, 0.5),
                arguments(Kind.LONG, 0x1p63),
                arguments(Kind.LONG, Double.NaN),
                arguments(Kind.LONG, "1"),
                arguments(Kind.DOUBLE, (1L << 53) + 1),
                arguments(Kind.DOUBLE, new BigDecimal("0.1")),
                arguments(Kind.DOUBLE, new BigDecimal("1e400")),
                arguments(Kind.DECIMAL, 1000),
                arguments(Kind.DECIMAL, 0.1),
                arguments(Kind.DECIMAL, new BigDecimal("1.001")),
                arguments(Kind.DECIMAL, new BigDecimal("1e999999999")),
                arguments(Kind.DECIMAL, new BigDecimal("1e-999999999")),
                arguments(Kind.STRING, "\uD83D"),
                arguments(Kind.STRING, "\uDE00\uD83D"),
                arguments(Kind.BYTES, "text"),
                arguments(Kind.DATE, LocalDate.MAX),
                arguments(Kind.TIMESTAMP, Instant.EPOCH.plusNanos(1)),
                arguments(Kind.TIMESTAMP, Instant.MIN),
                arguments(Kind.TIMESTAMP_NANOS, FIRST_NANO.minusNanos(1)),
                arguments(Kind.TIMESTAMP_NANOS, LAST_NANO.plusNanos(1)));
    }

    @ParameterizedTest
    @MethodSource("held")
    void aValueThatFitsComesBackInTheClassOfItsType(Kind kind, Object given, Object expected) {
        assertEquals(expected, roundTrip(kind, given));
    }

    @ParameterizedTest
    @MethodSource("refused")
    void aValueThatDoesNotFitExactlyIsRefusedByColumn(Kind kind, Object given) {
        assertThatThrownBy(() -> roundTrip(kind, given))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("column 'c' of type " + kind);
    }

    @Test
    void aNanKeepsItsBits() {
        long bits = 0xFFF8_0000_DEAD_BEEFL;

        assertEquals(bits, Double.doubleToRawLongBits((Double) roundTrip(Kind.DOUBLE, Double.longBitsToDouble(bits))));
    }

    @Test
    void bytesOnDiskStayAsDocumented() {
        RowCodec codec = new RowCodec(new Layout(
                1,
                Tradeoff.BALANCE,
                List.of(field(Kind.INT, 2), field(Kind.STRING, 1), field(Kind.DATE, 0), field(Kind.LONG, 0))));
        Object[] row = {1, "a\0", null, -2L};

        assertEquals("6100ff0000" + "80000001", HexFormat.of().formatHex(codec.key(i -> row[i], codec.newScratch())));
        assertEquals("01" + "01" + "03", HexFormat.of().formatHex(codec.value(i -> row[i], codec.newScratch())));
    }

    private static Object roundTrip(Kind kind, Object value) {
        RowCodec codec = new RowCodec(new Layout(1, Tradeoff.BALANCE, List.of(field(Kind.INT, 1), field(kind, 0))));
        Object[] row = {0, value};
        return codec.decode(codec.key(i -> row[i], codec.newScratch()), codec.value(i -> row[i], codec.newScratch()))[
                1];
    }

    private static Field field(Kind kind, int keyRank) {
        boolean decimal = kind == Kind.DECIMAL;
        return new Field("c", kind, decimal ? 5 : 0, decimal ? 2 : 0, keyRank, 1, 0);
    }
}
