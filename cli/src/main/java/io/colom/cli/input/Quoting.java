package io.colom.cli.input;

import java.io.IOException;

/** Once a row has failed to split, tries the file under other rules for quotes, so as to advise only what works. */
final class Quoting {
    private Quoting() {}

    /** Adds the option, if there is one, under which the table splits evenly from {@code firstLine} on. */
    static InputException advise(InputException doubt, Text text, Dialect used, ReadOptions options, long firstLine)
            throws IOException {
        String delimiter = used.delimiter();
        boolean mayEscape = options.backslashes == null;
        String effect = "a backslash escapes the next character, as in PostgreSQL and MySQL";
        if (mayEscape && used.quotes() && splitsEvenly(text, new Dialect(delimiter, true, true), firstLine)) {
            return options.quotes == null && used.separator() == '\t'
                    ? doubt.or(effect, "--backslashes", "--quotes")
                    : doubt.or(effect, "--backslashes");
        }
        if (options.quotes == null
                && splitsEvenly(text, new Dialect(delimiter, false, used.backslashes()), firstLine)) {
            return doubt.or("quotes are ordinary characters", "--no-quotes");
        }
        if (mayEscape && options.quotes == null && splitsEvenly(text, new Dialect(delimiter, false, true), firstLine)) {
            return doubt.or(effect, "--backslashes", "--no-quotes");
        }
        return doubt;
    }

    private static boolean splitsEvenly(Text text, Dialect dialect, long firstLine) throws IOException {
        try (FieldReader reader = new FieldReader(text.open(Text.EXAMINING), dialect, 0)) {
            int width = 0;
            for (InputRow row; (row = reader.next()) != null; ) {
                if (row.line() >= firstLine && !row.isBlank()) {
                    if (width > 0 && row.width() != width) {
                        return false;
                    }
                    width = row.width();
                }
            }
            return !reader.isMisquoted();
        } catch (InputException _) {
            return false;
        }
    }
}
