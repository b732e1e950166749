package io.colom.cli.transfer;

import static io.colom.cli.input.InputException.quote;

import io.colom.cli.input.Doubt;
import io.colom.cli.input.InputException;
import io.colom.cli.input.InputRow;
import io.colom.cli.spelling.ValueText;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Hands converted rows to a load, and settles what becomes of the columns that a row lacks. */
final class RowWriter {
    private final ImportPlan plan;
    private final RowLoad load;
    private final ColumnOptions options;
    private final @Nullable Object[] defaults;
    private final @Nullable Table existing;
    private final Schema storedSchema;
    private final int[] keyPositions;

    /** The rows written so far, since a load cannot be read. Null if no row can lack what an earlier one has. */
    private final @Nullable Table earlier;

    long existingKeys;

    RowWriter(
            ImportPlan plan,
            RowLoad load,
            ColumnOptions options,
            Map<String, Object> defaults,
            @Nullable Table existing,
            @Nullable Table earlier) {
        this.plan = plan;
        this.load = load;
        this.options = options;
        this.defaults = plan.schema.columns().stream()
                .map(column -> defaults.get(column.name()))
                .toArray();
        this.existing = existing;
        this.earlier = earlier;
        storedSchema = existing == null ? plan.schema : existing.schema();
        keyPositions = plan.schema.keyColumns().stream()
                .mapToInt(column -> plan.schema.indexOf(column.name()))
                .toArray();
    }

    void write(ImportPlan.Converter converter, InputRow cells, long number) {
        @Nullable Object[] values = converter.convert(cells, number);
        try {
            boolean replacesRow = !converter.numbersRows()
                    && (existing != null || earlier != null)
                    && fillFromReplacedRow(converter, cells, values);
            for (int column = 0; column < values.length && !(replacesRow && options.update); column++) {
                if (defaults[column] != null && converter.lacks(cells, column)) {
                    values[column] = defaults[column];
                }
            }
            Row row = plan.schema.row(values);
            load.put(row);
            if (earlier != null) {
                earlier.put(row);
            }
        } catch (IllegalArgumentException e) {
            throw new InputException(converter.place(cells) + ": " + e.getMessage(), e);
        }
    }

    /** Returns whether there is a row with the same key. */
    private boolean fillFromReplacedRow(ImportPlan.Converter converter, InputRow cells, @Nullable Object[] values) {
        Object[] key = IntStream.of(keyPositions)
                .mapToObj(position -> Objects.requireNonNull(values[position]))
                .toArray();
        Row stored = existing == null ? null : existing.get(key);
        Row replaced = earlier == null ? null : earlier.get(key);
        if (stored != null) {
            existingKeys++;
            replaced = replaced == null ? plan.upgrade(stored, storedSchema) : replaced;
        }
        for (int column = 0; replaced != null && !options.replace && column < values.length; column++) {
            Object value = replaced.get(column);
            if (value != null && converter.lacks(cells, column)) {
                if (!options.update) {
                    throw Doubt.BLANKING
                            .about(converter.place(cells) + ": the value " + quote(ValueText.of(value))
                                    + " in column "
                                    + quote(plan.schema.columns().get(column).name()))
                            .or("only the file's columns are set", "--update")
                            .or("rows are replaced whole, with null in the other columns", "--replace");
                }
                values[column] = value;
            }
        }
        return replaced != null;
    }
}
