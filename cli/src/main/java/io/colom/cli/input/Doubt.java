package io.colom.cli.input;

/**
 * Every question that an import asks. There is one rule: a guess that can lose a row, change a value or turn numbers
 * into text is made only where the file leaves no doubt. Otherwise the import stops with one of these, which names the
 * line, the cause, and each option that settles it. A note never stands in for a question.
 */
public enum Doubt {
    // How the text is split.
    ENCODING("is not text in the encoding that the file is read in"),
    DELIMITER("can be split into fields in more than one way"),
    QUOTE("has a quote that is never closed, or text after a closing quote"),
    QUOTE_OVER_ROWS("has a quoted field that runs over lines which look like rows of their own"),
    BACKSLASHES("may hold a backslash escape, as PostgreSQL and MySQL write them"),

    // Where the table lies.
    RECORDS("starts the file's only JSON object, which may be a wrapper around the rows"),
    TITLE("may be a title, or the header of rows that have other fields"),
    SPARSE_ROW("may be a title, or a row of data with few values"),
    HEADER("may be a column's name or a value"),
    UNITS("stands between the header and figures, so its row may hold units or names"),
    SECOND_HEADER("seems to be the header of another table than the one above it"),
    LONG_ROW("has more fields than the table has columns"),
    SHORT_ROW("has too few fields, and may be a remark, a footer or a row that was cut short"),
    REMARK("stands alone in its row at the end of the file, and may be a remark"),
    TOTALS("seems to start a row of totals"),

    // What the cells mean.
    STRAY("is not of the type that other cells of its column have"),
    AMOUNT("is a number only without its currency sign, brackets or other marks"),
    PADDING("has spaces inside its quotes, which only text keeps"),
    CODE("starts as a code does, with a zero or a plus that a number would lose"),
    QUOTED_VALUE("is a JSON string that spells a number or a truth value"),
    DECIMAL_MARK("can be read in two ways"),
    LIST("may be a list, or a number with its thousands set apart"),
    EXPONENT("may be a code, or a number with an exponent"),
    TRAILING_ZERO("would as a number equal another cell that is spelled with other zeros at its end"),
    DIGITS("has more digits than a DOUBLE keeps"),
    DATE_ORDER("may start with its day or with its month"),
    SHORT_YEAR("has a year of two digits"),
    SERIAL_DATE("may be a spreadsheet's number for a date, to judge by its column's name"),
    ZONE("names a time zone that may have several offsets, or is unknown"),
    CLOCK_CHANGE("is a time that the clocks of its zone skipped, or showed twice"),

    // What happens to the table.
    DOUBLE_KEY("makes its column a DOUBLE, which a key cannot be"),
    NEW_COLUMN("is a column that the table lacks"),
    UNTYPED_COLUMN("would be stored as text, only because the table's column has never had a value"),
    MISFIT("is not a value of its column's type"),
    BLANKING("would be lost, since a row with the same key lacks that column");

    private final String cause;

    Doubt(String cause) {
        this.cause = cause;
    }

    /** What a message says about its subject. */
    public String cause() {
        return cause;
    }

    /** The refusal, to which {@link InputException#or} adds the options. The subject is a line, or a cell in one. */
    public InputException about(String subject) {
        return new InputException(subject + " " + cause);
    }

    /** The same, with some particulars after the cause. */
    public InputException about(String subject, String particulars) {
        return new InputException(subject + " " + cause + " (" + particulars + ")");
    }
}
