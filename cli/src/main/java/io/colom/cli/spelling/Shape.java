package io.colom.cli.spelling;

import java.util.regex.Pattern;

/** What one cell looks like on its own, under any convention. */
public enum Shape {
    MISSING,
    BOOLEAN,
    /** A number that might as well name a column. */
    YEAR,
    NUMBER,
    DATE,
    /** Digits without letters, such as a time of day. */
    CODE,
    TEXT;

    private static final Pattern YEARS = Pattern.compile("(?:19|20)\\d\\d");

    public static Shape of(String cell) {
        String text = Words.unpadded(cell);
        if (text.isEmpty() || Words.isNotAvailable(text) || Words.toNonFinite(text) != null) {
            return MISSING;
        }
        if (Words.toBoolean(text) != null) {
            return BOOLEAN;
        }
        if (Numeral.parse(text, DecimalMark.POINT) != null || Numeral.parse(text, DecimalMark.COMMA) != null) {
            return YEARS.matcher(text).matches() ? YEAR : NUMBER;
        }
        if (Moment.parse(text, DateOrder.DMY) != null || Moment.parse(text, DateOrder.MDY) != null) {
            return DATE;
        }
        return text.chars().noneMatch(Character::isLetter) && text.chars().anyMatch(Character::isDigit) ? CODE : TEXT;
    }

    /** Whether the text is a number with a currency or a percent sign. */
    public static boolean isAmount(String text) {
        int last = text.length() - 1;
        if (last < 1 || isUnit(text.charAt(0)) == isUnit(text.charAt(last))) {
            return false;
        }
        Shape rest = of(isUnit(text.charAt(0)) ? text.substring(1) : text.substring(0, last));
        return rest == NUMBER || rest == YEAR;
    }

    private static boolean isUnit(char c) {
        return c == '%' || Character.getType(c) == Character.CURRENCY_SYMBOL;
    }

    /** Whether the cell has a value, and one that is not words. */
    public boolean isFigure() {
        return this != MISSING && this != TEXT;
    }
}
