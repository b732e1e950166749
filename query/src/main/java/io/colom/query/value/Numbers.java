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
    /** Up to here, a double holds every whole number. */
    public static final long MAX_WHOLE_DOUBLE = 1L << 53;

    private Numbers() {}

    /** The nearest double, which {@link Math#pow} need not give. */
    public static double tenTo(long power) {
        return Double.parseDouble("1e" + power);
    }

    /** A decimal that fits a word. Large ones go in two parts, so that the whole part is rounded only once. */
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

    /** Of any number, or a boolean. */
    public static double toDouble(Object value) {
        if (value instanceof Double number) {
            return number;
        }
        BigDecimal number = toDecimal(value);
        BigInteger unscaled = number.unscaledValue();
        return unscaled.bitLength() < Long.SIZE ? toDouble(unscaled.longValue(), number.scale()) : number.doubleValue();
    }

    /**
     * The nearest double. Dividing the sum as a double would round twice, and make the mean of 4.65s another number.
     */
    public static double mean(BigDecimal sum, long count) {
        BigInteger dividend = sum.unscaledValue();
        double divisor = (double) count * (double) DataType.tenTo(Math.min(sum.scale(), Field.MAX_PRECISION));
        return Math.abs(dividend.doubleValue()) < MAX_WHOLE_DOUBLE && divisor < MAX_WHOLE_DOUBLE
                ? dividend.doubleValue() / divisor
                : sum.divide(BigDecimal.valueOf(count), MathContext.DECIMAL128).doubleValue();
    }

    /** Of an exact number, or a boolean. */
    public static BigDecimal toDecimal(Object value) {
        return switch (value) {
            case BigDecimal number -> number;
            case Boolean truth -> truth ? BigDecimal.ONE : BigDecimal.ZERO;
            default -> BigDecimal.valueOf(((Number) value).longValue());
        };
    }

    /** As the Java class of an exact type, with halves rounded away from zero. */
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

    /** The nearest whole number, with halves away from zero. */
    public static double round(double value) {
        double nearest = Math.rint(value);
        return Math.abs(value - nearest) == 0.5 ? value + Math.copySign(0.5, value) : nearest;
    }

    /** To digits after the point, or before it if negative. The {@code shift} is ten to their number. */
    public static double round(double value, int digits, double shift) {
        double rounded = digits < 0 ? round(value / shift) * shift : round(value * shift) / shift;
        if (Double.isFinite(rounded) || !Double.isFinite(value)) {
            return Double.isFinite(value) ? rounded : value;
        }
        return digits < 0 ? 0 : value;
    }

    /** The quotient, with halves away from zero. */
    public static long divideRounding(long value, long divisor) {
        long rest = Math.abs(value % divisor);
        return value / divisor + (rest >= divisor - rest ? Long.signum(value) : 0);
    }

    /** The one word that stands for all doubles that SQL deems equal to this one. */
    public static long canonical(long word) {
        // Adding zero turns -0.0 into 0.0.
        double value = Doubles.fromWord(word) + 0.0;
        return Doubles.toWord(Double.isNaN(value) ? Double.NaN : value);
    }
}
