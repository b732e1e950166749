package io.colom.sql;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.filter.FilteringParserDelegate;
import com.fasterxml.jackson.core.filter.JsonPointerBasedFilter;
import com.fasterxml.jackson.core.filter.TokenFilter;
import io.colom.query.expr.Term;
import io.colom.query.function.Call;
import io.colom.query.syntax.Node;
import io.colom.query.value.DataType;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The functions of strings that hold JSON. */
final class JsonFunctions {
    private static final JsonFactory JSON = new JsonFactory();
    private static final Pattern STEP = Pattern.compile("\\G(?:\\.\"([^\"]*+)\"|\\.([^.\\[*]++)|\\[([0-9]{1,9})])");

    private JsonFunctions() {}

    static @Nullable Term bind(Call call) {
        return switch (call.name) {
            case "json_extract" -> extract(call.takes(2), false);
            case "json_extract_string" -> extract(call.takes(2), true);
            case "json_valid" ->
                call.casts.values(call.name, call.takes(1).text(0), DataType.BOOLEAN, text -> isValid((String) text));
            default -> null;
        };
    }

    private static Term extract(Call call, boolean unquotes) {
        Object path = Call.valueOf(call.get(1).type.isInteger() ? call.get(1) : call.text(1), "the path");
        JsonPointer pointer = pointerOf(Objects.toString(path, ""));
        return call.rows(
                DataType.STRING,
                (in, row, out) -> {
                    try {
                        out.set(row, find(Call.string(in[0], row), pointer, unquotes));
                    } catch (IOException e) {
                        throw new IllegalArgumentException(
                                Node.literal(in[0].get(row)).brief() + " is not JSON", e);
                    }
                },
                call.text(0),
                call.get(1));
    }

    /** Reads a path such as {@code $.a.b[0]}, a JSON pointer such as {@code /a/b/0}, or one name or index. */
    private static JsonPointer pointerOf(String path) {
        if (!path.startsWith("$")) {
            return path.startsWith("/")
                    ? JsonPointer.compile(path)
                    : JsonPointer.empty().appendProperty(path);
        }
        JsonPointer pointer = JsonPointer.empty();
        Matcher step = STEP.matcher(path).region(1, path.length());
        int end = 1;
        for (; step.find(); end = step.end()) {
            pointer = pointer.appendProperty(step.group(step.group(1) != null ? 1 : step.group(2) != null ? 2 : 3));
        }
        if (end < path.length()) {
            throw new IllegalArgumentException("a path has only names and indexes, as in $.a.b[0]");
        }
        return pointer;
    }

    /** Gives the value that a pointer leads to, or null. It reads the whole text, so that all of it is checked. */
    private static @Nullable String find(String text, JsonPointer pointer, boolean unquotes) throws IOException {
        try (JsonParser whole = JSON.createParser(text)) {
            JsonParser part = pointer.matches()
                    ? whole
                    : new FilteringParserDelegate(
                            whole, new JsonPointerBasedFilter(pointer), TokenFilter.Inclusion.ONLY_INCLUDE_ALL, false);
            JsonToken token = part.nextToken();
            String found = null;
            if (token != null && token.isScalarValue() && (unquotes || token.isNumeric())) {
                found = token == JsonToken.VALUE_NULL ? null : whole.getText();
            } else if (token != null) {
                StringWriter copy = new StringWriter();
                try (JsonGenerator generator = JSON.createGenerator(copy)) {
                    generator.copyCurrentStructure(whole);
                }
                found = copy.toString();
            }
            while (!whole.getParsingContext().inRoot()) {
                whole.nextToken();
            }
            if (whole.nextToken() != null || text.isBlank()) {
                throw new JsonParseException(whole, "it is not one value");
            }
            return found;
        }
    }

    private static boolean isValid(String text) {
        try {
            String _ = find(text, JsonPointer.empty(), false);
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
