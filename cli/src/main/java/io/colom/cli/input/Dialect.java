package io.colom.cli.input;

/**
 * How a delimited file sets its fields apart.
 *
 * @param delimiter one character, or {@link #SPACES}
 */
public record Dialect(String delimiter, boolean quotes, boolean backslashes) {
    /** The delimiter that stands for any number of spaces. */
    public static final String SPACES = "spaces";

    char separator() {
        return delimiter.equals(SPACES) ? ' ' : delimiter.charAt(0);
    }

    /** The delimiter as {@code --delimiter} takes it. */
    String delimiterName() {
        return delimiter.equals("\t") ? "tab" : delimiter;
    }
}
