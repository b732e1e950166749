package io.colom.cli.transfer;

import static java.util.stream.Collectors.joining;

import io.colom.cli.input.FileFormat;
import io.colom.cli.spelling.CellShape;
import io.colom.cli.spelling.ValueText;
import io.colom.cli.spelling.Vocabulary;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** CSV and TSV. Null is an empty field, and the empty string is a pair of quotes. */
final class DelimitedFormat implements RowFormat {
    /** Every delimiter that a reader might guess is quoted, not only the one in use. */
    private static final String NEEDS_QUOTES = "\",;|\t\r\n";

    private static final String STARTS_FORMULA = "=+-@＝＋－＠";
    private static final String BYTE_ORDER_MARK = "\ufeff";

    /** Any other name is quoted, so that the header passes for neither a comment nor another kind of file. */
    private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_. -]*");

    private final String delimiter;
    private final List<String> names;
    private final boolean forSpreadsheet;

    DelimitedFormat(FileFormat format, List<String> names, boolean forSpreadsheet) {
        this.delimiter = format == FileFormat.TSV ? "\t" : ",";
        this.names = names;
        this.forSpreadsheet = forSpreadsheet;
    }

    @Override
    public String header() {
        // Without the mark, Excel reads UTF-8 as the system's code page.
        return names.stream()
                .map(name -> field(name, !PLAIN_NAME.matcher(name).matches()))
                .collect(joining(delimiter, forSpreadsheet ? BYTE_ORDER_MARK : "", ""));
    }

    @Override
    public String line(List<@Nullable Object> values) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < values.size(); i++) {
            if (i > 0) {
                line.append(delimiter);
            }
            Object value = values.get(i);
            if (value != null) {
                String text = ValueText.of(value);
                line.append(value instanceof String || value instanceof byte[] ? field(text, false) : text);
            }
        }
        return line.toString();
    }

    private String field(String text, boolean alwaysQuoted) {
        String safe = forSpreadsheet && wouldBeConverted(text) ? "'" + text : text;
        return alwaysQuoted || needsQuotes(safe) ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }

    private static boolean wouldBeConverted(String text) {
        String visible = Vocabulary.unpadded(text);
        return !visible.isEmpty()
                && (STARTS_FORMULA.indexOf(visible.charAt(0)) >= 0
                        || CellShape.of(visible).isFigure());
    }

    private static boolean needsQuotes(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (NEEDS_QUOTES.indexOf(text.charAt(i)) >= 0) {
                return true;
            }
        }
        return text.isEmpty() || Vocabulary.unpadded(text).length() < text.length();
    }
}
