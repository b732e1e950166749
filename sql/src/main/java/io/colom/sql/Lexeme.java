package io.colom.sql;

import java.util.Locale;

/**
 * A word, literal or sign of a query, and where it stands in {@code source}.
 *
 * @param text without its quotes; a keyword is in upper case
 */
record Lexeme(Kind kind, String text, String source, int start, int end) {
    private static final int SHOWN_CHARACTERS = 40;

    enum Kind {
        /** An unquoted name. */
        WORD,
        QUOTED_NAME,
        STRING,
        NUMBER,
        /** A sign, or a word that is part of the grammar where it stands. */
        KEYWORD,
        END
    }

    boolean is(String keyword) {
        return kind == Kind.KEYWORD && text.equals(keyword);
    }

    boolean isWord(String word) {
        return kind == Kind.WORD && text.equalsIgnoreCase(word);
    }

    boolean isName() {
        return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
    }

    String upper() {
        return text.toUpperCase(Locale.ROOT);
    }

    Lexeme asKeyword() {
        return new Lexeme(Kind.KEYWORD, upper(), source, start, end);
    }

    /** As it was written, but short and on one line. */
    String shown() {
        int shownEnd = Math.min(end, start + SHOWN_CHARACTERS);
        return source.substring(start, shownEnd).replaceAll("\\p{Cc}", " ") + (shownEnd < end ? "..." : "");
    }

    IllegalArgumentException unsupported(String what) {
        return refusal(what + " is not supported");
    }

    IllegalArgumentException unexpected() {
        return syntaxError("unexpected " + cited());
    }

    /** The word before is often the one at fault, having passed for a name. */
    IllegalArgumentException unexpectedAfter(Lexeme previous) {
        return kind == Kind.END ? unexpected() : syntaxError("unexpected " + cited() + " after " + previous.cited());
    }

    String cited() {
        return switch (kind) {
            case END -> "end of the query";
            case STRING, QUOTED_NAME -> shown();
            case WORD, NUMBER, KEYWORD -> "'" + shown() + "'";
        };
    }

    IllegalArgumentException syntaxError(String why) {
        return new IllegalArgumentException("syntax error at " + place() + ": " + why);
    }

    IllegalArgumentException refusal(String why) {
        return new IllegalArgumentException(why + " (" + place() + ")");
    }

    private String place() {
        long line = 1 + source.chars().limit(start).filter(c -> c == '\n').count();
        int lineStart = source.lastIndexOf('\n', start - 1) + 1;
        return "line " + line + ", column " + (1 + source.codePointCount(lineStart, start));
    }
}
