package io.colom.cli.transfer;

import io.colom.cli.input.InputException;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Numeral;
import io.colom.cli.spelling.Words;
import io.colom.table.Type;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a column as numbers under both decimal marks at once, since only the whole file can tell which it uses. */
final class NumberSurvey {
    private final @Nullable DecimalMark given;
    private final Tally point = new Tally();
    private final Tally comma = new Tally();
    private long nonFinite;

    /** The first cell that the two marks do not read alike. */
    private @Nullable Sighting firstMarked;

    NumberSurvey(@Nullable DecimalMark given) {
        this.given = given;
    }

    /** Returns whether the text is a number. A JSON number has a decimal point, whatever the rest of the file has. */
    boolean add(String text, boolean isJsonLiteral, long line) {
        DecimalMark fixed = isJsonLiteral ? DecimalMark.POINT : given;
        Numeral withPoint = Numeral.parse(text, fixed == null ? DecimalMark.POINT : fixed);
        boolean alike = fixed != null || (text.indexOf('.') < 0 && text.indexOf(',') < 0);
        Numeral withComma = alike ? withPoint : Numeral.parse(text, DecimalMark.COMMA);
        if (withPoint == null && withComma == null) {
            boolean isNonFinite = Words.toNonFinite(text) != null;
            nonFinite += isNonFinite ? 1 : 0;
            return isNonFinite;
        }
        point.add(withPoint, text, line);
        comma.add(withComma, text, line);
        if (!alike && firstMarked == null) {
            firstMarked = new Sighting(line, text);
        }
        return true;
    }

    /** How many cells are numbers under the mark that suits most. Words such as "Nan" alone make no numbers. */
    long count() {
        return best().count == 0 ? 0 : best().count + nonFinite;
    }

    /** A cell that no numeric type would give back as it is meant: a code, or one with too many digits. */
    @Nullable
    Sighting misfit() {
        Tally tally = best();
        if (tally.firstMisfit != null) {
            return tally.firstMisfit;
        }
        return tally.hasFraction || nonFinite > 0 ? tally.firstNeedingLong : null;
    }

    @Nullable
    Sighting firstMarked() {
        return firstMarked;
    }

    /** The mark that this column's fractions show the file to use, if they do. */
    @Nullable
    DecimalMark provenMark() {
        if (point.count == comma.count || !best().hasFraction) {
            return null;
        }
        return best() == point ? DecimalMark.POINT : DecimalMark.COMMA;
    }

    /** Whether the cells are like 192.168.100.200: numbers only if points group thousands, which nothing shows. */
    boolean isDottedCode(Set<DecimalMark> proven) {
        return comma.count > point.count && !comma.hasFraction && !proven.contains(DecimalMark.COMMA);
    }

    /** The column's mark, given those that the file's columns prove. */
    DecimalMark mark(String column, Set<DecimalMark> proven, char delimiter) {
        if (firstMarked == null) {
            return Objects.requireNonNullElse(given, DecimalMark.POINT);
        }
        if (point.count > comma.count) {
            return DecimalMark.POINT;
        }
        boolean showsPoint = firstMarked.text().contains(".");
        if (comma.count > point.count) {
            // Between commas, "1,5" may as well be a list.
            if (delimiter != ',') {
                return DecimalMark.COMMA;
            }
        } else if (proven.size() == 1) {
            return proven.iterator().next();
        } else if (proven.isEmpty() && showsPoint && delimiter != ';') {
            return DecimalMark.POINT;
        }
        throw new InputException(firstMarked.describe(column) + " can be read in two ways; add --decimal point or"
                + " --decimal comma to say what stands before a fraction, or --type " + column + "=string");
    }

    Type type(DecimalMark mark) {
        return (mark == DecimalMark.POINT ? point : comma).hasFraction || nonFinite > 0 ? Type.DOUBLE : Type.LONG;
    }

    private Tally best() {
        return point.count >= comma.count ? point : comma;
    }

    /** The cells that are numbers under one mark. */
    private static final class Tally {
        long count;
        boolean hasFraction;

        @Nullable
        Sighting firstMisfit;

        @Nullable
        Sighting firstNeedingLong;

        void add(@Nullable Numeral numeral, String text, long line) {
            if (numeral == null) {
                return;
            }
            count++;
            hasFraction |= !numeral.whole();
            if (firstMisfit == null && (numeral.code() || !numeral.isInRange())) {
                firstMisfit = new Sighting(line, text);
            }
            if (firstNeedingLong == null && numeral.needsLong()) {
                firstNeedingLong = new Sighting(line, text);
            }
        }
    }
}
