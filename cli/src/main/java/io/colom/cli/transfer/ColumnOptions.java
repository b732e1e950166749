package io.colom.cli.transfer;

import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What the user has said about the columns of an import. */
public final class ColumnOptions {
    final List<String> key;
    final Map<String, DeclaredType> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    final @Nullable DecimalMark decimalMark;
    final @Nullable DateOrder dateOrder;

    /** Takes each type as {@code COL=TYPE}, and throws {@link IllegalArgumentException} at one that is not. */
    public ColumnOptions(
            List<String> key, List<String> types, @Nullable DecimalMark decimalMark, @Nullable DateOrder dateOrder) {
        this.key = List.copyOf(key);
        this.decimalMark = decimalMark;
        this.dateOrder = dateOrder;
        Set<String> keyNames = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (String name : key) {
            if (!keyNames.add(name)) {
                throw new IllegalArgumentException("--key names column '" + name + "' twice");
            }
        }
        for (String assignment : types) {
            int equals = assignment.lastIndexOf('=');
            if (equals < 1) {
                throw new IllegalArgumentException("--type takes COL=TYPE, not '" + assignment + "'");
            }
            String name = assignment.substring(0, equals);
            if (this.types.put(name, DeclaredType.parse(assignment.substring(equals + 1))) != null) {
                throw new IllegalArgumentException("--type names column '" + name + "' twice");
            }
        }
    }
}
