package io.colom.cli.transfer;

import io.colom.cli.input.InputException;
import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.Moment;
import io.colom.table.Type;
import java.time.temporal.ChronoField;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a column as dates in both orders at once, since only the whole file can tell which it uses. */
final class DateSurvey {
    private static final int NANOS_PER_MICRO = 1000;

    private final @Nullable DateOrder given;
    private long dayFirst;
    private long monthFirst;
    private boolean hasTime;
    private boolean hasNanos;
    private boolean allDotted = true;
    private @Nullable Sighting firstShortYear;

    /** The first cell that the two orders do not read alike. */
    private @Nullable Sighting firstOrdered;

    DateSurvey(@Nullable DateOrder given) {
        this.given = given;
    }

    /** Returns whether the text is a date. */
    boolean add(String text, long line) {
        Moment dayThenMonth = Moment.parse(text, given == null ? DateOrder.DMY : given);
        boolean alike = given != null || (dayThenMonth != null && dayThenMonth.form() == Moment.Form.CLEAR);
        Moment monthThenDay = alike ? dayThenMonth : Moment.parse(text, DateOrder.MDY);
        Moment moment = dayThenMonth == null ? monthThenDay : dayThenMonth;
        if (moment == null) {
            return false;
        }
        dayFirst += dayThenMonth == null ? 0 : 1;
        monthFirst += monthThenDay == null ? 0 : 1;
        hasTime |= moment.hasTime();
        hasNanos |= moment.instant().get(ChronoField.NANO_OF_SECOND) % NANOS_PER_MICRO != 0;
        if (!Objects.equals(dayThenMonth, monthThenDay)) {
            allDotted &= moment.form() == Moment.Form.DOTTED;
            if (firstOrdered == null) {
                firstOrdered = new Sighting(line, text);
            }
        }
        if (firstShortYear == null && moment.form() == Moment.Form.SHORT_YEAR) {
            firstShortYear = new Sighting(line, text);
        }
        return true;
    }

    /** How many cells are dates in the order that suits most. */
    long count() {
        return Math.max(dayFirst, monthFirst);
    }

    @Nullable
    Sighting firstOrdered() {
        return firstOrdered;
    }

    /** The order that this column shows the file to use, if it does. */
    @Nullable
    DateOrder provenOrder() {
        if (dayFirst == monthFirst) {
            return null;
        }
        return dayFirst > monthFirst ? DateOrder.DMY : DateOrder.MDY;
    }

    /** The column's order, given those that the file's columns prove. */
    DateOrder order(String column, Set<DateOrder> proven) {
        if (given != null) {
            return given;
        }
        if (firstShortYear != null) {
            throw new InputException(firstShortYear.describe(column) + " has a year of two digits; add --dates dmy or"
                    + " --dates mdy to read it as one from 1969 to 2068, or --type " + column + "=string");
        }
        DateOrder own = provenOrder();
        if (own != null) {
            return own;
        }
        if (firstOrdered == null || (allDotted && !proven.contains(DateOrder.MDY))) {
            return DateOrder.DMY;
        }
        if (proven.size() == 1 && !allDotted) {
            return proven.iterator().next();
        }
        throw new InputException(firstOrdered.describe(column) + " may start with its day or with its month;"
                + " add --dates dmy or --dates mdy, or --type " + column + "=string");
    }

    Type type() {
        if (hasNanos) {
            return Type.TIMESTAMP_NANOS;
        }
        return hasTime ? Type.TIMESTAMP : Type.DATE;
    }
}
