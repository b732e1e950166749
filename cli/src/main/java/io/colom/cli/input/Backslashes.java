package io.colom.cli.input;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;

/**
 * Backslash escapes, as PostgreSQL and MySQL write them. The CSV parser knows none, so this reader hides escaped
 * quotes, delimiters and line ends from it, and {@link #unescape} finishes each field.
 */
final class Backslashes extends FilterReader {
    // Unicode keeps these two out of text.
    private static final char QUOTE = 0xfdd0;
    private static final char DELIMITER = 0xfdd1;

    private static final String LETTERS = "bfnrtv0Z" + QUOTE;
    private static final String MEANINGS = "\b\f\n\r\t\013\0\032\"";

    private final char delimiter;
    private boolean escaped;

    Backslashes(Reader text, char delimiter) {
        super(text);
        this.delimiter = delimiter;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        for (int i = offset; i < offset + count; i++) {
            char c = into[i];
            if (escaped) {
                into[i] = switch (c) {
                    case '"' -> QUOTE;
                    case '\n' -> 'n';
                    case '\r' -> 'r';
                    default -> c == delimiter ? DELIMITER : c;
                };
            }
            escaped = !escaped && c == '\\';
        }
        return count;
    }

    static Cell unescape(Cell cell, char delimiter) {
        String text = cell.text();
        if (text.indexOf('\\') < 0) {
            return cell;
        }
        if (text.equals("\\N")) {
            return Cell.NULL;
        }
        StringBuilder plain = new StringBuilder();
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at++);
            if (c == '\\' && at < text.length()) {
                c = text.charAt(at++);
                int known = LETTERS.indexOf(c);
                c = known >= 0 ? MEANINGS.charAt(known) : c == DELIMITER ? delimiter : c;
            }
            plain.append(c);
        }
        return new Cell(plain.toString(), cell.kind());
    }
}
