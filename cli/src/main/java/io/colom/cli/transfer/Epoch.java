package io.colom.cli.transfer;

import io.colom.table.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.Locale;

/** The units in which a number may count time: since 1970, or in days as spreadsheets do. */
enum Epoch {
    EPOCH_S(9),
    EPOCH_MS(6),
    EPOCH_US(3),
    EPOCH_NS(0),
    SERIAL_DATE(0),
    SERIAL_TIME(0);

    private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);

    private static final BigDecimal MILLIS_PER_DAY = BigDecimal.valueOf(86_400_000);
    private static final BigDecimal SERIAL_OF_1970 = BigDecimal.valueOf(25_569);

    /** Before March 1900 spreadsheets disagree, since Excel counts a leap day that never was. */
    private static final BigDecimal FIRST_SERIAL = BigDecimal.valueOf(61);

    private final int digitsToNanos;

    Epoch(int digitsToNanos) {
        this.digitsToNanos = digitsToNanos;
    }

    /** The unit in which a count is a time of this era: 10 digits are seconds, 13 milliseconds, and so on. */
    static Epoch likeliestFor(String count) {
        int digits = count.replaceFirst("\\..*", "").length();
        return digits < 12 ? EPOCH_S : digits < 15 ? EPOCH_MS : digits < 18 ? EPOCH_US : EPOCH_NS;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    Type type() {
        return switch (this) {
            case EPOCH_NS -> Type.TIMESTAMP_NANOS;
            case SERIAL_DATE -> Type.DATE;
            default -> Type.TIMESTAMP;
        };
    }

    Instant toInstant(BigDecimal count) {
        if (this == SERIAL_DATE || this == SERIAL_TIME) {
            if (count.compareTo(FIRST_SERIAL) < 0) {
                throw new ArithmeticException("a serial date before March 1900");
            }
            // A spreadsheet shows milliseconds at most; the digits beyond are those of a binary fraction.
            BigDecimal millis = count.subtract(SERIAL_OF_1970).multiply(MILLIS_PER_DAY);
            return Instant.ofEpochMilli(
                    millis.setScale(0, RoundingMode.HALF_EVEN).longValueExact());
        }
        BigInteger[] parts =
                count.movePointRight(digitsToNanos).toBigIntegerExact().divideAndRemainder(NANOS_PER_SECOND);
        return Instant.ofEpochSecond(parts[0].longValueExact(), parts[1].longValueExact());
    }
}
