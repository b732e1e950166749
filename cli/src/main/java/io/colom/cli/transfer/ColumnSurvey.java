package io.colom.cli.transfer;

import static io.colom.cli.input.InputException.quote;

import io.colom.cli.input.Cell;
import io.colom.cli.input.Doubt;
import io.colom.cli.input.InputException;
import io.colom.cli.parquet.ParquetColumn;
import io.colom.cli.spelling.Numeral;
import io.colom.cli.spelling.Vocabulary;
import io.colom.table.Column;
import io.colom.table.Type;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One column of an import, and the evidence that its cells give, in the same memory however many they are. It decides
 * nothing: {@link Typing} does.
 */
final class ColumnSurvey {
    private static final Pattern ESCAPE = Pattern.compile("\\\\[\\\\bfnrtvNZ0'\"]");

    private static final List<List<Type>> WIDENINGS = List.of(
            List.of(Type.INT, Type.LONG, Type.DOUBLE), List.of(Type.DATE, Type.TIMESTAMP, Type.TIMESTAMP_NANOS));

    /** As the table has it, or is to. */
    final String name;

    /** The column of the table or of {@code --schema}, if there is one. */
    final @Nullable Column stored;

    /** What {@code --type} says. */
    final @Nullable DeclaredType given;

    /** The type that the user, the table or else a file gives it, or null if that is to be inferred. */
    @Nullable
    DeclaredType declared;

    /** The type that files with types give it, if a table can have that. */
    @Nullable
    Type fileType;

    final NumberSurvey numbers;
    final DateSurvey dates;
    final Examples booleans = new Examples();
    final Examples words = new Examples();

    /** Numbers with a currency sign, in brackets, and the like. They count among the numbers too. */
    final Examples amounts = new Examples();

    /** JSON strings that spell numbers or truth values. They count among those too. */
    final Examples quoted = new Examples();

    /** The file and line that first have the column, for a message. */
    final String origin;

    /** The cells that are neither empty nor NA. */
    long values;

    boolean isEmpty = true;

    /** The first cell that keeps padding inside its quotes. A comma explains the quotes, as in " 1,234.50 ". */
    @Nullable
    Sighting firstPadded;

    /** The first cell whose backslashes all make escapes, other than {@code \N} alone. */
    @Nullable
    Sighting firstEscape;

    @Nullable
    Sighting firstEscapedNull;

    boolean hasPlainBackslash;

    private final boolean isGivenAsText;
    private final boolean isStatedDate;

    ColumnSurvey(String name, @Nullable Column stored, String origin, ColumnOptions options) {
        this.name = name;
        this.stored = stored;
        this.origin = origin;
        given = options.types.get(name);
        if (stored == null || (given != null && !given.suits(stored.type()))) {
            declared = given;
        } else {
            declared = new DeclaredType(stored.type(), given == null ? null : given.epoch());
        }
        isGivenAsText = given != null && given.type().equals(Type.STRING);
        isStatedDate = declared != null && declared.isWrittenAsDate();
        numbers = new NumberSurvey(options.decimalMark);
        dates = new DateSurvey(options, isStatedDate);
    }

    /** Takes the type that a file states, unless the user has given one. */
    void add(ParquetColumn typed, String prefix) {
        isEmpty = false;
        Type type = typed.type();
        boolean isOpen = given == null && stored == null;
        if (type == null && (isOpen || (typed.isNested() && !isText()))) {
            throw refuse(typed, prefix);
        }
        if (type == null) {
            return;
        }
        Type common = fileType == null ? type : commonType(fileType, type);
        if (common == null && isOpen) {
            throw new InputException(prefix + "column " + quote(name) + " is a " + type + ", but a " + fileType
                            + " in an earlier file")
                    .or("the column is text; or give another type that holds both", "--type", name + "=string");
        }
        fileType = common == null ? type : common;
        if (isOpen) {
            declared = new DeclaredType(fileType, null);
        }
    }

    private InputException refuse(ParquetColumn typed, String prefix) {
        InputException refusal = new InputException(
                prefix + "column " + quote(name) + " is " + typed.description() + ", which a table cannot hold");
        Type narrower = typed.narrowerType();
        if (narrower != null) {
            refusal.or("each value must fit exactly", "--type", name + "=" + narrower);
        }
        String effect = typed.isNested() ? "the column is JSON text" : "the column is text";
        return stored == null
                ? refusal.or(effect, "--type", name + "=string")
                : refusal.or(effect, "--alter", "--type", name + "=string");
    }

    /** The type of the same kind that holds the values of both, or null if there is none. */
    private static @Nullable Type commonType(Type one, Type other) {
        if (one.equals(other)) {
            return one;
        }
        if (one.precision() > 0 && other.precision() > 0) {
            int scale = Math.max(one.scale(), other.scale());
            int whole = Math.max(one.precision() - one.scale(), other.precision() - other.scale());
            return Type.decimal(Math.min(whole + scale, Conversion.MAX_DECIMAL_DIGITS), scale);
        }
        return WIDENINGS.stream()
                .filter(types -> types.contains(one) && types.contains(other))
                .map(types -> types.get(Math.max(types.indexOf(one), types.indexOf(other))))
                .findFirst()
                .orElse(null);
    }

    boolean isText() {
        return declared != null && declared.type().equals(Type.STRING);
    }

    /** Adds a cell, of which a message gives {@code lead} and then the line. */
    void add(Cell cell, String lead, long line) {
        if (cell.kind() == Cell.Kind.TYPED || cell.text().isEmpty()) {
            return;
        }
        isEmpty = false;
        String text = Vocabulary.unpadded(cell.text());
        Sighting sighting = new Sighting(lead, line, text);
        boolean isJsonText = cell.kind() == Cell.Kind.JSON_TEXT;
        if (!isJsonText && text.indexOf('\\') >= 0) {
            addBackslashes(sighting);
        }
        if (isGivenAsText || text.isEmpty() || Vocabulary.isNotAvailable(text)) {
            return;
        }
        values++;
        if (firstPadded == null && text.length() < cell.text().length() && !text.contains(",")) {
            firstPadded = new Sighting(lead, line, cell.text());
        }
        if (isStatedDate && dates.add(sighting)) {
            return;
        }
        if (numbers.add(text, cell.kind() == Cell.Kind.JSON_LITERAL, sighting)) {
            // JSON has numbers of its own, but none for NaN.
            if (isJsonText && Vocabulary.toNonFinite(text) == null) {
                quoted.add(sighting);
            }
        } else if (Vocabulary.toBoolean(text) != null) {
            booleans.add(sighting);
            if (isJsonText) {
                quoted.add(sighting);
            }
        } else if (!dates.add(sighting)) {
            String undressed = Numeral.undressed(text);
            (!undressed.equals(text) && numbers.add(undressed, false, sighting) ? amounts : words).add(sighting);
        }
    }

    InputException ask(Doubt doubt, Sighting cell) {
        return doubt.about(cell.describe(name));
    }

    private void addBackslashes(Sighting cell) {
        if (cell.text().equals("\\N")) {
            firstEscapedNull = firstEscapedNull == null ? cell : firstEscapedNull;
        } else if (ESCAPE.matcher(cell.text()).replaceAll("").contains("\\")) {
            hasPlainBackslash = true;
        } else if (firstEscape == null) {
            firstEscape = cell;
        }
    }
}
