package io.colom.cli.transfer;

import static io.colom.cli.input.InputException.quote;

import io.colom.cli.input.Cell;
import io.colom.cli.input.InputException;
import io.colom.cli.input.InputRow;
import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.ValueText;
import io.colom.cli.spelling.Vocabulary;
import io.colom.cli.spelling.Zones;
import io.colom.table.Column;
import io.colom.table.Row;
import io.colom.table.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How the rows of the files, and those that the table holds, become rows of the schema that it is to have. */
final class ImportPlan {
    final Schema schema;
    private final Survey survey;
    private final Map<ColumnSurvey, Conversion> conversions;
    private final OptionAdvice advice;

    ImportPlan(Schema schema, Survey survey, Map<ColumnSurvey, Conversion> conversions, OptionAdvice advice) {
        this.schema = schema;
        this.survey = survey;
        this.conversions = conversions;
        this.advice = advice;
    }

    /** A stored row under the new schema. A value of a retyped column must mean what it did. */
    Row upgrade(Row stored, Schema old) {
        @Nullable Object[] values = new @Nullable Object[schema.columns().size()];
        for (int i = 0; i < stored.size(); i++) {
            Object value = stored.get(i);
            Column column = schema.columns().get(i);
            boolean isSame = column.type().equals(old.columns().get(i).type());
            values[i] = value == null || isSame ? value : retype(value, column);
        }
        return schema.row(values);
    }

    private @Nullable Object retype(Object value, Column column) {
        String text = ValueText.of(value);
        // Text gets a type that nobody has named only if all of it is gaps.
        if (Vocabulary.isPlaceholder(text)
                && survey.columns.stream().anyMatch(each -> each.given == null && each.name.equals(column.name()))) {
            return null;
        }
        DeclaredType type = new DeclaredType(column.type(), null);
        Object retyped = new Conversion(type, DecimalMark.POINT, DateOrder.DMY, Zones.USUAL, false)
                .convert(new Cell(text, Cell.Kind.QUOTED));
        boolean isRespelled = value instanceof String
                && retyped != null
                && !ValueText.of(retyped).equals(text);
        if (Conversion.MISFIT.equals(retyped) || isRespelled) {
            throw new InputException("the table's column " + quote(column.name()) + " holds " + quote(text)
                            + ", which would change as a " + column.type())
                    .or("the column is text", "--type", column.name() + "=string");
        }
        return retyped;
    }

    /** Converts the rows of one file. */
    final class Converter {
        private final Survey.Part part;

        /** For each column of the schema, its position in the file's rows or -1, and its conversion. */
        private final int[] positions = new int[schema.columns().size()];

        private final @Nullable Conversion[] byColumn = new Conversion[positions.length];

        /** Where the running number goes, or -1 if the file has the key. */
        private final int numberTarget;

        Converter(Survey.Part part) {
            this.part = part;
            Arrays.fill(positions, -1);
            List<ColumnSurvey> columns = part.columns();
            for (int position = 0; position < columns.size(); position++) {
                Conversion conversion = conversions.get(columns.get(position));
                if (conversion != null) {
                    int target = schema.indexOf(columns.get(position).name);
                    positions[target] = position;
                    byColumn[target] = conversion;
                }
            }
            int number = RowNumbers.position(schema);
            numberTarget = number >= 0 && positions[number] < 0 ? number : -1;
            for (Column key : schema.keyColumns()) {
                if (part.rowCount() > 0 && !numbersRows() && positions[schema.indexOf(key.name())] < 0) {
                    throw new InputException(
                            part.prefix() + "the file lacks the table's key column " + quote(key.name()));
                }
            }
        }

        /** How a message names a row. */
        String place(InputRow row) {
            return part.input().rowWord() + " " + row.line();
        }

        boolean numbersRows() {
            return numberTarget >= 0;
        }

        /** Whether the row says nothing about a column of the schema, not even that it is null. */
        boolean lacks(InputRow row, int column) {
            return positions[column] < 0 || row.cell(positions[column]).kind() == Cell.Kind.ABSENT;
        }

        @Nullable
        Object[] convert(InputRow row, long number) {
            @Nullable Object[] values = new @Nullable Object[positions.length];
            for (int i = 0; i < positions.length; i++) {
                Conversion conversion = byColumn[i];
                if (conversion != null) {
                    values[i] = convert(row, positions[i], conversion);
                    if (values[i] == null && schema.columns().get(i).isKey()) {
                        throw new InputException(place(row) + ", column "
                                + quote(schema.columns().get(i).name())
                                + ": the value is missing, but the column is part of the key; mend the row");
                    }
                }
            }
            if (numbersRows()) {
                values[numberTarget] = number;
            }
            return values;
        }

        private @Nullable Object convert(InputRow row, int position, Conversion conversion) {
            Cell cell = survey.cell(row, position);
            Object value = conversion.convert(cell);
            if (Conversion.MISFIT.equals(value)) {
                Sighting place = new Sighting(part.input().rowWord() + " ", row.line(), cell.text());
                throw advice.misfit(part.columns().get(position), conversion, cell, place);
            }
            return value;
        }
    }
}
