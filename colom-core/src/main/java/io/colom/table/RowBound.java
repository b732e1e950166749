package io.colom.table;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A place in the order of a table's keys: just before, or just after, all keys that begin with some values. Bounds are
 * ordered as every table that accepts their values would order them, so comparing them takes no schema.
 */
record RowBound(Row values, boolean isAfter) {
    static final RowBound FIRST = before(Row.of());
    static final RowBound LAST = after(Row.of());

    static RowBound before(Row values) {
        return new RowBound(values, false);
    }

    static RowBound after(Row values) {
        return new RowBound(values, true);
    }

    static RowBound min(RowBound a, RowBound b) {
        return compare(a, b) <= 0 ? a : b;
    }

    static RowBound max(RowBound a, RowBound b) {
        return compare(a, b) >= 0 ? a : b;
    }

    private static int compare(RowBound a, RowBound b) {
        int shared = Math.min(a.values.size(), b.values.size());
        for (int i = 0; i < shared; i++) {
            int order = compareValues(a.values.get(i), b.values.get(i));
            if (order != 0) {
                return order;
            }
        }
        return Integer.compare(a.sideAt(shared), b.sideAt(shared));
    }

    /** Where it lies against the keys that share its first {@code count} values: before, among or after them. */
    private int sideAt(int count) {
        if (count < values.size()) {
            return 0;
        }
        return isAfter ? 1 : -1;
    }

    private static int compareValues(@Nullable Object first, @Nullable Object second) {
        return switch (first) {
            case String a
            when second instanceof String b ->
                Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray());
            case Number a when second instanceof Number b -> exactly(a).compareTo(exactly(b));
            case byte[] a when second instanceof byte[] b -> Arrays.compareUnsigned(a, b);
            case Instant a when second instanceof Instant b -> a.compareTo(b);
            case LocalDate a when second instanceof LocalDate b -> a.compareTo(b);
            case Boolean a when second instanceof Boolean b -> a.compareTo(b);
            case null, default ->
                throw new IllegalArgumentException(
                        "the bounds " + Row.of(first) + " and " + Row.of(second) + " cannot be of one key column");
        };
    }

    private static BigDecimal exactly(Number number) {
        return switch (number) {
            case BigDecimal decimal -> decimal;
            case BigInteger integer -> new BigDecimal(integer);
            case Long integer -> BigDecimal.valueOf(integer);
            default -> {
                if (!Double.isFinite(number.doubleValue())) {
                    throw new IllegalArgumentException("no key column holds the bound " + number);
                }
                yield new BigDecimal(number.doubleValue());
            }
        };
    }
}
