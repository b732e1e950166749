package io.colom.cli.input;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A file cannot be read without guessing. The message says where, and lists the options that would settle it. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int MAX_QUOTED_CHARACTERS = 40;
    private static final int MAX_LISTED_NAMES = 30;
    private static final Pattern PLAIN_WORD = Pattern.compile("[\\w=,.:/+-]+");

    private String advice = "";

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Adds one way out to the message: some arguments, quoted for a shell, and what they would do. */
    public InputException or(String effect, String... arguments) {
        return or(effect, List.of(arguments));
    }

    /** The same, for a list of arguments. */
    public InputException or(String effect, List<String> arguments) {
        advice += arguments.stream().map(InputException::forShell).collect(joining(" ", "\n  ", "  # " + effect));
        return this;
    }

    /** The same refusal with a file's name in front, for an import of several. */
    public InputException inFile(String prefix) {
        return prefix.isEmpty() ? this : new InputException(prefix + getMessage(), this);
    }

    @Override
    public String getMessage() {
        return super.getMessage() + (advice.isEmpty() ? "" : ". To go on, add one of:" + advice);
    }

    /** A piece of the file, short and harmless enough to print. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("'");
        text.codePoints()
                .limit(MAX_QUOTED_CHARACTERS)
                .forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? '?' : c));
        return quoted + (text.codePointCount(0, text.length()) > MAX_QUOTED_CHARACTERS ? "...'" : "'");
    }

    /** The first few of some names, each quoted. */
    public static String list(Stream<String> names) {
        List<String> all = names.toList();
        return all.stream().limit(MAX_LISTED_NAMES).map(InputException::quote).collect(joining(", "))
                + (all.size() > MAX_LISTED_NAMES ? " and more" : "");
    }

    /** Arguments hold text from the file, which must stay text when it is pasted into a shell. */
    private static String forShell(String word) {
        if (PLAIN_WORD.matcher(word).matches()) {
            return word;
        }
        StringBuilder quoted = new StringBuilder("'");
        for (int i = 0; i < word.length(); i++) {
            char c = word.charAt(i);
            if (Character.isISOControl(c)) {
                quoted.append("'$'\\u%04x''".formatted((int) c));
            } else {
                quoted.append(c == '\'' ? "'\\''" : String.valueOf(c));
            }
        }
        return quoted + "'";
    }
}
