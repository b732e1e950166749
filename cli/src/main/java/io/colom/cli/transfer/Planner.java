package io.colom.cli.transfer;

import static io.colom.cli.input.InputException.quote;
import static java.util.stream.Collectors.joining;

import io.colom.cli.input.Input;
import io.colom.cli.input.InputException;
import io.colom.table.Aim;
import io.colom.table.Column;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Matches the columns of a file to those of a schema, or makes a schema of them. */
final class Planner {
    private static final int MAX_LISTED_NAMES = 30;

    private final Input input;
    private final Survey survey;
    private final ColumnOptions options;
    private final Consumer<String> notes;

    Planner(Input input, Survey survey, ColumnOptions options, Consumer<String> notes) {
        this.input = input;
        this.survey = survey;
        this.options = options;
        this.notes = notes;
    }

    /** Refuses options that would change a schema. It needs no survey, and so fails before a long pass. */
    static void checkOptionsSuit(Schema schema, ColumnOptions options) {
        if (options.aim != null && !options.aim.equals(schema.aim())) {
            throw new InputException("the table's aim is " + schema.aim() + ", but --aim gives " + options.aim);
        }
        options.pins.forEach((name, pin) -> {
            if (!pin.equals(columnOf(schema, name, "--pin names").pin())) {
                throw new InputException("the table does not pin column " + quote(name) + " to " + pin);
            }
        });
        List<Column> key = schema.keyColumns();
        List<Integer> keyPositions =
                key.stream().map(column -> schema.indexOf(column.name())).toList();
        if (!options.key.isEmpty()
                && !options.key.stream().map(schema::indexOf).toList().equals(keyPositions)) {
            throw new InputException("--key cannot change the table's key, which is "
                    + list(key.stream().map(Column::name)));
        }
        options.types.forEach((name, declared) -> {
            Type type = columnOf(schema, name, "--type names").type();
            if (!declared.suits(type)) {
                throw new InputException("--type cannot change the table's column " + quote(name) + " from " + type);
            }
        });
    }

    Plan forNewTable() {
        List<FileColumn> columns = new ArrayList<>();
        namedColumns().forEach((position, name) -> {
            DeclaredType declared = options.types.get(name);
            columns.add(new FileColumn(position, name, survey.columns().get(position), declared));
        });
        if (columns.isEmpty()) {
            throw new InputException(input.name() + " has no columns");
        }
        checkNamed("--key", options.key, columns);
        checkNamed("--type", options.types.keySet(), columns);
        List<Plan.Feed> feeds = feeds(columns);

        List<String> key = options.key.isEmpty() ? List.of(RowNumbers.NAME) : options.key;
        Schema.Builder schema = Schema.builder().keyOrder(key.toArray(String[]::new));
        if (options.key.isEmpty() && !hasColumn(columns, RowNumbers.NAME)) {
            schema.key(RowNumbers.NAME, Type.LONG);
        }
        for (Plan.Feed feed : feeds) {
            String name = feed.conversion().column();
            Type type = feed.conversion().type();
            if (key.stream().noneMatch(name::equalsIgnoreCase)) {
                schema.column(name, type);
            } else if (type.equals(Type.DOUBLE)) {
                throw new InputException("key column " + quote(name)
                        + " is a DOUBLE, which a key cannot be; add --type " + name + "=long, decimal(P,S) or string");
            } else {
                schema.key(name, type);
            }
        }
        try {
            options.pins.forEach(schema::pin);
            return new Plan(
                    schema.aim(Objects.requireNonNullElse(options.aim, Aim.BALANCE))
                            .build(),
                    feeds);
        } catch (IllegalArgumentException e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        }
    }

    Plan forSchema(Schema schema) {
        List<FileColumn> columns = new ArrayList<>();
        Map<Integer, String> names = input.isHeaderless() ? columnsByPosition(schema) : namedColumns();
        names.forEach((position, name) -> {
            Column column = columnOf(schema, name, "the file has");
            DeclaredType given = options.types.get(name);
            DeclaredType declared = new DeclaredType(column.type(), given == null ? null : given.epoch());
            columns.add(new FileColumn(position, column.name(), survey.columns().get(position), declared));
        });
        List<Column> absent = RowNumbers.otherColumns(schema).stream()
                .filter(column -> survey.rowCount() > 0 && !hasColumn(columns, column.name()))
                .toList();
        for (Column column : absent) {
            if (column.isKey()) {
                throw new InputException("the file lacks the table's key column " + quote(column.name()));
            }
        }
        if (!absent.isEmpty()) {
            notes.accept("the file lacks " + list(absent.stream().map(Column::name)) + ", so its rows have null there");
        }
        return new Plan(schema, feeds(columns));
    }

    /** The name of each position. A column with neither a name nor a value comes of a spare delimiter, and has none. */
    private Map<Integer, String> namedColumns() {
        Map<Integer, String> names = new TreeMap<>();
        Map<String, Integer> positions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        int width = survey.names().size();
        for (int position = 0; position < width; position++) {
            String name = survey.names().get(position);
            if (name.isEmpty()) {
                boolean isInner = input.isHeaderless() && position < width - 1;
                if (survey.columns().get(position).isEmpty() && !isInner) {
                    continue;
                }
                name = "c" + (position + 1);
            }
            Integer earlier = positions.put(name, position);
            if (earlier != null) {
                throw new InputException("columns " + (earlier + 1) + " and " + (position + 1) + " are both named "
                        + quote(name) + "; rename one, or add --no-header, with --skip to pass over the header");
            }
            names.put(position, name);
        }
        return names;
    }

    private Map<Integer, String> columnsByPosition(Schema schema) {
        List<Column> columns = RowNumbers.otherColumns(schema);
        int width = survey.columns().size();
        while (width > columns.size() && survey.columns().get(width - 1).isEmpty()) {
            width--;
        }
        if (width != columns.size() && survey.rowCount() > 0) {
            throw new InputException("the file has no header and " + width + " columns, but the table has "
                    + columns.size() + ": " + list(columns.stream().map(Column::name)));
        }
        Map<Integer, String> names = new TreeMap<>();
        for (int position = 0; position < width; position++) {
            names.put(position, columns.get(position).name());
        }
        return names;
    }

    private List<Plan.Feed> feeds(List<FileColumn> columns) {
        Typing typing = new Typing(columns, input.delimiter(), notes);
        return columns.stream()
                .map(column -> new Plan.Feed(column.position(), typing.conversion(column)))
                .toList();
    }

    private static void checkNamed(String option, Collection<String> names, List<FileColumn> columns) {
        for (String name : names) {
            if (!hasColumn(columns, name)) {
                throw new InputException(option + " names a column " + quote(name) + ", but the file has "
                        + list(columns.stream().map(FileColumn::name)));
            }
        }
    }

    private static boolean hasColumn(List<FileColumn> columns, String name) {
        return columns.stream().anyMatch(column -> column.name().equalsIgnoreCase(name));
    }

    private static Column columnOf(Schema schema, String name, String subject) {
        int position = schema.indexOf(name);
        if (position < 0) {
            throw new InputException(subject + " a column " + quote(name) + ", but the table has "
                    + list(schema.columns().stream().map(Column::name)));
        }
        return schema.columns().get(position);
    }

    private static String list(Stream<String> names) {
        List<String> all = names.toList();
        return all.stream().limit(MAX_LISTED_NAMES).map(InputException::quote).collect(joining(", "))
                + (all.size() > MAX_LISTED_NAMES ? " and more" : "");
    }
}
