package io.colom.cli.input;

import static io.colom.cli.input.InputException.quote;

import io.colom.cli.spelling.Shape;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The data rows of a CSV or TSV file: those between header and footer, each checked for its width. */
final class DelimitedRows implements Rows {
    private static final Pattern TOTAL = Pattern.compile("(?i)(?:(?:grand )?totals?|sum):?");

    private final FieldReader reader;
    private final Layout layout;
    private final int requiredWidth;
    private final boolean keepsEmptyRows;
    private final int footerRows;
    private final boolean footerIsKnown;
    private final Deque<InputRow> ahead = new ArrayDeque<>();
    private boolean headerIsAhead;

    DelimitedRows(Reader text, Layout layout, @Nullable Integer footerRows, Expectation expected) {
        this.reader = new FieldReader(text, layout.dialect(), layout.skipLines());
        this.layout = layout;
        this.requiredWidth = layout.requiredWidth();
        this.keepsEmptyRows = expected.exported();
        this.footerRows = footerRows == null ? 0 : footerRows;
        this.footerIsKnown = footerRows != null || expected.exported();
        this.headerIsAhead = layout.hasHeader();
    }

    @Override
    public @Nullable InputRow next() throws IOException {
        // One row more than the footer is read ahead, so that the last row is known for what it is.
        for (InputRow row; ahead.size() < footerRows + 2 && (row = reader.next()) != null; ) {
            if (headerIsAhead) {
                headerIsAhead = false;
            } else if (!isGap(row)) {
                ahead.add(row);
            }
        }
        if (ahead.size() <= footerRows) {
            return null;
        }
        InputRow row = ahead.remove();
        boolean isLast = ahead.size() == footerRows;
        checkWidth(row, isLast);
        if (isLast && !footerIsKnown) {
            checkIsNoTotal(row);
        }
        return row;
    }

    private boolean isGap(InputRow row) {
        // In a table of one column, "" is a value; in a wider one, it is how some programs write a blank row.
        boolean isEmptyString = requiredWidth == 1 && row.cell(0).kind() == Cell.Kind.QUOTED;
        return row.isBlank() && !isEmptyString && !(keepsEmptyRows && row.width() == requiredWidth);
    }

    private void checkWidth(InputRow row, boolean isLast) {
        boolean isShort = row.width() < requiredWidth;
        if (isShort || !row.isEmptyFrom(layout.names().size())) {
            throw new InputException("line " + row.line() + " has " + row.width()
                    + (row.width() == 1 ? " field" : " fields") + ", but line " + (layout.skipLines() + 1) + " has "
                    + requiredWidth + ", separated by " + layout.dialect().delimiterName() + "; "
                    + (isLast && isShort
                            ? "the file may be cut short, or else --footer N leaves out its last N rows"
                            : "mend the row, or see --delimiter, --skip and --footer"));
        }
    }

    private static void checkIsNoTotal(InputRow row) {
        List<String> filled = row.cells().stream()
                .filter(cell -> !cell.isEmpty())
                .map(Cell::text)
                .toList();
        if (filled.size() > 1
                && TOTAL.matcher(filled.getFirst()).matches()
                && filled.stream().skip(1).allMatch(text -> Shape.of(text) != Shape.TEXT)) {
            throw new InputException("line " + row.line() + ": " + quote(filled.getFirst())
                    + " seems to start a row of totals; --footer 1 leaves it out, and --footer 0 imports it");
        }
    }

    @Override
    public List<String> names() {
        return layout.names();
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
