package io.colom.cli.input;

import static io.colom.cli.input.InputException.quote;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.filter.FilteringParserDelegate;
import com.fasterxml.jackson.core.filter.JsonPointerBasedFilter;
import com.fasterxml.jackson.core.filter.TokenFilter;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a JSON Lines file, or of one JSON array. They are objects, whose columns are numbered as their names
 * first appear; or else arrays, of which the first names the columns if it holds only strings.
 */
final class JsonRows implements InputRows {
    static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(InputRow.MAX_CHARACTERS)
                    .build())
            .build();

    private final JsonParser parser;
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> columns = new HashMap<>();
    private final ReadOptions options;
    private final Expectation expected;
    private @Nullable InputRow unprovenHeader;
    private boolean isInList;
    private @Nullable Boolean hasArrays;
    private boolean isHeaderless;
    private long line;
    private int characters;

    JsonRows(Reader text, ReadOptions options, Expectation expected) throws IOException {
        this.options = options;
        this.expected = expected;
        String path = options.records;
        JsonParser whole = JSON.createParser(text);
        parser = path == null || path.equals(".")
                ? whole
                : new FilteringParserDelegate(
                        whole,
                        new JsonPointerBasedFilter(path.startsWith("/") ? path : "/" + path),
                        TokenFilter.Inclusion.ONLY_INCLUDE_ALL,
                        true);
    }

    @Override
    public @Nullable InputRow next() throws IOException {
        try {
            for (JsonToken token; (token = parser.nextToken()) != null; ) {
                InputRow row = readRow(token);
                if (row != null) {
                    return row;
                }
            }
            if (hasArrays == null && options.records != null) {
                throw new InputException("the file has no rows at --records " + quote(options.records));
            }
            return null;
        } catch (JsonEOFException e) {
            throw new InputException("line " + line + ": the file ends in the middle of a JSON value", e);
        } catch (StreamConstraintsException e) {
            throw new InputException(
                    "line " + line + ": a JSON value is nested too deeply, or too long; a row may have at most "
                            + InputRow.MAX_CHARACTERS + " characters",
                    e);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation() == null ? parser.currentLocation() : e.getLocation();
            throw new InputException(
                    "line " + at.getLineNr() + ", character " + at.getColumnNr()
                            + ": bad JSON; look for a missing quote, comma, bracket or value there",
                    e);
        }
    }

    /** Returns null for a header, and for the brackets of a list of rows. */
    private @Nullable InputRow readRow(JsonToken token) throws IOException {
        line = parser.currentTokenLocation().getLineNr();
        characters = 0;
        if (token == JsonToken.END_ARRAY) {
            isInList = false;
            return null;
        }
        boolean isArray = token == JsonToken.START_ARRAY;
        if (isArray) {
            JsonToken first = parser.nextToken();
            if (!isInList && !first.isScalarValue()) {
                isInList = true;
                return readRow(first);
            }
        }
        boolean isFirst = hasArrays == null;
        if (!token.isStructStart() || (hasArrays != null && hasArrays != isArray)) {
            InputException refusal = new InputException("line " + line + ": a row must be a JSON "
                    + (Boolean.TRUE.equals(hasArrays) ? "array" : "object") + ", not "
                    + (isArray ? "an array" : quote(parser.getText())));
            if (isArray && isInList && parser.isExpectedStartObjectToken() && options.records == null) {
                String path = parser.getParsingContext()
                        .getParent()
                        .getParent()
                        .pathAsPointer()
                        .toString();
                refusal.or("the rows are in that array", "--records", path);
            }
            throw refusal;
        }
        hasArrays = isArray;
        return isArray ? readArray(isFirst) : readObject();
    }

    private @Nullable InputRow readArray(boolean isFirst) throws IOException {
        List<Cell> cells = new ArrayList<>();
        for (JsonToken token = parser.currentToken(); token != JsonToken.END_ARRAY; token = parser.nextToken()) {
            if (cells.size() == InputRow.MAX_COLUMNS) {
                throw InputRow.tooWide(line);
            }
            cells.add(readValue(token));
        }
        InputRow row = new InputRow(line, cells);
        if (isFirst) {
            isHeaderless = !isHeader(row);
            if (!isHeaderless) {
                names.addAll(row.texts());
                unprovenHeader = options.header == null && !expected.isHeader(row) ? row : null;
                return null;
            }
        } else if (unprovenHeader != null && row.isWords()) {
            throw headerDoubt(unprovenHeader);
        } else if (!options.ragged && !row.isEmptyFrom(names.size())) {
            throw Doubt.LONG_ROW.about("line " + line).or("the spare fields become more columns", "--ragged");
        }
        unprovenHeader = null;
        names.addAll(Collections.nCopies(Math.max(0, row.width() - names.size()), ""));
        // Where arrays hold nothing but strings, as from a CSV file with all fields quoted, quotes say nothing.
        if (cells.stream().noneMatch(cell -> cell.kind() == Cell.Kind.JSON_LITERAL)) {
            cells.replaceAll(cell -> cell.isNull() ? cell : new Cell(cell.text(), Cell.Kind.QUOTED));
        }
        return row;
    }

    private boolean isHeader(InputRow row) {
        if (options.header != null) {
            return options.header;
        }
        boolean isStrings = row.cells().stream().allMatch(cell -> cell.kind() == Cell.Kind.JSON_TEXT);
        if (isStrings && !row.isWords()) {
            throw headerDoubt(row);
        }
        return isStrings;
    }

    private static InputException headerDoubt(InputRow row) {
        return Doubt.HEADER
                .about("line " + row.line() + ": " + quote(row.cell(0).text()))
                .or("the row names the columns", "--header")
                .or("the row is data", "--no-header");
    }

    private InputRow readObject() throws IOException {
        List<Cell> cells = new ArrayList<>(Collections.nCopies(names.size(), Cell.ABSENT));
        for (int position = 0; parser.nextToken() == JsonToken.FIELD_NAME; position++) {
            String name = parser.currentName();
            int column = position < names.size() && names.get(position).equals(name) ? position : columnOf(name);
            if (column == cells.size()) {
                cells.add(Cell.ABSENT);
            }
            if (cells.set(column, readValue(parser.nextToken())).kind() != Cell.Kind.ABSENT) {
                throw new InputException("line " + line + ": the object has two fields named " + quote(name));
            }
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

    private Cell readValue(JsonToken token) throws IOException {
        Cell cell = switch (token) {
            case VALUE_NULL -> Cell.NULL;
            case VALUE_STRING -> new Cell(parser.getText(), Cell.Kind.JSON_TEXT);
            case START_ARRAY, START_OBJECT -> new Cell(readNested(), Cell.Kind.JSON_TEXT);
            default -> new Cell(parser.getText(), Cell.Kind.JSON_LITERAL);
        };
        checkLength(cell.text().length());
        characters += cell.text().length();
        return cell;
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
        return names;
    }

    @Override
    public long namesLine() {
        return line;
    }

    @Override
    public boolean isHeaderless() {
        return isHeaderless;
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
