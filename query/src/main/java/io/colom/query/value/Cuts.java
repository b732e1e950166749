package io.colom.query.value;

import io.colom.codecs.bytes.Doubles;
import io.colom.records.Keys;
import io.colom.records.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Where a constant falls among the values of a type, which need not be able to hold it. This is what makes a comparison
 * with a constant both exact and a matter of {@link Ranges}.
 *
 * @param atLeast the values that are not less than it
 * @param above the values that are greater than it
 */
public record Cuts(Ranges atLeast, Ranges above) {
    /**
     * Places a constant among the values of a type, which must not be wide. The constant may be any number for a
     * numeric type and any time for a date or timestamp; otherwise it is a value of the type.
     */
    public static Cuts of(DataType type, Object value) {
        if (type.isString()) {
            byte[] bytes = Values.toBytes(type.field(), value);
            return between(bytes, Keys.successor(bytes, bytes.length));
        } else if (type.isDouble()) {
            double number = Numbers.toDouble(value);
            return between(
                    Ranges.cutBefore(Doubles.leastEqual(number)), Ranges.cutAfter(Doubles.greatestEqual(number)));
        } else if (value instanceof Double number) {
            return between(
                    first(word -> Numbers.toDouble(word, type.scale()) >= number),
                    first(word -> Numbers.toDouble(word, type.scale()) > number));
        }
        BigDecimal exact = type.isTime() ? Times.nanosOf(value) : Numbers.toDecimal(value);
        BigDecimal unit =
                type.isTime() ? BigDecimal.valueOf(Times.nanosPerWord(type)) : BigDecimal.valueOf(1, type.scale());
        return between(
                cutBefore(exact.divide(unit, 0, RoundingMode.CEILING)),
                cutBefore(exact.divide(unit, 0, RoundingMode.FLOOR).add(BigDecimal.ONE)));
    }

    /**
     * Gives the words of a type that a function, which never descends and may overflow at its ends, takes into a set.
     */
    public static Ranges inverse(Ranges ranges, LongUnaryOperator function, DataType type) {
        List<Ranges> parts = new ArrayList<>();
        for (int i = 0; i < ranges.count(); i++) {
            byte[] end = ranges.end(i);
            parts.add(Ranges.of(
                    firstReaching(ranges.start(i), function, type),
                    end == null ? null : firstReaching(end, function, type)));
        }
        return Ranges.union(parts);
    }

    private static byte @Nullable [] firstReaching(byte[] cut, LongUnaryOperator function, DataType type) {
        long wanted = Ranges.wordAt(cut);
        return first(word -> {
            try {
                return function.applyAsLong(Math.clamp(word, type.minWord(), type.maxWord())) >= wanted;
            } catch (ArithmeticException e) {
                return word > 0 || cut.length == 0;
            }
        });
    }

    public Ranges below() {
        return atLeast.complement();
    }

    public Ranges atMost() {
        return above.complement();
    }

    public Ranges equal() {
        return atLeast.count() == 0 ? atLeast : Ranges.of(atLeast.start(0), above.count() == 0 ? null : above.start(0));
    }

    private static Cuts between(byte @Nullable [] before, byte @Nullable [] after) {
        return new Cuts(Ranges.of(before, null), Ranges.of(after, null));
    }

    private static byte @Nullable [] cutBefore(BigDecimal whole) {
        BigInteger word = whole.toBigInteger();
        if (word.bitLength() < Long.SIZE) {
            return Ranges.cutBefore(word.longValue());
        }
        return word.signum() < 0 ? Keys.START : null;
    }

    /** Finds by binary search the cut before the least word that passes a monotonic test, or null if none does. */
    private static byte @Nullable [] first(LongPredicate test) {
        if (!test.test(Long.MAX_VALUE)) {
            return null;
        }
        long low = Long.MIN_VALUE;
        long high = Long.MAX_VALUE;
        while (low < high) {
            long middle = low + ((high - low) >>> 1);
            if (test.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return Ranges.cutBefore(low);
    }
}
