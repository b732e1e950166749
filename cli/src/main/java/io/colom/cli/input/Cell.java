package io.colom.cli.input;

import io.colom.cli.spelling.ValueText;
import io.colom.cli.spelling.Vocabulary;
import org.jspecify.annotations.Nullable;

/**
 * One field of a file, before it has the type of its column.
 *
 * @param value what a {@link Kind#TYPED} cell holds. Its text is made only when it is asked for
 */
public record Cell(String text, Kind kind, @Nullable Object value) {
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
        JSON_TEXT,
        /** A value other than a string, from a file that has types. */
        TYPED
    }

    public Cell(String text, Kind kind) {
        this(text, kind, null);
    }

    /** A value from a file that has types. As in JSON, a string there is free of quotes and escapes. */
    static Cell of(@Nullable Object value) {
        return switch (value) {
            case null -> NULL;
            case String string -> new Cell(string, Kind.JSON_TEXT);
            default -> new Cell("", Kind.TYPED, value);
        };
    }

    @Override
    public String text() {
        return value == null ? text : ValueText.of(value);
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
