package io.colom.cli.transfer;

import io.colom.cli.input.Cell;
import io.colom.cli.input.Doubt;
import io.colom.cli.input.InputException;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Numeral;
import io.colom.table.Column;
import io.colom.table.Table;
import io.colom.table.Type;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Offers the options about a column that would work for this import, and no others. */
final class OptionAdvice {
    /** A spreadsheet's number for a day from 1982 to 2064, perhaps with a time. */
    static final Pattern SERIAL = Pattern.compile("[3-5]\\d{4}(?:[.,]\\d+)?");

    static final int MAX_NULLS = 8;

    private final ColumnOptions options;
    private final @Nullable Table table;
    private final boolean hasSchemaFile;

    OptionAdvice(ColumnOptions options, @Nullable Table table, boolean hasSchemaFile) {
        this.options = options;
        this.table = table;
        this.hasSchemaFile = hasSchemaFile;
    }

    /** Whether {@code --alter} could add this column, or change its type. */
    boolean isAlterable(ColumnSurvey column) {
        return table != null
                && !hasSchemaFile
                && !isKey(column)
                && (column.stored == null || column.stored.isNullable())
                && !column.name.equals(table.retentionColumn())
                && table.indexes().stream().noneMatch(index -> index.columns().contains(column.name));
    }

    /** Whether the column's type is only the table's, which an earlier import may have inferred. */
    boolean isInherited(ColumnSurvey column) {
        return column.given == null && !hasSchemaFile;
    }

    boolean isKey(ColumnSurvey column) {
        return column.stored == null
                ? options.key.stream().anyMatch(column.name::equalsIgnoreCase)
                : column.stored.isKey();
    }

    InputException orText(InputException doubt, ColumnSurvey column) {
        return orType(doubt, column, "string", "the column is text");
    }

    InputException orType(InputException doubt, ColumnSurvey column, String type, String effect) {
        Column stored = column.stored;
        String assignment = column.name + "=" + type;
        if (stored == null || DeclaredType.parse(type).suits(stored.type())) {
            return doubt.or(effect, "--type", assignment);
        }
        return isAlterable(column) ? doubt.or(effect, "--alter", "--type", assignment) : doubt;
    }

    InputException orSerial(InputException doubt, ColumnSurvey column, boolean hasTime) {
        Epoch unit = hasTime ? Epoch.SERIAL_TIME : Epoch.SERIAL_DATE;
        return orType(doubt, column, unit.toString(), "it counts days as a spreadsheet does");
    }

    /** A key cannot be null. */
    InputException orNull(InputException doubt, ColumnSurvey column, Collection<String> texts) {
        if (texts.isEmpty() || texts.size() > MAX_NULLS || isKey(column)) {
            return doubt;
        }
        List<String> arguments =
                texts.stream().flatMap(text -> Stream.of("--null", text)).toList();
        return doubt.or("such cells are null, in every column", arguments);
    }

    /** The refusal of a cell that its column's type cannot hold. */
    InputException misfit(ColumnSurvey column, Conversion conversion, Cell cell, Sighting place) {
        Type type = conversion.type();
        InputException doubt = Doubt.MISFIT.about(
                place.describe(column.name), type + (type.equals(Type.BYTES) ? ", in hexadecimal" : ""));
        boolean isNumber = Numeral.parse(place.text(), DecimalMark.POINT) != null;
        Conversion wider = conversion.widenedFor(cell);
        if (wider != null && column.given == null && isAlterable(column)) {
            doubt.or("the column becomes a " + wider.type(), "--alter");
        } else if (wider != null) {
            orType(doubt, column, wider.type().toString(), "the column is a " + wider.type());
        } else if (isNumber && type.equals(Type.DOUBLE) && !conversion.rounds()) {
            orType(doubt, column, "double", "it is rounded");
        } else if (conversion.declared().isWrittenAsDate()
                && SERIAL.matcher(place.text()).matches()) {
            orSerial(doubt, column, !type.equals(Type.DATE));
        } else if (isNumber && conversion.declared().isWrittenAsDate() && !type.equals(Type.DATE)) {
            Epoch unit = Epoch.likeliestFor(place.text());
            orType(doubt, column, unit.toString(), "it counts from 1970; there are epoch_s, _ms, _us and _ns");
        } else if (column.words.isComplete) {
            Set<String> words = column.words.byText.keySet();
            List<String> misfits = words.stream()
                    .filter(word -> !conversion.takes(new Cell(word, Cell.Kind.BARE)))
                    .toList();
            orNull(doubt, column, misfits.contains(place.text()) ? misfits : List.of());
        }
        return orText(doubt, column);
    }
}
