package io.colom.query.syntax;

import java.util.Locale;

/** The name of a table, column, function or window, without the quotes that it may have had. */
public record Name(String text, boolean quoted, Place place) {
    public static Name of(String text) {
        return new Name(text, false, Place.NOWHERE);
    }

    /** The text in the one case by which names are looked up. */
    public String key() {
        return keyOf(text);
    }

    public static String keyOf(String text) {
        return text.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }

    @Override
    public String toString() {
        return text;
    }
}
