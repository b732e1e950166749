package io.colom.cli.transfer;

import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.Moment;
import java.time.zone.ZoneOffsetTransition;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a column as dates in all orders at once, since only the whole file can tell which it uses. */
final class DateSurvey {
    private static final int MAX_ZONES = 16;

    final Examples cells = new Examples();

    /** The names of zones whose offsets are not known, each with its first cell. */
    final Map<String, Sighting> openZones = new LinkedHashMap<>();

    /** The first time that its zone skips or repeats. Which cell that is depends on the order. */
    final Map<DateOrder, ClockChange> clockChanges = new EnumMap<>(DateOrder.class);

    private final ColumnOptions options;
    private final boolean isStated;
    private long dayFirst;
    private long monthFirst;
    private long yearFirst;
    boolean hasTime;
    boolean hasNanos;
    boolean allDotted = true;

    @Nullable
    Sighting firstShortYear;

    @Nullable
    Sighting firstBeyondNanos;

    /** The first cell that the two orders do not read alike. */
    @Nullable
    Sighting firstOrdered;

    record ClockChange(Sighting cell, String zone, ZoneOffsetTransition transition) {}

    DateSurvey(ColumnOptions options, boolean isStated) {
        this.options = options;
        this.isStated = isStated;
    }

    /** Returns whether the cell is a date. */
    boolean add(Sighting cell) {
        DateOrder given = options.dateOrder;
        Moment dayThenMonth = parse(cell, given == null ? DateOrder.DMY : given);
        boolean alike = given != null || (dayThenMonth != null && dayThenMonth.form() == Moment.Form.CLEAR);
        Moment monthThenDay = alike ? dayThenMonth : parse(cell, DateOrder.MDY);
        Moment moment = dayThenMonth == null ? monthThenDay : dayThenMonth;
        boolean mayStartWithYear = !alike && Character.isDigit(cell.text().charAt(0));
        Moment yearThenMonth = mayStartWithYear ? parse(cell, DateOrder.YMD) : alike ? moment : null;
        moment = moment == null ? yearThenMonth : moment;
        if (moment == null) {
            return false;
        }
        cells.add(cell);
        dayFirst += dayThenMonth == null ? 0 : 1;
        monthFirst += monthThenDay == null ? 0 : 1;
        yearFirst += yearThenMonth == null ? 0 : 1;
        hasTime |= moment.hasTime();
        hasNanos |= !Conversion.isWholeMicros(moment.instant());
        if (!Objects.equals(dayThenMonth, monthThenDay)) {
            allDotted &= moment.form() == Moment.Form.DOTTED;
            firstOrdered = firstOrdered == null ? cell : firstOrdered;
        }
        firstShortYear = firstShortYear == null && moment.form() == Moment.Form.SHORT_YEAR ? cell : firstShortYear;
        firstBeyondNanos =
                firstBeyondNanos == null && !Conversion.fitsNanos(moment.instant()) ? cell : firstBeyondNanos;
        addZone(cell, DateOrder.DMY, dayThenMonth);
        addZone(cell, DateOrder.MDY, monthThenDay);
        addZone(cell, DateOrder.YMD, yearThenMonth);
        return true;
    }

    private void addZone(Sighting cell, DateOrder order, @Nullable Moment moment) {
        if (moment == null || moment.openZone() == null) {
            return;
        }
        if (moment.clockChange() != null) {
            clockChanges.putIfAbsent(order, new ClockChange(cell, moment.openZone(), moment.clockChange()));
        } else if (openZones.size() < MAX_ZONES) {
            openZones.putIfAbsent(moment.openZone(), cell);
        }
    }

    /** Whether one order reads every date of the column. */
    boolean allFit(DateOrder order) {
        long readable = switch (order) {
            case DMY -> dayFirst;
            case MDY -> monthFirst;
            case YMD -> yearFirst;
        };
        return readable == cells.count;
    }

    private @Nullable Moment parse(Sighting cell, DateOrder order) {
        return isStated
                ? Moment.parseStated(cell.text(), order, options.zones)
                : Moment.parse(cell.text(), order, options.zones);
    }

    /** The order that this column shows the file to use, if it does. */
    @Nullable
    DateOrder provenOrder() {
        if (dayFirst == monthFirst) {
            return null;
        }
        return dayFirst > monthFirst ? DateOrder.DMY : DateOrder.MDY;
    }
}
