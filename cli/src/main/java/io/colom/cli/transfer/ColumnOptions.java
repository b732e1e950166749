package io.colom.cli.transfer;

import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import io.colom.table.Aim;
import io.colom.table.Encoding;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the user has said about the columns of an import. */
public final class ColumnOptions {
    final List<String> key;
    final Map<String, DeclaredType> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    final @Nullable DecimalMark decimalMark;
    final @Nullable DateOrder dateOrder;
    final Map<String, Encoding> pins = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    final @Nullable Aim aim;

    /** For a table whose types and encodings are all left to be worked out. */
    public ColumnOptions(List<String> key) {
        this(key, List.of(), null, null, null, List.of());
    }

    /** Takes each type and pin as {@code COL=VALUE}, and throws {@link IllegalArgumentException} at one that is not. */
    public ColumnOptions(
            List<String> key,
            List<String> types,
            @Nullable DecimalMark decimalMark,
            @Nullable DateOrder dateOrder,
            @Nullable String aim,
            List<String> pins) {
        this.aim = aim == null ? null : Aim.parse(aim);
        this.key = List.copyOf(key);
        this.decimalMark = decimalMark;
        this.dateOrder = dateOrder;
        Set<String> keyNames = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (String name : key) {
            if (!keyNames.add(name)) {
                throw new IllegalArgumentException("--key names column '" + name + "' twice");
            }
        }
        assign("--type", "TYPE", types, DeclaredType::parse, this.types);
        assign("--pin", "ENCODING", pins, Encoding::parse, this.pins);
    }

    private static <T> void assign(
            String option, String label, List<String> assignments, Function<String, T> parser, Map<String, T> values) {
        for (String assignment : assignments) {
            int equals = assignment.lastIndexOf('=');
            if (equals < 1) {
                throw new IllegalArgumentException(option + " takes COL=" + label + ", not '" + assignment + "'");
            }
            String name = assignment.substring(0, equals);
            if (values.put(name, parser.apply(assignment.substring(equals + 1))) != null) {
                throw new IllegalArgumentException(option + " names column '" + name + "' twice");
            }
        }
    }
}
