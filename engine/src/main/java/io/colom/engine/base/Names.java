package io.colom.engine.base;

import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The rule for the names of keyspaces, tables and columns, which are stored in UTF-8. */
public final class Names {
    private static final int MAX_CHARACTERS = 255;

    private Names() {}

    public static String check(String name, String of) {
        if (!hasValidLength(Objects.requireNonNull(name, "the name is null"))) {
            throw new IllegalArgumentException("a " + of + " name must have 1 to 255 characters, not " + name.length());
        }
        if (!StandardCharsets.UTF_8.newEncoder().canEncode(name)) {
            throw new IllegalArgumentException("a " + of + " name must be valid Unicode, with no lone surrogate");
        }
        return name;
    }

    public static boolean hasValidLength(String name) {
        return !name.isEmpty() && name.length() <= MAX_CHARACTERS;
    }
}
