package io.colom.cli.spelling;

/** What stands before a fraction. The other mark may then group thousands. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    final char symbol;
    private final char other;

    DecimalMark(char symbol, char other) {
        this.symbol = symbol;
        this.other = other;
    }

    /** No-break spaces and apostrophes group too. A plain space does not: telephone numbers have those. */
    boolean groupsWith(char c) {
        return c == other || c == '\u00a0' || c == '\u202f' || c == '\'' || c == '’';
    }
}
