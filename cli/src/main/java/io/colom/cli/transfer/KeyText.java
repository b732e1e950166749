package io.colom.cli.transfer;

import io.colom.cli.input.Cell;
import io.colom.cli.spelling.DateOrder;
import io.colom.cli.spelling.DecimalMark;
import io.colom.cli.spelling.Zones;
import io.colom.table.Column;
import io.colom.table.Schema;
import java.util.List;

/** Reads the first values of a key from an option, each as an import would read it. */
final class KeyText {
    private KeyText() {}

    /** Throws {@link IllegalArgumentException} if they are too many, or one does not fit its column. */
    static Object[] parse(String option, List<String> texts, Schema schema) {
        List<Column> key = schema.keyColumns();
        if (texts.size() > key.size()) {
            throw new IllegalArgumentException(option + " is given " + texts.size() + " times, but the key is " + key);
        }
        Object[] values = new Object[texts.size()];
        for (int i = 0; i < values.length; i++) {
            DeclaredType type = new DeclaredType(key.get(i).type(), null);
            Object value = new Conversion(type, DecimalMark.POINT, DateOrder.YMD, Zones.USUAL, false)
                    .convert(new Cell(texts.get(i), Cell.Kind.QUOTED));
            if (value == null || Conversion.MISFIT.equals(value)) {
                throw new IllegalArgumentException(
                        option + " has '" + texts.get(i) + "' for the key's column " + key.get(i));
            }
            values[i] = value;
        }
        return values;
    }
}
