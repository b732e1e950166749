package io.colom.cli.transfer;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.colom.cli.spelling.ValueText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** JSON Lines. What JSON has no value for, such as a date or NaN, is a string. */
final class JsonFormat implements RowFormat {
    private final List<String> names;

    JsonFormat(List<String> names) {
        this.names = names;
    }

    @Override
    public @Nullable String header() {
        return null;
    }

    @Override
    public String line(List<@Nullable Object> values) {
        StringBuilder line = new StringBuilder("{");
        for (int i = 0; i < values.size(); i++) {
            appendString(line.append(i == 0 ? "" : ","), names.get(i));
            line.append(':');
            Object value = values.get(i);
            if (value == null) {
                line.append("null");
            } else if (isLiteral(value)) {
                line.append(ValueText.of(value));
            } else {
                appendString(line, ValueText.of(value));
            }
        }
        return line.append('}').toString();
    }

    private static boolean isLiteral(Object value) {
        return value instanceof Double real
                ? Double.isFinite(real)
                : (value instanceof Number || value instanceof Boolean);
    }

    private static void appendString(StringBuilder line, String text) {
        JsonStringEncoder.getInstance().quoteAsString(text, line.append('"'));
        line.append('"');
    }
}
