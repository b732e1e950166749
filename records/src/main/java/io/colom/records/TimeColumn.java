package io.colom.records;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;

/** Reads one timestamp column of a table, in milliseconds since 1970, rounded up. Immutable. */
public final class TimeColumn {
    /** What null reads as: later than any time. */
    private static final long NO_TIME = Long.MAX_VALUE;

    private final Layout layout;
    private final int id;
    private final Field field;
    private final long ticksPerMilli;

    public TimeColumn(Layout layout, int id) {
        this.layout = layout;
        this.id = id;
        field = layout.field(id);
        ticksPerMilli = field.kind() == Kind.TIMESTAMP ? 1_000 : 1_000_000;
    }

    /** Whether a table has a timestamp column with this id now. */
    public static boolean exists(Layout layout, int id) {
        return id < layout.fields().size()
                && layout.field(id).isIn(layout.version())
                && (layout.field(id).kind() == Kind.TIMESTAMP
                        || layout.field(id).kind() == Kind.TIMESTAMP_NANOS);
    }

    public int id() {
        return id;
    }

    public boolean isInKey() {
        return field.isKey();
    }

    public long millisInKey(byte[] key, int length) {
        int at = layout.startInKey(field.keyRank(), key, length);
        if (at + Long.BYTES > length) {
            throw new MalformedDataException("a key is too short for its table");
        }
        return Math.ceilDiv(KeyCodec.getWord(field, key, at), ticksPerMilli);
    }

    public long millisInRow(byte[] row) {
        ByteScanner cell = Cells.find(layout, row, id);
        return cell == null ? NO_TIME : Math.ceilDiv(cell.getSignedVarint(), ticksPerMilli);
    }

    /** Narrows a selection of this column's rows to those that are null, or later than a time. */
    public void keepAfter(long millis, WordColumn column, Selection rows, Selection scratch) {
        if (millis < Long.MIN_VALUE / ticksPerMilli || column.isAllNull()) {
            return;
        }
        scratch.copyFrom(rows);
        column.keepNulls(scratch);
        if (millis > Long.MAX_VALUE / ticksPerMilli) {
            rows.selectNone(rows.size());
        } else {
            column.keepBetween(millis * ticksPerMilli + 1, Long.MAX_VALUE, rows);
        }
        rows.or(scratch);
    }
}
