package io.colom.cli.input;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits delimited text into rows of any width, blank ones included. */
final class FieldReader implements Closeable {
    /** The parser must have a quote, so it gets one that Unicode keeps out of text. */
    private static final char NO_QUOTE = 0xffff;

    private final Collector collector;
    private final CsvReader<InputRow> parser;
    private final Iterator<InputRow> rows;
    private char lastCharacter;
    private boolean isMisquoted;

    FieldReader(Reader text, Dialect dialect, int skipLines) throws IOException {
        Reader watched = new FilterReader(dialect.backslashes() ? new Backslashes(text, dialect.separator()) : text) {
            @Override
            public int read(char[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                lastCharacter = count > 0 ? into[offset + count - 1] : lastCharacter;
                return count;
            }
        };
        collector = new Collector(dialect);
        parser = CsvReader.builder()
                .fieldSeparator(dialect.separator())
                .quoteCharacter(dialect.quotes() ? '"' : NO_QUOTE)
                .trimWhitespacesAroundQuotes(dialect.separator() != ' ')
                .allowUnclosedQuote(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .maxBufferSize(InputRow.MAX_CHARACTERS)
                .build(collector, watched);
        rows = parser.iterator();
        try {
            parser.skipLines(skipLines);
        } catch (CsvParseException e) {
            parser.close();
            throw new InputException("the file has fewer than the " + skipLines + " lines that --skip names", e);
        }
    }

    /** The next row; or null at the end, and at a row that {@linkplain #isMisquoted cannot be split}. */
    @Nullable
    InputRow next() {
        try {
            return !isMisquoted && rows.hasNext() ? rows.next() : null;
        } catch (CsvParseException e) {
            isMisquoted = switch (e.getCause()) {
                case null -> true;
                case InputException refusal -> throw refusal;
                case Error error -> throw error;
                default -> throw e;
            };
            return null;
        }
    }

    boolean isMisquoted() {
        return isMisquoted;
    }

    /** The parser has one kind of exception, for a field that outgrows its buffer as for a stray quote. */
    InputException misquoted() {
        return Doubt.QUOTE.about(
                "line " + collector.line + ", column " + (collector.cells.size() + 1),
                "or else the file is cut short, or the row has over " + InputRow.MAX_CHARACTERS + " characters");
    }

    /** Once all rows have been read, whether the last was finished. */
    boolean endsWithLineEnd() {
        return lastCharacter == '\n' || lastCharacter == '\r';
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }

    /** Unlike the parser's own records, keeps whether each field was quoted. */
    private static final class Collector extends CsvCallbackHandler<InputRow> {
        private final Dialect dialect;
        private final boolean joinsSpaces;
        private long line;
        private List<Cell> cells = List.of();
        private int characters;

        Collector(Dialect dialect) {
            this.dialect = dialect;
            joinsSpaces = dialect.delimiter().equals(Dialect.SPACES);
        }

        @Override
        protected void beginRecord(long startingLine) {
            line = startingLine;
            cells = new ArrayList<>(cells.size());
            characters = 0;
        }

        @Override
        protected void addField(char[] buffer, int offset, int length, boolean quoted) {
            if (joinsSpaces && length == 0 && !quoted) {
                return;
            }
            characters += length;
            if (characters > InputRow.MAX_CHARACTERS) {
                throw InputRow.tooLong(line);
            }
            if (cells.size() == InputRow.MAX_COLUMNS) {
                throw InputRow.tooWide(line);
            }
            String field = new String(buffer, offset, length);
            Cell cell = quoted ? new Cell(field, Cell.Kind.QUOTED) : Cell.bare(field);
            cells.add(dialect.backslashes() ? Backslashes.unescape(cell, dialect.separator()) : cell);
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
