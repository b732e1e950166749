package io.colom.cli.input;

import io.colom.cli.spelling.Vocabulary;

/** One field of a file, before it has a type. */
public record Cell(String text, Kind kind) {
    public static final Cell NULL = new Cell("", Kind.NULL);

    /** A field that a JSON object or a short row does not have. An update leaves its column alone. */
    public static final Cell ABSENT = new Cell("", Kind.ABSENT);

    /** How the field was written. */
    public enum Kind {
        NULL,
        ABSENT,
        /** A delimited field without quotes, rid of its padding. */
        BARE,
        /** A delimited field in quotes. Some programs quote everything, so it may still be a number. */
        QUOTED,
        /** A JSON number, true or false. */
        JSON_LITERAL,
        /** A JSON string, array or object. */
        JSON_TEXT
    }

    static Cell bare(String field) {
        String text = Vocabulary.unpadded(field);
        return text.isEmpty() ? NULL : new Cell(text, Kind.BARE);
    }

    /** Whether it has no value, not even the empty string. */
    public boolean isNull() {
        return kind == Kind.NULL || kind == Kind.ABSENT;
    }

    boolean isEmpty() {
        return text.isEmpty();
    }
}
