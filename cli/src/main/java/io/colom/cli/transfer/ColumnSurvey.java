package io.colom.cli.transfer;

import io.colom.cli.input.Cell;
import io.colom.cli.input.Doubt;
import io.colom.cli.input.InputException;
import io.colom.cli.spelling.Numeral;
import io.colom.cli.spelling.Vocabulary;
import io.colom.table.Column;
import io.colom.table.Type;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One column of an import, and the evidence that its cells give, in the same memory however many they are. It decides
 * nothing: {@link Typing} does.
 */
final class ColumnSurvey {
    private static final Pattern ESCAPE = Pattern.compile("\\\\[\\\\bfnrtvNZ0'\"]");

    /** As the table has it, or is to. */
    final String name;

    /** The column of the table or of {@code --schema}, if there is one. */
    final @Nullable Column stored;

    /** What {@code --type} says. */
    final @Nullable DeclaredType given;

    /** The type that the user or the table gives it, or null if that is to be inferred. */
    final @Nullable DeclaredType declared;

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

    void add(Cell cell, String inFile, long line) {
        if (cell.text().isEmpty()) {
            return;
        }
        isEmpty = false;
        String text = Vocabulary.unpadded(cell.text());
        Sighting sighting = new Sighting(inFile, line, text);
        boolean isJsonText = cell.kind() == Cell.Kind.JSON_TEXT;
        if (!isJsonText && text.indexOf('\\') >= 0) {
            addBackslashes(sighting);
        }
        if (isGivenAsText || text.isEmpty() || Vocabulary.isNotAvailable(text)) {
            return;
        }
        values++;
        if (firstPadded == null && text.length() < cell.text().length() && !text.contains(",")) {
            firstPadded = new Sighting(inFile, line, cell.text());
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
