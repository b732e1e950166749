package io.colom.sql;

import io.colom.query.bind.RowBinder;
import io.colom.query.exec.Execution;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Statement;
import io.colom.query.value.DataType;
import io.colom.records.Field;
import io.colom.records.Layout;
import io.colom.records.Traits;
import io.colom.sql.parser.Command;
import io.colom.table.Encoding;
import io.colom.table.LossTarget;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.table.internal.Database;
import io.colom.table.internal.RowShape;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One run of CREATE TABLE. */
final class TableCreation {
    /** The name by which imports and exports know a running number too. */
    private static final String HIDDEN_KEY = "_row";

    private static final int MAX_MADE_UP_CHARACTERS = 240;

    private final Run run;
    private final Command.CreateTable command;
    private final @Nullable Object[] parameters;
    private final TableOptions options;

    TableCreation(Run run, Command.CreateTable command, @Nullable Object[] parameters) {
        this.run = run;
        this.command = command;
        this.parameters = parameters;
        options = new TableOptions(command.options(), run, parameters);
    }

    /** Creates the table, and gives the number of rows that it has. */
    long create() {
        if (command.source() != null) {
            try (Execution query = run.start(command.source(), Statement.Mode.RUN, null, parameters)) {
                return fill(query);
            }
        }
        Database.NewTable table = define(command.columns());
        run.database.createTable(command.name().text(), table, uniques(table.layout()));
        return 0;
    }

    private long fill(Execution query) {
        List<Command.ColumnSpec> columns = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (DataType type : query.types()) {
            String name = unused(query.names().get(columns.size()), wanted -> !taken.add(Name.keyOf(wanted)));
            DataType narrow = type.scale() == 0
                    ? DataType.LONG
                    : DataType.decimal(Field.MAX_PRECISION, Math.min(type.scale(), Field.MAX_PRECISION));
            columns.add(new Command.ColumnSpec(Name.of(name), type.isWide() ? narrow : type, false, "", null, null));
        }
        Database.NewTable table = define(columns);
        List<Field> fields = table.layout().fields();
        long[] count = {0};
        return SqlState.BAD_VALUE.marking(() -> {
            try (RowLoad load = run.database.loadNew(command.name().text(), table)) {
                WritePlan.forEachRow(run, query, values -> {
                    @Nullable Object[] row = new @Nullable Object[fields.size()];
                    row[0] = ++count[0];
                    for (int i = 1; i < row.length; i++) {
                        row[i] = Conversions.assign(values[i - 1], fields.get(i), run);
                    }
                    load.put(Row.of(row));
                });
                run.check();
                return load.commit();
            }
        });
    }

    /** Gives a name, with a number after it if it is taken. */
    private static String unused(String name, Predicate<String> isTaken) {
        String stem = name.substring(
                0, name.offsetByCodePoints(0, name.codePointCount(0, Math.min(name.length(), MAX_MADE_UP_CHARACTERS))));
        String unique = stem;
        for (int number = 1; isTaken.test(unique); number++) {
            unique = stem + "_" + number;
        }
        return unique;
    }

    private Database.NewTable define(List<Command.ColumnSpec> columns) {
        List<Name> key = primaryKey();
        Schema.Builder builder = Schema.builder().aim(options.aim());
        List<Traits> traits = new ArrayList<>();
        if (key.isEmpty()) {
            builder.key(
                    unused(
                            HIDDEN_KEY,
                            name -> columns.stream()
                                    .anyMatch(column -> column.name().text().equalsIgnoreCase(name))),
                    Type.LONG);
            traits.add(new Traits(false, true, ""));
        } else {
            builder.keyOrder(key.stream().map(Name::text).toArray(String[]::new));
        }
        for (Command.ColumnSpec column : columns) {
            String name = column.name().text();
            boolean isKey = key.stream().anyMatch(part -> part.text().equalsIgnoreCase(name));
            builder = isKey ? builder.key(name, typeOf(column)) : builder.column(name, typeOf(column));
            if (column.encoding() != null) {
                builder.pin(name, Encoding.parse(column.encoding().text()));
            }
            Traits own = new Traits(column.notNull() && !isKey, false, column.defaultSql());
            Command.Lossy lossy = column.lossy();
            if (lossy != null) {
                builder.lossy(name, lossy.maxError());
            }
            traits.add(lossy == null ? own : RowShape.aiming(own, targetOf(lossy, LossTarget.VALUES)));
        }
        Schema schema = builder.build();
        Layout plain = RowShape.layoutOf(schema, traits);
        Layout layout = options.diskBudget() == 0 ? plain : plain.budgeting(options.diskBudget());
        layout.fields().forEach(field -> computeDefault(field, field.traits().defaultSql(), run));
        Duration retention = options.retention();
        if (retention == null && options.has("retention_column")) {
            throw new IllegalArgumentException("retention_column needs a retention");
        }
        return new Database.NewTable(
                layout, retention, retention == null ? 0 : schema.indexOf(options.retentionColumn(schema, null)));
    }

    private List<Name> primaryKey() {
        List<Command.Constraint> keys = command.constraints().stream()
                .filter(Command.Constraint::isPrimary)
                .toList();
        if (keys.size() > 1) {
            throw keys.getLast().place().refusal("a table can have only one primary key");
        }
        List<Name> key = keys.isEmpty() ? List.of() : keys.getFirst().columns();
        key.forEach(this::checkExists);
        return key;
    }

    private void checkExists(Name column) {
        if (command.columns().stream().noneMatch(known -> known.name().key().equals(column.key()))) {
            throw column.place().refusal("there is no column '" + column + "' in '" + command.name() + "'");
        }
    }

    static LossTarget targetOf(Command.Lossy lossy, LossTarget otherwise) {
        Name target = lossy.target();
        return target == null ? otherwise : LossTarget.parse(target.text());
    }

    static Type typeOf(Command.ColumnSpec column) {
        DataType type = column.type();
        if (type.isWide()) {
            throw column.name()
                    .place()
                    .unsupported("a column of decimals with more than " + Field.MAX_PRECISION + " digits");
        }
        return type.isInterval()
                ? Type.INTERVAL
                : Type.parse(DataType.of(type.field()).toString());
    }

    /** Computes a default. Throws if it is no constant, or its column cannot take it. */
    static @Nullable Object computeDefault(Field column, String sql, Run run) {
        Node value = Columns.defaultOf(sql);
        if (!RowBinder.canBind(value) || value.contains(node -> node.op() == Op.PARAMETER)) {
            throw new IllegalArgumentException(
                    "the default of column '" + column.name() + "' can have no subquery or parameter");
        }
        try (RowBinder binder = run.newBinder()) {
            return Conversions.assign(binder.function(List.of(value), "DEFAULT").apply(new Object[0])[0], column, run);
        }
    }

    /** The indexes of the UNIQUE constraints, by name, each with the ids of its columns. */
    private Map<String, List<Integer>> uniques(Layout layout) {
        List<String> names =
                layout.fields().stream().map(field -> Name.keyOf(field.name())).toList();
        Set<Set<Integer>> covered = new HashSet<>();
        covered.add(
                primaryKey().stream().map(column -> names.indexOf(column.key())).collect(Collectors.toSet()));
        Map<String, List<Integer>> uniques = new LinkedHashMap<>();
        Set<String> given = new HashSet<>(Set.of(command.name().key()));
        for (Command.Constraint constraint : command.constraints()) {
            Name name = constraint.name();
            if (name != null && !constraint.isPrimary() && (!given.add(name.key()) || isInStore(name.text()))) {
                throw SqlState.NAME_TAKEN.mark(name.place()
                        .refusal("the name '" + name + "' is taken, and a constraint's index needs one of its own"));
            }
        }
        Predicate<String> isTaken = name -> isInStore(name) || !given.add(Name.keyOf(name));
        for (Command.Constraint constraint : command.constraints()) {
            StringBuilder madeUp = new StringBuilder(command.name().text());
            List<Integer> ids = new ArrayList<>();
            for (Name column : constraint.columns()) {
                checkExists(column);
                ids.add(names.indexOf(column.key()));
                madeUp.append('_').append(column.text());
            }
            if (covered.add(Set.copyOf(ids))) {
                uniques.put(
                        constraint.name() == null
                                ? unused(madeUp + "_key", isTaken)
                                : constraint.name().text(),
                        ids);
            }
        }
        return uniques;
    }

    private boolean isInStore(String name) {
        return run.database.kindOf(name) != null || run.catalog().findIndex(Name.of(name)) != null;
    }
}
