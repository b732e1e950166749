package io.colom.cli.input;

import static io.colom.cli.input.InputException.quote;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The objects of a JSON Lines file, or of one JSON array. Columns are numbered as their names first appear. */
final class JsonRows implements Rows {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(InputRow.MAX_CHARACTERS)
                    .build())
            .build();

    private final JsonParser parser;
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> columns = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private long line;
    private int characters;

    JsonRows(Reader text) throws IOException {
        parser = JSON.createParser(text);
    }

    @Override
    public @Nullable InputRow next() throws IOException {
        try {
            JsonToken token = parser.nextToken();
            while (token == JsonToken.END_ARRAY
                    || (token == JsonToken.START_ARRAY
                            && parser.getParsingContext().getNestingDepth() == 1)) {
                token = parser.nextToken();
            }
            if (token == null) {
                return null;
            }
            line = parser.currentTokenLocation().getLineNr();
            if (token != JsonToken.START_OBJECT) {
                throw new InputException(
                        "line " + line + ": a row must be a JSON object, not " + quote(parser.getText()));
            }
            return readObject();
        } catch (JsonEOFException e) {
            throw new InputException("line " + line + ": the file ends in the middle of a JSON value", e);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation() == null ? parser.currentLocation() : e.getLocation();
            // Jackson goes on to name its own settings, which the user cannot reach.
            String fault = e.getOriginalMessage().replaceAll(", from `[^`]*`| \\([^(]*\\[Source.*", "");
            throw new InputException(
                    "line " + at.getLineNr() + ", character " + at.getColumnNr() + ": bad JSON: " + fault, e);
        }
    }

    private InputRow readObject() throws IOException {
        List<Cell> cells = new ArrayList<>(Collections.nCopies(names.size(), Cell.NULL));
        BitSet seen = new BitSet();
        characters = 0;
        for (int position = 0; parser.nextToken() == JsonToken.FIELD_NAME; position++) {
            String name = parser.currentName();
            int column = position < names.size() && names.get(position).equals(name) ? position : columnOf(name);
            if (seen.get(column)) {
                throw new InputException("line " + line + ": the object has two fields named " + quote(name));
            }
            seen.set(column);
            if (column == cells.size()) {
                cells.add(Cell.NULL);
            }
            Cell cell = readValue();
            checkLength(cell.text().length());
            characters += cell.text().length();
            cells.set(column, cell);
        }
        return new InputRow(line, cells);
    }

    private int columnOf(String name) {
        return columns.computeIfAbsent(name, _ -> {
            if (names.size() == InputRow.MAX_COLUMNS) {
                throw InputRow.tooWide(line);
            }
            names.add(name);
            return names.size() - 1;
        });
    }

    private Cell readValue() throws IOException {
        return switch (parser.nextToken()) {
            case VALUE_NULL -> Cell.NULL;
            case VALUE_STRING -> new Cell(parser.getText(), Cell.Kind.JSON_TEXT);
            case START_ARRAY, START_OBJECT -> new Cell(readNested(), Cell.Kind.JSON_TEXT);
            default -> new Cell(parser.getText(), Cell.Kind.JSON_LITERAL);
        };
    }

    /** The value without its white space, and with every number as it was written. */
    private String readNested() throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator copy = JSON.createGenerator(text)) {
            do {
                if (parser.currentToken().isNumeric()) {
                    copy.writeNumber(parser.getText());
                } else {
                    copy.copyCurrentEvent(parser);
                }
                checkLength(text.getBuffer().length());
            } while (!copy.getOutputContext().inRoot() && parser.nextToken() != null);
        }
        return text.toString();
    }

    private void checkLength(int moreCharacters) {
        if (characters + moreCharacters > InputRow.MAX_CHARACTERS) {
            throw InputRow.tooLong(line);
        }
    }

    @Override
    public List<String> names() {
        return Collections.unmodifiableList(names);
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
