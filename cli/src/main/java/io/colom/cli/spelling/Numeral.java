package io.colom.cli.spelling;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as it was written.
 *
 * @param plain the same number as Java's parsers read it
 * @param whole whether it has neither a fraction nor an exponent
 * @param code whether it starts as only a postal code or a telephone number would
 */
public record Numeral(String plain, boolean whole, boolean code) {
    // These two bound the work of exact arithmetic.
    private static final int MAX_LENGTH = 1000;
    private static final int MAX_EXPONENT_DIGITS = 3;

    private static final int MIN_TELEPHONE_DIGITS = 7;
    private static final int ALWAYS_EXACT_DIGITS = 15;
    private static final char TYPOGRAPHIC_MINUS = '−';

    /** Programs print up to so many digits of a double, and the last are then noise. */
    private static final int DOUBLE_DIGITS = 17;

    private static final int MAX_DRESSED_LENGTH = 40;
    private static final Pattern CURRENCY = Pattern.compile("(?<![\\d.,])\\p{Sc}\\h?|\\h?\\p{Sc}(?![\\d.,])");
    private static final Pattern GROUPING_SPACE = Pattern.compile("(?<=\\d) (?=\\d{3})");
    private static final Pattern LAKHS = Pattern.compile("[-(]?[1-9]\\d?(?:,\\d\\d)+,\\d{3}(?:\\.\\d+)?\\)?");

    /** Returns null unless all of the text is one number. */
    public static @Nullable Numeral parse(String text, DecimalMark mark) {
        if (text.isEmpty() || text.length() > MAX_LENGTH) {
            return null;
        }
        char sign = text.charAt(0);
        int start = sign == '-' || sign == '+' || sign == TYPOGRAPHIC_MINUS ? 1 : 0;
        int leadEnd = skipDigits(text, start);
        int leadDigits = leadEnd - start;
        boolean startsWithZero = charAt(text, start) == '0';
        int wholeEnd =
                leadDigits >= 1 && leadDigits <= 3 && !startsWithZero ? skipGroups(text, leadEnd, mark) : leadEnd;
        int fractionEnd = charAt(text, wholeEnd) == mark.symbol ? skipDigits(text, wholeEnd + 1) : wholeEnd;
        boolean hasDigit = leadDigits > 0 || fractionEnd > wholeEnd + 1;
        if (!hasDigit || skipExponent(text, fractionEnd) != text.length()) {
            return null;
        }
        boolean whole = wholeEnd == text.length();
        boolean code =
                (startsWithZero && leadDigits > 1) || (sign == '+' && whole && leadDigits >= MIN_TELEPHONE_DIGITS);
        String plain = wholeEnd == leadEnd ? text : text.replace(text.substring(leadEnd, leadEnd + 1), "");
        return new Numeral(plain.replace(mark.symbol, '.').replace(TYPOGRAPHIC_MINUS, '-'), whole, code);
    }

    /**
     * The usual spelling of a number as accountants and shops write it: {@code (5)}, {@code 5-}, {@code $5}, {@code 1
     * 234}, {@code 1,23,456}, or in full-width digits. Other text comes back as no number, just as it came.
     */
    public static String undressed(String text) {
        if (text.isEmpty() || text.length() > MAX_DRESSED_LENGTH || Character.isLetter(text.charAt(0))) {
            return text;
        }
        String bare = CURRENCY.matcher(text).replaceFirst("");
        StringBuilder ascii = new StringBuilder();
        // The full-width forms mirror ASCII at a fixed distance.
        bare.chars().forEach(c -> ascii.append((char) (c >= '！' && c <= '～' ? c - '！' + '!' : c)));
        bare = GROUPING_SPACE.matcher(ascii).replaceAll("'");
        bare = LAKHS.matcher(bare).matches() ? bare.replace(",", "") : bare;
        if (bare.startsWith("(") && bare.endsWith(")")) {
            return "-" + bare.substring(1, bare.length() - 1);
        }
        return bare.endsWith("-") ? "-" + bare.substring(0, bare.length() - 1) : bare;
    }

    /** Whether the nearest double, printed with as many digits, is another number. */
    public boolean losesDigits() {
        if (whole || plain.length() <= DOUBLE_DIGITS + 1) {
            return false;
        }
        BigDecimal written = new BigDecimal(plain).stripTrailingZeros();
        return written.precision() > DOUBLE_DIGITS
                && isInRange()
                && new BigDecimal(written.doubleValue())
                                .round(new MathContext(written.precision(), RoundingMode.HALF_EVEN))
                                .compareTo(written)
                        != 0;
    }

    /** Whether a whole number is a {@code long}, and any other neither overflows a double nor vanishes in it. */
    public boolean isInRange() {
        if (!whole) {
            return (plain.length() <= 100 && plain.indexOf('e') < 0 && plain.indexOf('E') < 0) || toDouble() != null;
        }
        return plain.length() <= ALWAYS_EXACT_DIGITS || new BigInteger(plain).bitLength() < Long.SIZE;
    }

    /** Whether this is a whole number that a double would change. */
    public boolean needsLong() {
        if (!whole || plain.length() <= ALWAYS_EXACT_DIGITS) {
            return false;
        }
        BigInteger magnitude = new BigInteger(plain).abs();
        return magnitude.bitLength() - magnitude.getLowestSetBit() > Double.PRECISION;
    }

    /** The nearest double, or null if the number is too large or too small to have one. */
    public @Nullable Double toDouble() {
        if (plain.length() <= ALWAYS_EXACT_DIGITS && plain.indexOf('e') < 0 && plain.indexOf('E') < 0) {
            return shortToDouble();
        }
        double value = Double.parseDouble(plain);
        boolean vanished = value == 0 && new BigDecimal(plain).signum() != 0;
        return vanished || Double.isInfinite(value) ? null : value;
    }

    /** Both the digits and the power of ten are exact doubles, so their quotient is rounded as a parser would. */
    private double shortToDouble() {
        long digits = 0;
        long scale = 0;
        for (int i = 0; i < plain.length(); i++) {
            char c = plain.charAt(i);
            digits = c >= '0' ? 10 * digits + (c - '0') : digits;
            scale = c == '.' ? 1 : 10 * scale;
        }
        double magnitude = (double) digits / (double) Math.max(1, scale);
        return plain.charAt(0) == '-' ? -magnitude : magnitude;
    }

    private static int skipGroups(String text, int from, DecimalMark mark) {
        char separator = charAt(text, from);
        int at = from;
        while (mark.groupsWith(separator) && charAt(text, at) == separator && skipDigits(text, at + 1) == at + 4) {
            at += 4;
        }
        return at;
    }

    private static int skipExponent(String text, int from) {
        if (charAt(text, from) != 'e' && charAt(text, from) != 'E') {
            return from;
        }
        char sign = charAt(text, from + 1);
        int start = sign == '-' || sign == '+' ? from + 2 : from + 1;
        int end = skipDigits(text, start);
        return end > start && end - start <= MAX_EXPONENT_DIGITS ? end : from;
    }

    private static int skipDigits(String text, int from) {
        int at = from;
        while (charAt(text, at) >= '0' && charAt(text, at) <= '9') {
            at++;
        }
        return at;
    }

    private static char charAt(String text, int index) {
        return index < text.length() ? text.charAt(index) : '\0';
    }
}
