package io.colom.cli.transfer;

import io.colom.cli.input.Cell;
import io.colom.cli.input.Doubt;
import io.colom.cli.input.InputException;
import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Zones;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How an import writes its numbers and dates. What one column leaves open, such as 1.200 or 01/02/2024, others may
 * settle.
 */
final class Conventions {
    private final Survey survey;
    private final ColumnOptions options;
    private final OptionAdvice advice;
    private final Consumer<String> notes;
    private final Set<DecimalMark> provenMarks = EnumSet.noneOf(DecimalMark.class);
    private final Set<DateOrder> provenOrders = EnumSet.noneOf(DateOrder.class);
    private boolean allowsYearFirst = true;

    Conventions(Survey survey, ColumnOptions options, OptionAdvice advice, Consumer<String> notes) {
        this.survey = survey;
        this.options = options;
        this.advice = advice;
        this.notes = notes;
    }

    void learn(NumberSurvey numbers) {
        DecimalMark mark = numbers.provenMark();
        if (mark != null) {
            provenMarks.add(mark);
        }
    }

    void learn(DateSurvey dates) {
        DateOrder order = dates.provenOrder();
        if (order != null) {
            provenOrders.add(order);
        }
        allowsYearFirst &= dates.allFit(DateOrder.YMD);
    }

    boolean isProven(DecimalMark mark) {
        return provenMarks.contains(mark);
    }

    DecimalMark mark(ColumnSurvey column, DeclaredType declared) {
        NumberSurvey numbers = column.numbers;
        Sighting cell = numbers.firstMarked;
        if (cell == null) {
            return Objects.requireNonNullElse(options.decimalMark, DecimalMark.POINT);
        }
        DecimalMark mark = null;
        if (numbers.point.count > numbers.comma.count) {
            mark = DecimalMark.POINT;
        } else if (numbers.comma.count > numbers.point.count) {
            // Between commas, "1,5" may as well be a list.
            mark = survey.usesDelimiter(',') && numbers.comma.hasFraction ? null : DecimalMark.COMMA;
        } else if (provenMarks.size() == 1) {
            mark = provenMarks.iterator().next();
        } else if (provenMarks.isEmpty() && cell.text().contains(".") && !survey.usesDelimiter(';')) {
            mark = DecimalMark.POINT;
        }
        if (mark == null) {
            InputException doubt = column.ask(Doubt.DECIMAL_MARK, cell);
            for (DecimalMark each : DecimalMark.values()) {
                Conversion trial = new Conversion(declared, each, DateOrder.DMY, options.zones, true);
                boolean suitsFile = provenMarks.stream().allMatch(proven -> proven == each);
                if (suitsFile
                        && numbers.under(each).unread == null
                        && trial.takes(new Cell(cell.text(), Cell.Kind.BARE))) {
                    doubt.or("a " + word(each) + " stands before a fraction", "--decimal", word(each));
                }
            }
            throw advice.orText(doubt, column);
        }
        if (mark == DecimalMark.COMMA && provenMarks.contains(mark)) {
            note(cell, column, "is read with a decimal comma, as the file's numbers show");
        }
        return mark;
    }

    DateOrder order(ColumnSurvey column) {
        DateOrder order = chooseOrder(column);
        checkClocks(column, order);
        return order;
    }

    private DateOrder chooseOrder(ColumnSurvey column) {
        DateSurvey dates = column.dates;
        if (!dates.openZones.isEmpty()) {
            throw zoneDoubt(column);
        }
        if (options.dateOrder != null) {
            return options.dateOrder;
        }
        DateOrder order = dates.provenOrder();
        Set<DateOrder> possible = order != null ? Set.of(order) : provenOrders;
        if (order == null && (dates.firstOrdered == null || (dates.allDotted && !possible.contains(DateOrder.MDY)))) {
            order = DateOrder.DMY;
        } else if (order == null && possible.size() == 1 && !dates.allDotted) {
            order = possible.iterator().next();
        }
        if (order != null && dates.firstShortYear == null) {
            note(dates.firstOrdered, column, "is read with its " + firstPart(order) + " first");
            return order;
        }
        InputException doubt = dates.firstShortYear == null
                ? column.ask(Doubt.DATE_ORDER, Objects.requireNonNull(dates.firstOrdered))
                : Doubt.SHORT_YEAR.about(dates.firstShortYear.describe(column.name), "a date is from 1969 to 2068");
        for (DateOrder each : DateOrder.values()) {
            boolean suitsFile =
                    each == DateOrder.YMD ? allowsYearFirst : possible.stream().allMatch(proven -> proven == each);
            if (suitsFile && dates.allFit(each)) {
                doubt.or("the " + firstPart(each) + " is first", "--dates", word(each));
            }
        }
        throw advice.orText(doubt, column);
    }

    private static String firstPart(DateOrder order) {
        return switch (order) {
            case DMY -> "day";
            case MDY -> "month";
            case YMD -> "year";
        };
    }

    private void checkClocks(ColumnSurvey column, DateOrder order) {
        DateSurvey.ClockChange change = column.dates.clockChanges.get(order);
        if (change != null) {
            InputException doubt = column.ask(Doubt.CLOCK_CHANGE, change.cell());
            for (ZoneOffset offset : List.of(
                    change.transition().getOffsetBefore(), change.transition().getOffsetAfter())) {
                doubt.or("every time in that zone has this offset, all year", "--zone", change.zone() + "=" + offset);
            }
            throw advice.orText(doubt, column);
        }
    }

    private InputException zoneDoubt(ColumnSurvey column) {
        Map<String, Sighting> zones = column.dates.openZones;
        List<String> arguments = new ArrayList<>();
        for (String name : zones.keySet()) {
            arguments.addAll(List.of("--zone", name + "=" + Zones.likeliestOffset(name)));
        }
        InputException doubt = column.ask(Doubt.ZONE, zones.values().iterator().next());
        return advice.orText(
                doubt.or("or the offset or region, such as Asia/Manila, that is meant", arguments), column);
    }

    static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    private void note(@Nullable Sighting cell, ColumnSurvey column, String what) {
        if (cell != null) {
            notes.accept(cell.describe(column.name) + " " + what);
        }
    }
}
