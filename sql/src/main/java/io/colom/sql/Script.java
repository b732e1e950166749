package io.colom.sql;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Text, cut into statements at each semicolon outside quotes and comments. Immutable. */
public final class Script {
    private final List<String> statements = new ArrayList<>();
    private final String rest;

    private Script(String text) {
        int start = -1;
        for (int at = 0; at < text.length(); ) {
            int end = endOfPiece(text, at);
            if (text.charAt(at) == ';') {
                if (start >= 0) {
                    statements.add(text.substring(start, at).strip());
                }
                start = -1;
            } else if (start < 0 && (end < 0 || !isBlank(text, at))) {
                start = at;
            }
            at = end < 0 ? text.length() : end;
        }
        rest = start < 0 ? "" : text.substring(start);
    }

    /** Cuts a text. It checks nothing else. */
    public static Script of(String text) {
        return new Script(Objects.requireNonNull(text, "the text is null"));
    }

    /** The statements that a semicolon ends, each without that and without the comments before it. None is blank. */
    public List<String> statements() {
        return Collections.unmodifiableList(statements);
    }

    /** The statement, quote or comment that has begun after the last of those; or an empty string. */
    public String rest() {
        return rest;
    }

    private static boolean isBlank(String text, int at) {
        char first = text.charAt(at);
        return Character.isWhitespace(first)
                || Character.isSpaceChar(first)
                || first == '\ufeff'
                || text.startsWith("--", at)
                || text.startsWith("/*", at);
    }

    /** Where the quote, the comment or the character at an offset ends; or -1 if it is not closed. */
    private static int endOfPiece(String text, int at) {
        char first = text.charAt(at);
        if (first == '\'' || first == '"') {
            int closing = text.indexOf(first, at + 1);
            return closing < 0 ? -1 : closing + 1;
        } else if (text.startsWith("/*", at)) {
            return endOfComment(text, at);
        }
        int end = at + 1;
        while (text.startsWith("--", at)
                && end < text.length()
                && text.charAt(end) != '\n'
                && text.charAt(end) != '\r') {
            end++;
        }
        return end;
    }

    private static int endOfComment(String text, int start) {
        int depth = 0;
        for (int at = start; at < text.length(); ) {
            int change = text.startsWith("/*", at) ? 1 : text.startsWith("*/", at) ? -1 : 0;
            depth += change;
            at += change == 0 ? 1 : 2;
            if (depth == 0) {
                return at;
            }
        }
        return -1;
    }
}
