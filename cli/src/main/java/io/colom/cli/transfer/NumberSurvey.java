package io.colom.cli.transfer;

import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Numeral;
import io.colom.cli.spelling.Vocabulary;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a column as numbers under both decimal marks at once, since only the whole file can tell which it uses. */
final class NumberSurvey {
    private static final Pattern LIST = Pattern.compile("\\d{3}(?:,\\d{3})+");
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(?:\\.\\d{3}){3}");

    final Examples cells = new Examples();
    final Tally point = new Tally();
    final Tally comma = new Tally();
    private final @Nullable DecimalMark given;
    long nonFinite;
    private boolean hasNaN;

    /** The first cell that the two marks do not read alike. */
    @Nullable
    Sighting firstMarked;

    NumberSurvey(@Nullable DecimalMark given) {
        this.given = given;
    }

    /** Returns whether the text is a number. A JSON number has a decimal point, whatever the rest of the file has. */
    boolean add(String text, boolean isJsonLiteral, Sighting cell) {
        DecimalMark fixed = isJsonLiteral ? DecimalMark.POINT : given;
        Numeral withPoint = Numeral.parse(text, fixed == null ? DecimalMark.POINT : fixed);
        boolean alike = fixed != null || (text.indexOf('.') < 0 && text.indexOf(',') < 0);
        Numeral withComma = alike ? withPoint : Numeral.parse(text, DecimalMark.COMMA);
        if (withPoint == null && withComma == null) {
            boolean isNonFinite = Vocabulary.toNonFinite(text) != null;
            nonFinite += isNonFinite ? 1 : 0;
            hasNaN |= text.equals("NaN") || text.equals("nan");
            return isNonFinite;
        }
        cells.add(cell);
        point.add(withPoint, text, isJsonLiteral, cell);
        comma.add(withComma, text, isJsonLiteral, cell);
        if (!alike && firstMarked == null) {
            firstMarked = cell;
        }
        return true;
    }

    /** How many cells are numbers under some mark. Words such as "Nan" alone make none, but a program's NaN does. */
    long count() {
        return cells.count == 0 && !hasNaN ? 0 : cells.count + nonFinite;
    }

    /** Whether the cells are like 192.168.100.200, which is a number only to those who group thousands with points. */
    boolean holdsAddresses() {
        Sighting first = comma.list;
        return given == null
                && first != null
                && !comma.hasFraction
                && ADDRESS.matcher(first.text()).matches();
    }

    Tally under(DecimalMark mark) {
        return mark == DecimalMark.POINT ? point : comma;
    }

    Tally best() {
        return point.count >= comma.count ? point : comma;
    }

    /** The mark that this column's fractions show the file to use, if they do. */
    @Nullable
    DecimalMark provenMark() {
        if (point.count == comma.count || !best().hasFraction) {
            return null;
        }
        return best() == point ? DecimalMark.POINT : DecimalMark.COMMA;
    }

    /** The cells that are numbers under one mark, and the first of each kind that may stand in a type's way. */
    static final class Tally {
        long count;
        boolean hasFraction;

        /** The most digits that a cell has after its mark, and before it. */
        int scale;

        private int wholeDigits;
        private boolean hasExponent;

        /** Whether some cell has a decimal mark or a signed exponent, as no code has. */
        boolean hasMeasurement;

        /** Whether some cell has its thousands set apart, and cannot be a list of three-digit ids. */
        boolean hasClearGroups;

        @Nullable
        Sighting unread;

        @Nullable
        Sighting code;

        @Nullable
        Sighting outOfRange;

        @Nullable
        Sighting needingLong;

        @Nullable
        Sighting losingDigits;

        @Nullable
        Sighting list;

        @Nullable
        Sighting bareExponent;

        boolean fitsDecimal() {
            return !hasExponent && wholeDigits + scale <= Conversion.MAX_DECIMAL_DIGITS;
        }

        private void add(@Nullable Numeral numeral, String text, boolean isJsonLiteral, Sighting cell) {
            if (numeral == null) {
                unread = unread == null ? cell : unread;
                return;
            }
            count++;
            String plain = numeral.plain();
            int mark = plain.indexOf('.');
            wholeDigits = Math.max(wholeDigits, mark < 0 ? plain.length() : mark);
            if (!numeral.whole()) {
                scale = Math.max(scale, plain.length() - mark - 1);
                hasExponent |= plain.indexOf('e') >= 0 || plain.indexOf('E') >= 0;
                hasFraction = true;
                hasMeasurement |= isJsonLiteral || mark >= 0 || plain.contains("-") || plain.contains("+");
                bareExponent = bareExponent == null && !hasMeasurement ? cell : bareExponent;
                losingDigits = losingDigits == null && numeral.losesDigits() ? cell : losingDigits;
            }
            if (plain.length() < text.length() && !hasClearGroups) {
                hasClearGroups = !LIST.matcher(text).matches();
                list = list == null ? cell : list;
            }
            code = code == null && numeral.code() ? cell : code;
            outOfRange = outOfRange == null && !numeral.isInRange() ? cell : outOfRange;
            needingLong = needingLong == null && numeral.needsLong() ? cell : needingLong;
        }
    }
}
