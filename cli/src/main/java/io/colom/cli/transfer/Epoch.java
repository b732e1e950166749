package io.colom.cli.transfer;

import io.colom.table.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;

/** The units in which a number may count the time since 1970. */
enum Epoch {
    EPOCH_S(9),
    EPOCH_MS(6),
    EPOCH_US(3),
    EPOCH_NS(0);

    private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);

    private final int digitsToNanos;

    Epoch(int digitsToNanos) {
        this.digitsToNanos = digitsToNanos;
    }

    Type type() {
        return this == EPOCH_NS ? Type.TIMESTAMP_NANOS : Type.TIMESTAMP;
    }

    Instant toInstant(BigDecimal count) {
        BigInteger[] parts =
                count.movePointRight(digitsToNanos).toBigIntegerExact().divideAndRemainder(NANOS_PER_SECOND);
        return Instant.ofEpochSecond(parts[0].longValueExact(), parts[1].longValueExact());
    }
}
