package io.colom.sql;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonToken;
import io.colom.query.expr.Term;
import io.colom.query.function.Call;
import io.colom.query.syntax.Node;
import io.colom.query.value.DataType;
import io.colom.query.value.Texts;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The functions of strings that hold JSON. */
final class JsonFunctions {
    private static final JsonFactory JSON = new JsonFactory();
    private static final Pattern STEP = Pattern.compile("\\G(?:\\.\"([^\"]*+)\"|\\.([^.\\[*]++)|\\[([0-9]{1,9})])");

    /** One step of a path: the name that it takes in an object, if any, and the index in an array, or else -1. */
    private record Step(@Nullable String name, long index) {}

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
        if (path instanceof Number index && index.longValue() < 0) {
            throw new IllegalArgumentException("an index of JSON cannot be negative");
        }
        List<Step> steps = path instanceof Number index
                ? List.of(new Step(null, index.longValue()))
                : stepsOf(Objects.toString(path, ""));
        return call.rows(
                DataType.STRING,
                (in, row, out) -> {
                    try {
                        out.set(row, find(Call.string(in[0], row), steps, unquotes));
                    } catch (IOException e) {
                        throw new IllegalArgumentException(
                                Node.literal(in[0].get(row)).brief() + " is not JSON", e);
                    }
                },
                call.text(0),
                call.get(1));
    }

    /** Reads a path such as {@code $.a.b[0]}, a JSON pointer such as {@code /a/b/0}, or one name. */
    private static List<Step> stepsOf(String path) {
        List<Step> steps = new ArrayList<>();
        if (path.startsWith("/")) {
            for (JsonPointer rest = JsonPointer.compile(path); !rest.matches(); rest = rest.tail()) {
                steps.add(new Step(rest.getMatchingProperty(), rest.getMatchingIndex()));
            }
            return steps;
        } else if (!path.startsWith("$")) {
            return List.of(new Step(path, -1));
        }
        Matcher step = STEP.matcher(path).region(1, path.length());
        int end = 1;
        for (; step.find(); end = step.end()) {
            steps.add(new Step(
                    step.group(step.group(1) != null ? 1 : 2),
                    step.group(3) == null ? -1 : Long.parseLong(step.group(3))));
        }
        if (end < path.length()) {
            throw new IllegalArgumentException("a path has only names and indexes, as in $.a.b[0]");
        }
        return steps;
    }

    /** Gives the value that a path leads to, or null. It reads the whole text, so that all of it is checked. */
    private static @Nullable String find(String text, List<Step> steps, boolean unquotes) throws IOException {
        try (JsonParser parser = JSON.createParser(text)) {
            boolean exists = parser.nextToken() != null;
            for (Step step : steps) {
                exists = exists && enter(parser, step);
            }
            String found = exists ? read(parser, unquotes) : null;
            while (!parser.getParsingContext().inRoot()) {
                parser.nextToken();
            }
            if (parser.nextToken() != null || text.isBlank()) {
                throw new JsonParseException(parser, "it is not one value");
            }
            return found;
        }
    }

    /** Moves from the start of a value to that of one of its members, or gives false. */
    private static boolean enter(JsonParser parser, Step step) throws IOException {
        if (!parser.currentToken().isStructStart()) {
            return false;
        }
        for (long index = 0; !parser.nextValue().isStructEnd(); index++) {
            String name = parser.currentName();
            if (name == null ? index == step.index : name.equals(step.name)) {
                return true;
            }
            parser.skipChildren();
        }
        return false;
    }

    /** Gives the value that starts here, without spaces, and with fractions spelled as doubles are. */
    private static @Nullable String read(JsonParser parser, boolean unquotes) throws IOException {
        if (unquotes && (parser.hasToken(JsonToken.VALUE_STRING) || parser.hasToken(JsonToken.VALUE_NULL))) {
            return parser.getValueAsString();
        }
        StringWriter copy = new StringWriter();
        try (JsonGenerator generator = JSON.createGenerator(copy)) {
            do {
                if (parser.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && Double.isFinite(parser.getDoubleValue())) {
                    generator.writeNumber(Texts.format(parser.getDoubleValue()));
                } else {
                    generator.copyCurrentEventExact(parser);
                }
            } while (!generator.getOutputContext().inRoot() && parser.nextToken() != null);
        }
        return copy.toString();
    }

    private static boolean isValid(String text) {
        try {
            String _ = find(text, List.of(), false);
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
