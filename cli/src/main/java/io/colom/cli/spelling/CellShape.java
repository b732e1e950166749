package io.colom.cli.spelling;

import java.util.regex.Pattern;

/** What one cell looks like on its own, under any convention. */
public enum CellShape {
    MISSING,
    BOOLEAN,
    /** A year, or a month or day such as 202401: a number that might as well name a column. */
    PERIOD,
    NUMBER,
    DATE,
    /** Digits without letters, such as a time of day. */
    CODE,
    TEXT;

    private static final Pattern PERIODS = Pattern.compile("(?:19|20)\\d\\d(?:(?:0[1-9]|1[0-2])(?:[0-3]\\d)?)?");

    public static CellShape of(String cell) {
        String text = Vocabulary.unpadded(cell);
        if (text.isEmpty() || Vocabulary.isNotAvailable(text) || Vocabulary.toNonFinite(text) != null) {
            return MISSING;
        }
        if (Vocabulary.toBoolean(text) != null) {
            return BOOLEAN;
        }
        if (Numeral.parse(text, DecimalMark.POINT) != null || Numeral.parse(text, DecimalMark.COMMA) != null) {
            return PERIODS.matcher(text).matches() ? PERIOD : NUMBER;
        }
        if (Moment.parse(text, DateOrder.DMY, Zones.USUAL) != null
                || Moment.parse(text, DateOrder.MDY, Zones.USUAL) != null) {
            return DATE;
        }
        return text.chars().noneMatch(Character::isLetter) && text.chars().anyMatch(Character::isDigit) ? CODE : TEXT;
    }

    public boolean isNumber() {
        return this == NUMBER || this == PERIOD;
    }

    /** Whether the cell has a value, and one that is not words. */
    public boolean isFigure() {
        return this != MISSING && this != TEXT;
    }
}
