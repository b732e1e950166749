package io.colom.cli.transfer;

import static io.colom.cli.input.InputException.list;
import static io.colom.cli.input.InputException.quote;

import io.colom.cli.input.Doubt;
import io.colom.cli.input.InputException;
import io.colom.cli.input.InputRow;
import io.colom.cli.input.InputRows;
import io.colom.cli.spelling.Vocabulary;
import io.colom.table.Aim;
import io.colom.table.Column;
import io.colom.table.Encoding;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes the schema that the table is to have: a new one, the one that it has, or that one altered. */
final class ImportPlanner {
    private final @Nullable Schema schema;
    private final @Nullable Table table;
    private final ColumnOptions options;
    private final OptionAdvice advice;
    private final Consumer<String> notes;

    /** Refuses options that do not suit the schema at once, before a long pass. */
    ImportPlanner(
            @Nullable Schema schema,
            @Nullable Table table,
            boolean hasSchemaFile,
            ColumnOptions options,
            Consumer<String> notes) {
        this.schema = schema;
        this.table = table;
        this.options = options;
        this.notes = notes;
        advice = new OptionAdvice(options, table, hasSchemaFile);
        if (schema != null) {
            checkOptionsSuit(schema, hasSchemaFile);
        }
    }

    private void checkOptionsSuit(Schema known, boolean hasSchemaFile) {
        if (options.aim != null && !options.aim.equals(known.aim())) {
            throw new InputException("the table's aim is " + known.aim() + ", but --aim gives " + options.aim);
        }
        options.pins.forEach((name, pin) -> {
            int position = known.indexOf(name);
            if (position < 0
                    ? !options.alter
                    : !pin.equals(known.columns().get(position).pin())) {
                throw new InputException("the table does not pin column " + quote(name) + " to " + pin);
            }
        });
        options.maxErrors.forEach((name, error) -> {
            int position = known.indexOf(name);
            if (position < 0 ? !options.alter : known.columns().get(position).maxError() != error) {
                throw new InputException("the table does not allow column " + quote(name) + " an error of " + error
                        + "; ALTER TABLE can SET LOSSY");
            }
        });
        List<String> key = known.keyColumns().stream().map(Column::name).toList();
        if (!options.key.isEmpty()
                && !options.key.stream()
                        .map(known::indexOf)
                        .toList()
                        .equals(key.stream().map(known::indexOf).toList())) {
            throw new InputException("--key cannot change the table's key, which is " + list(key.stream()));
        }
        for (Column column : known.columns()) {
            DeclaredType given = options.types.get(column.name());
            boolean isFixed = hasSchemaFile || column.isKey();
            if (given != null && !given.suits(column.type()) && (isFixed || !options.alter)) {
                InputException refusal = new InputException(
                        "--type cannot change the table's column " + quote(column.name()) + " from " + column.type());
                throw isFixed ? refusal : refusal.or("the column is converted", "--alter");
            }
        }
    }

    /** {@code defaulted} names the columns that have a default. */
    ImportPlan plan(Survey survey, Set<String> defaulted, boolean asksAboutBackslashes) throws IOException {
        if (survey.columns.isEmpty() && schema == null) {
            throw new InputException(survey.parts.getFirst().input().name() + " has no columns");
        }
        List<String> names = survey.expectation(false, false).names();
        checkNamed("--key", options.key, names);
        checkNamed("--lossy", options.maxErrors.keySet(), names);
        checkNamed("--type", options.types.keySet(), names);
        for (ColumnSurvey column : survey.columns) {
            if (schema != null && column.stored == null && !options.alter) {
                InputException doubt = Doubt.NEW_COLUMN.about(
                        column.origin + ": " + quote(column.name),
                        "it has " + list(schema.columns().stream().map(Column::name)));
                throw advice.isAlterable(column) ? doubt.or("the table gets the new columns", "--alter") : doubt;
            }
        }
        List<String> lacking = (schema == null ? List.<Column>of() : RowNumbers.otherColumns(schema))
                .stream()
                        .filter(stored -> survey.columns.stream().noneMatch(column -> stored.equals(column.stored)))
                        .map(Column::name)
                        .filter(name -> !defaulted.contains(name))
                        .toList();
        if (!lacking.isEmpty() && !options.update && !survey.columns.isEmpty()) {
            notes.accept("the file lacks " + list(lacking.stream()) + ", so its rows have null there");
        }
        Typing typing = new Typing(survey, options, advice, notes);
        Map<ColumnSurvey, Conversion> conversions = typing.decide(this::holdsNoValue);
        if (asksAboutBackslashes) {
            typing.checkBackslashes(conversions);
        }
        if (options.alter && table != null) {
            widen(survey, conversions);
        }
        try {
            return new ImportPlan(schemaFor(conversions), survey, conversions, advice);
        } catch (IllegalArgumentException e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Whether a stored text column holds only null, NA and marks of a gap. It reads on only while that is so. */
    private boolean holdsNoValue(ColumnSurvey column) {
        try (RowCursor rows = Objects.requireNonNull(table).cursor(RowRange.all())) {
            while (rows.next()) {
                if (rows.row().get(column.name) instanceof String text
                        && !Vocabulary.isPlaceholder(text)
                        && !Vocabulary.isNotAvailable(text)) {
                    return false;
                }
            }
            return true;
        }
    }

    /** Takes a pass of its own, since a cell has a value only once its column's decimal mark is known. */
    private void widen(Survey survey, Map<ColumnSurvey, Conversion> conversions) throws IOException {
        for (Survey.Part part : survey.parts) {
            List<ColumnSurvey> columns = part.columns();
            boolean[] mayWiden = new boolean[columns.size()];
            for (int i = 0; i < mayWiden.length; i++) {
                ColumnSurvey column = columns.get(i);
                mayWiden[i] = column.stored != null && column.given == null && advice.isAlterable(column);
            }
            try (InputRows rows = part.input().open("finding what to widen")) {
                for (InputRow row; (row = rows.next()) != null; ) {
                    for (int i = 0; i < mayWiden.length; i++) {
                        Conversion conversion = mayWiden[i] ? conversions.get(columns.get(i)) : null;
                        Conversion wider = conversion == null ? null : conversion.widenedFor(survey.cell(row, i));
                        if (wider != null) {
                            conversions.put(columns.get(i), wider);
                        }
                    }
                }
            }
        }
    }

    private Schema schemaFor(Map<ColumnSurvey, Conversion> conversions) {
        Map<String, Type> types = new HashMap<>();
        conversions.forEach((column, conversion) -> types.put(column.name, conversion.type()));
        Schema.Builder next = Schema.builder();
        List<String> key = options.key.isEmpty() ? List.of(RowNumbers.NAME) : options.key;
        if (schema != null) {
            key = schema.keyColumns().stream().map(Column::name).toList();
            schema.columns().forEach(column -> add(next, column, types.getOrDefault(column.name(), column.type())));
            schema.columns().stream()
                    .filter(column -> !column.isNullable())
                    .forEach(column -> next.notNull(column.name()));
        } else if (options.key.isEmpty() && types.keySet().stream().noneMatch(RowNumbers.NAME::equalsIgnoreCase)) {
            next.key(RowNumbers.NAME, Type.LONG);
        }
        for (Map.Entry<ColumnSurvey, Conversion> entry : conversions.entrySet()) {
            String name = entry.getKey().name;
            Type type = entry.getValue().type();
            if (entry.getKey().stored == null && key.stream().anyMatch(name::equalsIgnoreCase)) {
                next.key(name, type);
            } else if (entry.getKey().stored == null) {
                next.column(name, type);
            }
        }
        options.pins.forEach(next::pin);
        options.maxErrors.forEach(next::lossy);
        Aim aim = schema == null ? Objects.requireNonNullElse(options.aim, Aim.BALANCE) : schema.aim();
        return next.keyOrder(key.toArray(String[]::new)).aim(aim).build();
    }

    /** A pin goes with the type that it was chosen for. */
    private void add(Schema.Builder next, Column column, Type type) {
        if (column.isKey()) {
            next.key(column.name(), type);
        } else {
            next.column(column.name(), type);
        }
        if (!column.isKey() && !column.isNullable()) {
            next.notNull(column.name());
        }
        if (column.maxError() > 0) {
            next.lossy(column.name(), column.maxError());
        }
        Encoding pin = column.pin();
        if (pin != null && type.equals(column.type())) {
            next.pin(column.name(), pin);
        } else if (pin != null) {
            notes.accept(
                    "column " + quote(column.name()) + " becomes a " + type + ", and is no longer pinned to " + pin);
        }
    }

    private static void checkNamed(String option, Collection<String> named, List<String> names) {
        for (String name : named) {
            if (names.stream().noneMatch(name::equalsIgnoreCase)) {
                throw new InputException(
                        option + " names a column " + quote(name) + ", but the file has " + list(names.stream()));
            }
        }
    }
}
