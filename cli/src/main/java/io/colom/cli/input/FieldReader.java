package io.colom.cli.input;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits delimited text into rows of any width, blank ones included. */
final class FieldReader implements Closeable {
    /** The parser must have a quote, so it gets one that Unicode keeps out of text. */
    private static final char NO_QUOTE = 0xffff;

    private final Collector collector = new Collector();
    private final CsvReader<InputRow> parser;
    private final Iterator<InputRow> rows;

    FieldReader(Reader text, Dialect dialect, int skipLines) {
        parser = CsvReader.builder()
                .fieldSeparator(dialect.delimiter())
                .quoteCharacter(dialect.quotes() ? '"' : NO_QUOTE)
                .trimWhitespacesAroundQuotes(true)
                .allowUnclosedQuote(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .maxBufferSize(InputRow.MAX_CHARACTERS)
                .build(collector, text);
        rows = parser.iterator();
        try {
            parser.skipLines(skipLines);
        } catch (CsvParseException e) {
            throw new InputException("the file has fewer than the " + skipLines + " lines that --skip names", e);
        }
    }

    @Nullable
    InputRow next() throws IOException {
        try {
            return rows.hasNext() ? rows.next() : null;
        } catch (UncheckedIOException e) {
            throw new IOException("cannot read line " + collector.line + ": " + e.getCause(), e);
        } catch (CsvParseException e) {
            throw switch (e.getCause()) {
                case null -> misquoted(e);
                case InputException refusal -> refusal;
                case Error error -> throw error;
                default -> e;
            };
        }
    }

    private InputException misquoted(CsvParseException failure) {
        String message = String.valueOf(failure.getMessage());
        String fault;
        if (message.startsWith("The maximum buffer size")) {
            fault = "a quote is not closed, or the row has more than " + InputRow.MAX_CHARACTERS + " characters";
        } else {
            fault = message.startsWith("Unclosed") ? "a quote is never closed" : "text follows a closing quote";
        }
        return new InputException(
                "line " + collector.line + ", column " + (collector.cells.size() + 1) + ": " + fault
                        + "; if quotes are ordinary characters in this file, add --no-quotes",
                failure);
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }

    /** Unlike the parser's own records, keeps whether each field was quoted. */
    private static final class Collector extends CsvCallbackHandler<InputRow> {
        private long line;
        private List<Cell> cells = List.of();
        private int characters;

        @Override
        protected void beginRecord(long startingLine) {
            line = startingLine;
            cells = new ArrayList<>(cells.size());
            characters = 0;
        }

        @Override
        protected void addField(char[] buffer, int offset, int length, boolean quoted) {
            characters += length;
            if (characters > InputRow.MAX_CHARACTERS) {
                throw InputRow.tooLong(line);
            }
            if (cells.size() == InputRow.MAX_COLUMNS) {
                throw InputRow.tooWide(line);
            }
            String field = new String(buffer, offset, length);
            cells.add(quoted ? new Cell(field, Cell.Kind.QUOTED) : Cell.bare(field));
        }

        @Override
        protected void setEmpty() {
            cells.add(Cell.NULL);
        }

        @Override
        protected void setComment(char[] buffer, int offset, int length) {
            throw new AssertionError("the parser is not asked for comments");
        }

        @Override
        protected RecordType getRecordType() {
            return RecordType.DATA;
        }

        @Override
        protected int getFieldCount() {
            return cells.size();
        }

        @Override
        protected InputRow buildRecord() {
            return new InputRow(line, cells);
        }
    }
}
