package io.colom.cli.input;

/** How a delimited file sets its fields apart. */
record Dialect(char delimiter, boolean quotes) {
    String delimiterName() {
        return delimiter == '\t' ? "tab" : "'" + delimiter + "'";
    }
}
