package io.colom.cli.transfer;

import io.colom.cli.input.InputException;
import io.colom.cli.input.InputRow;
import io.colom.table.Row;
import io.colom.table.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the rows of a file become rows of a table. */
final class Plan {
    private final Schema schema;
    private final List<Feed> feeds;
    private final int[] targets;

    /** Where the running number goes, or -1 if the file has the key. */
    private final int numberTarget;

    /** The cell at a position of the file, and how it becomes the value of a column. */
    record Feed(int position, Conversion conversion) {}

    Plan(Schema schema, List<Feed> feeds) {
        this.schema = schema;
        this.feeds = feeds;
        targets = feeds.stream()
                .mapToInt(feed -> schema.indexOf(feed.conversion().column()))
                .toArray();
        boolean fileHasKey =
                feeds.stream().anyMatch(feed -> feed.conversion().column().equals(RowNumbers.NAME));
        numberTarget = fileHasKey ? -1 : RowNumbers.position(schema);
    }

    Schema schema() {
        return schema;
    }

    boolean numbersRows() {
        return numberTarget >= 0;
    }

    Row convert(InputRow row, long number) {
        @Nullable Object[] values = new @Nullable Object[schema.columns().size()];
        if (numbersRows()) {
            values[numberTarget] = number;
        }
        for (int i = 0; i < targets.length; i++) {
            Feed feed = feeds.get(i);
            Object value = feed.conversion().convert(row.cell(feed.position()), row.line());
            if (value == null && schema.columns().get(targets[i]).isKey()) {
                throw new InputException("line " + row.line() + ", column "
                        + InputException.quote(feed.conversion().column())
                        + ": the value is missing, but the column is part of the key; mend the row, or see --key");
            }
            values[targets[i]] = value;
        }
        return schema.row(values);
    }
}
