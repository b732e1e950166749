package io.colom.cli.transfer;

import io.colom.cli.input.InputException;

/** A cell that a message may have to point to. */
record Sighting(long line, String text) {
    String describe(String column) {
        return "line " + line + ", column " + InputException.quote(column) + ": " + InputException.quote(text);
    }
}
