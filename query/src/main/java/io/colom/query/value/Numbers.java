package io.colom.query.value;

import io.colom.codecs.bytes.Doubles;
import io.colom.records.Field;
import io.colom.records.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;

/** Conversions and rounding of single numbers. */
public final class Numbers {
    /** The bound up to which a double holds every whole number. */
    public static final long MAX_WHOLE_DOUBLE = 1L << 53;

    private Numbers() {}

    /** Gives the double nearest to a power of ten, which {@link Math#pow} need not. */
    public static double tenTo(long power) {
        return Double.parseDouble("1e" + power);
    }

    /** Converts a decimal that fits a word. A large one goes in two parts, so its whole part is rounded only once. */
    public static double toDouble(long unscaled, int scale) {
        if (scale > Field.MAX_PRECISION) {
            return BigDecimal.valueOf(unscaled, scale).doubleValue();
        }
        long one = DataType.tenTo(scale);
        if (unscaled >= -MAX_WHOLE_DOUBLE && unscaled <= MAX_WHOLE_DOUBLE) {
            return (double) unscaled / (double) one;
        }
        long whole = unscaled / one;
        return (double) whole + (double) (unscaled % one) / (double) one;
    }

    /** Converts any number, or a boolean, to a double. */
    public static double toDouble(Object value) {
        if (value instanceof Double number) {
            return number;
        }
        BigDecimal number = toDecimal(value);
        BigInteger unscaled = number.unscaledValue();
        return unscaled.bitLength() < Long.SIZE ? toDouble(unscaled.longValue(), number.scale()) : number.doubleValue();
    }

    /**
     * Gives the double nearest to {@code sum / count}. Converting the sum to a double first would round twice, so that
     * the mean of values that are all 4.65 could be another number.
     */
    public static double mean(BigDecimal sum, long count) {
        BigInteger dividend = sum.unscaledValue();
        double divisor = (double) count * (double) DataType.tenTo(Math.min(sum.scale(), Field.MAX_PRECISION));
        return Math.abs(dividend.doubleValue()) < MAX_WHOLE_DOUBLE && divisor < MAX_WHOLE_DOUBLE
                ? dividend.doubleValue() / divisor
                : sum.divide(BigDecimal.valueOf(count), MathContext.DECIMAL128).doubleValue();
    }

    /** Converts an exact number, or a boolean, to a decimal. */
    public static BigDecimal toDecimal(Object value) {
        return switch (value) {
            case BigDecimal number -> number;
            case Interval interval -> interval.comparableMicros();
            case Boolean truth -> truth ? BigDecimal.ONE : BigDecimal.ZERO;
            default -> BigDecimal.valueOf(((Number) value).longValue());
        };
    }

    /** Rounds a number to an exact type, halves away from zero, and gives it as that type's Java class. */
    public static Object fit(BigDecimal number, DataType type) {
        // Digits are counted first, because scaling 1e999999999 would take minutes.
        long wholeDigits = number.signum() == 0 ? Long.MIN_VALUE : (long) number.precision() - number.scale();
        if (wholeDigits > DataType.MAX_DIGITS) {
            throw type.overflow(number);
        }
        BigDecimal rounded = (wholeDigits < -DataType.MAX_DIGITS ? BigDecimal.ZERO : number)
                .setScale(type.scale(), RoundingMode.HALF_UP);
        if (!type.holds(rounded.unscaledValue())) {
            throw type.overflow(number);
        }
        return type.isInteger() ? Values.fromWord(type.field(), rounded.longValue()) : rounded;
    }

    /** Drops a double's fraction, or throws an {@link ArithmeticException} if no long holds the rest. */
    public static long toLongExact(double value) {
        if (!(value >= -0x1p63 && value < 0x1p63)) {
            throw new ArithmeticException();
        }
        return (long) value;
    }

    /** Rounds to the nearest whole number, with halves away from zero. */
    public static double round(double value) {
        double nearest = Math.rint(value);
        return Math.abs(value - nearest) == 0.5 ? value + Math.copySign(0.5, value) : nearest;
    }

    /** Rounds to {@code digits} after the point, or before it if negative. {@code shift} is 10^|digits|. */
    public static double round(double value, int digits, double shift) {
        double rounded = digits < 0 ? round(value / shift) * shift : round(value * shift) / shift;
        if (Double.isFinite(rounded) || !Double.isFinite(value)) {
            return Double.isFinite(value) ? rounded : value;
        }
        return digits < 0 ? 0 : value;
    }

    /** Divides and rounds to the nearest whole number, with halves away from zero. */
    public static long divideRounding(long value, long divisor) {
        long rest = Math.abs(value % divisor);
        return value / divisor + (rest >= divisor - rest ? Long.signum(value) : 0);
    }

    /** Gives the one word that stands for all doubles that SQL deems equal to this one: both zeros, or all NaNs. */
    public static long canonical(long word) {
        // Adding zero turns -0.0 into 0.0.
        double value = Doubles.fromWord(word) + 0.0;
        return Doubles.toWord(Double.isNaN(value) ? Double.NaN : value);
    }
}
