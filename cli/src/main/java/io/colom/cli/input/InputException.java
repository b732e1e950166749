package io.colom.cli.input;

/** A file cannot be read without guessing. The message says where, and what would settle it. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int MAX_QUOTED_CHARACTERS = 40;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** A piece of the file, short and harmless enough to print. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("'");
        text.codePoints()
                .limit(MAX_QUOTED_CHARACTERS)
                .forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? '?' : c));
        return quoted + (text.codePointCount(0, text.length()) > MAX_QUOTED_CHARACTERS ? "...'" : "'");
    }
}
