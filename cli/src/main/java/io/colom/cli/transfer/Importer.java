package io.colom.cli.transfer;

import io.colom.Colom;
import io.colom.cli.input.Expectation;
import io.colom.cli.input.Input;
import io.colom.cli.input.InputException;
import io.colom.cli.input.InputRow;
import io.colom.cli.input.ReadOptions;
import io.colom.cli.input.Rows;
import io.colom.cli.input.Source;
import io.colom.table.Column;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Imports a file in two passes. The first settles every column's type; the second converts the rows and hands them to
 * a bulk load, which changes the store at its very end or not at all.
 */
public final class Importer {
    private final Colom db;
    private final String name;
    private final @Nullable Table existing;
    private final Consumer<String> notes;

    /**
     * What an import did.
     *
     * @param repeatedKeys the rows that a later row of the file replaced
     * @param existingKeys the rows whose key the table held already
     */
    public record Summary(Schema schema, long rows, long repeatedKeys, long existingKeys) {}

    /** Tells {@code notes} of each choice that the user might not expect. */
    public Importer(Colom db, String name, Consumer<String> notes) {
        this.db = db;
        this.name = name;
        this.existing = db.tables().contains(name) ? db.table(name) : null;
        this.notes = notes;
        if (existing == null && db.keyspaces().contains(name)) {
            throw new InputException("'" + name + "' is a keyspace, not a table");
        }
    }

    /** Imports into a table of the given schema, or else of the one that it has, or else of one that suits the file. */
    public Summary run(Source source, ReadOptions reading, ColumnOptions options, @Nullable Schema given)
            throws IOException {
        Schema schema = existing == null ? given : existing.schema();
        if (given != null && !given.equals(schema)) {
            throw new InputException("table '" + name + "' is " + schema + ", but --schema gives " + given);
        }
        List<String> names = List.of();
        if (schema != null) {
            Planner.checkOptionsSuit(schema, options);
            names = schema.columns().stream().map(Column::name).toList();
        }
        Input input = Input.examine(source, reading, new Expectation(names, given != null), notes);
        Survey survey = Survey.of(input, options);
        if (survey.names().isEmpty() && survey.rowCount() == 0 && given == null) {
            throw new InputException(input.name() + " is empty");
        }
        Planner planner = new Planner(input, survey, options, notes);
        return load(input, survey, schema == null ? planner.forNewTable() : planner.forSchema(schema));
    }

    private Summary load(Input input, Survey survey, Plan plan) throws IOException {
        long lastNumber = existing != null && plan.numbersRows() ? RowNumbers.last(existing) : 0;
        long count = 0;
        long existingKeys = 0;
        try (Rows rows = input.open("loading");
                RowLoad load = db.load(name, plan.schema())) {
            for (InputRow cells; (cells = rows.next()) != null; ) {
                count++;
                Row row = plan.convert(cells, Math.addExact(lastNumber, count));
                try {
                    load.put(row);
                } catch (IllegalArgumentException e) {
                    throw new InputException("line " + cells.line() + ": " + e.getMessage(), e);
                }
                if (existing != null && !plan.numbersRows() && existing.get(keyOf(row, plan.schema())) != null) {
                    existingKeys++;
                }
            }
            if (count != survey.rowCount() || !rows.names().equals(survey.names())) {
                throw new InputException(input.name() + " changed while it was being read");
            }
            return new Summary(plan.schema(), count, count - load.commit(), existingKeys);
        }
    }

    private static Object[] keyOf(Row row, Schema schema) {
        return schema.keyColumns().stream()
                .map(column -> Objects.requireNonNull(row.get(column.name())))
                .toArray();
    }
}
