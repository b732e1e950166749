package io.colom.cli.transfer;

import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import io.colom.table.Type;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives each column its conversion. What one column leaves open, such as 1.200 or 01/02/2024, others may settle. */
final class Typing {
    private final Set<DecimalMark> provenMarks = EnumSet.noneOf(DecimalMark.class);
    private final Set<DateOrder> provenOrders = EnumSet.noneOf(DateOrder.class);
    private final char delimiter;
    private final Consumer<String> notes;

    Typing(List<FileColumn> columns, char delimiter, Consumer<String> notes) {
        this.delimiter = delimiter;
        this.notes = notes;
        for (FileColumn column : columns) {
            DecimalMark mark = column.survey().numbers.provenMark();
            if (mark != null && column.holdsNumbers()) {
                provenMarks.add(mark);
            }
            DateOrder order = column.survey().dates.provenOrder();
            if (order != null && column.holdsDates()) {
                provenOrders.add(order);
            }
        }
    }

    Conversion conversion(FileColumn column) {
        String name = column.name();
        ColumnSurvey survey = column.survey();
        DecimalMark mark = DecimalMark.POINT;
        DateOrder order = DateOrder.DMY;
        Type inferred;
        if (column.holdsNumbers() && (column.declared() != null || !survey.numbers.isDottedCode(provenMarks))) {
            mark = survey.numbers.mark(name, provenMarks, delimiter);
            inferred = survey.numbers.type(mark);
            if (mark == DecimalMark.COMMA) {
                note(survey.numbers.firstMarked(), name, " is read with a decimal comma; --decimal overrides that");
            }
        } else if (column.holdsDates()) {
            order = survey.dates.order(name, provenOrders);
            inferred = survey.dates.type();
            String first = order == DateOrder.DMY ? "day" : "month";
            note(survey.dates.firstOrdered(), name, " is read with its " + first + " first; --dates overrides that");
        } else if (survey.holdsBooleans()) {
            inferred = Type.BOOLEAN;
        } else {
            inferred = Type.STRING;
            if (column.declared() == null) {
                note(survey.spoiler(), name, " keeps the column as text, unless --type gives it another type");
            }
        }
        DeclaredType declared = column.declared();
        return new Conversion(name, declared == null ? new DeclaredType(inferred, null) : declared, mark, order);
    }

    private void note(@Nullable Sighting cell, String column, String what) {
        if (cell != null) {
            notes.accept(cell.describe(column) + what);
        }
    }
}
