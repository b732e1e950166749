package io.colom.cli.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Set;

/** Checks that a JSON file which is a single value is a table as it stands, and no wrapper around one. */
final class JsonShape {
    private static final int MAX_OFFERED_PATHS = 5;

    private JsonShape() {}

    static void check(Text text) throws IOException {
        try (JsonParser parser = JsonRows.JSON.createParser(text.open(Text.EXAMINING))) {
            JsonToken first = parser.nextToken();
            String line = "line " + parser.currentTokenLocation().getLineNr();
            if (first == JsonToken.START_OBJECT) {
                checkIsNoWrapper(parser, line);
            } else if (first == JsonToken.START_ARRAY && parser.nextToken().isScalarValue()) {
                while (!parser.getParsingContext().inRoot()) {
                    parser.nextToken();
                }
                if (parser.nextToken() == null) {
                    throw new InputException(line + ": a row must be a JSON object or array, not a single value");
                }
            }
        } catch (JsonProcessingException _) {
            // The pass over the rows meets the same fault, and names its place.
        }
    }

    private static void checkIsNoWrapper(JsonParser parser, String line) throws IOException {
        Set<String> paths = new LinkedHashSet<>();
        long nestedValues = 0;
        boolean hasEmptyArray = false;
        while (!parser.getParsingContext().inRoot()) {
            JsonToken before = parser.currentToken();
            JsonToken token = parser.nextToken();
            JsonStreamContext context = parser.getParsingContext();
            nestedValues += token.isStructStart() ? 1 : 0;
            hasEmptyArray |= before == JsonToken.START_ARRAY && token == JsonToken.END_ARRAY;
            if (token.isStructStart() && context.getParent().inArray()) {
                if (paths.size() < MAX_OFFERED_PATHS) {
                    paths.add(context.getParent().getParent().pathAsPointer().toString());
                }
                parser.skipChildren();
            }
        }
        if (parser.nextToken() == null && (nestedValues > 1 || hasEmptyArray)) {
            InputException doubt = Doubt.RECORDS.about(line);
            paths.forEach(path -> doubt.or("the rows are in this field", "--records", path));
            throw doubt.or("the object is one row", "--records", ".");
        }
    }
}
