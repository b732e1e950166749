package io.colom.sql;

import io.colom.query.bind.RowBinder;
import io.colom.query.syntax.ColumnName;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.sql.parser.Command;
import io.colom.table.Aim;
import io.colom.table.Column;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The options of CREATE TABLE and ALTER TABLE, each computed. */
final class TableOptions {
    private static final List<String> NAMES = List.of("retention", "retention_column", "aim", "disk_budget");
    private static final Pattern SIZE = Pattern.compile("([0-9]{1,19}(?:[.][0-9]{1,9})?) *(?:([kmgt])(i?)b|b|bytes)?");

    private final Map<String, Command.Assignment> given = new HashMap<>();
    private final Run run;
    private final @Nullable Object[] parameters;

    TableOptions(List<Command.Assignment> options, Run run, @Nullable Object[] parameters) {
        this.run = run;
        this.parameters = parameters;
        for (Command.Assignment option : options) {
            Name name = option.name();
            if (!NAMES.contains(name.key())) {
                throw name.place().refusal("there is no option '" + name + "' among " + NAMES);
            } else if (given.put(name.key(), option) != null) {
                throw name.place().refusal("the option '" + name + "' is given twice");
            }
        }
    }

    boolean has(String option) {
        return given.containsKey(option);
    }

    Aim aim() {
        return value("aim", DataType.STRING) instanceof String aim ? Aim.parse(aim) : Aim.BALANCE;
    }

    @Nullable
    Duration retention() {
        return (Duration) value("retention", DataType.INTERVAL);
    }

    /** The disk budget in bytes, or zero for none. As in DuckDB, a KB has 1,000 bytes and a KiB 1,024. */
    long diskBudget() {
        if (!(value("disk_budget", DataType.STRING) instanceof String text)) {
            return 0;
        }
        Matcher size = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
        double bytes = !size.matches()
                ? 0
                : Double.parseDouble(size.group(1))
                        * (size.group(2) == null
                                ? 1
                                : Math.pow(size.group(3).isEmpty() ? 1000 : 1024, 1 + "kmgt".indexOf(size.group(2))));
        if (bytes < 1) {
            throw new IllegalArgumentException(
                    "disk_budget takes a positive size, such as 65536, '500 KB' or '10 MiB'; not '" + text + "'");
        }
        return Math.round(bytes);
    }

    /** The column that a retention goes by: the one that is named, or {@code otherwise}, or the only timestamp. */
    String retentionColumn(Schema schema, @Nullable String otherwise) {
        Object named = value("retention_column", DataType.STRING);
        String name = named == null ? otherwise : named.toString();
        List<String> times = schema.columns().stream()
                .filter(column ->
                        column.type().equals(Type.TIMESTAMP) || column.type().equals(Type.TIMESTAMP_NANOS))
                .map(Column::name)
                .filter(column -> name == null || column.equalsIgnoreCase(name))
                .toList();
        if (times.size() != 1) {
            throw new IllegalArgumentException("a retention needs a timestamp column, and "
                    + (name != null
                            ? "'" + name + "' is none"
                            : times.isEmpty() ? "the table has none" : "retention_column must name one of " + times));
        }
        return times.getFirst();
    }

    /** An option's value, in which a bare name counts as a string; or null. */
    private @Nullable Object value(String option, DataType type) {
        Command.Assignment assignment = given.get(option);
        if (assignment == null) {
            return null;
        }
        Node value = assignment.value().value() instanceof ColumnName name
                ? Node.literal(name.toString())
                : assignment.value();
        if (!RowBinder.canBind(value)) {
            throw assignment.name().place().unsupported("a subquery in an option");
        }
        try (RowBinder binder = run.newBinder(parameters)) {
            return binder.function(List.of(new Node(Op.CAST, List.of(value), type)), "an option")
                    .apply(new Object[0])[0];
        }
    }
}
