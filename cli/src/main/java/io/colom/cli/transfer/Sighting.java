package io.colom.cli.transfer;

import static io.colom.cli.input.InputException.quote;

/**
 * A cell that a message may have to point to.
 *
 * @param lead what a message has before the number of the line, such as "a.csv: line "
 */
record Sighting(String lead, long line, String text) {
    String describe(String column) {
        return lead + line + ", column " + quote(column) + ": " + quote(text);
    }
}
