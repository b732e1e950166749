package io.colom.cli.transfer;

import static io.colom.cli.input.InputException.quote;

/**
 * A cell that a message may have to point to.
 *
 * @param file what a message about its file starts with; nothing if the import has only one
 */
record Sighting(String file, long line, String text) {
    String describe(String column) {
        return file + "line " + line + ", column " + quote(column) + ": " + quote(text);
    }
}
