package io.colom.records;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.choose.LossyValues;
import io.colom.codecs.column.LossyColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.lossy.Piece;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link RowSplitter} knows of the coarse values in its rows: their {@link Intervals} and, for those that come
 * straight from a batch, their pieces. A value with a piece stays in it, and one without is stored in full.
 */
final class CoarseCells {
    private static final int NONE = -1;

    /** For each row, where its next interval is, or {@link #NONE}. */
    private final int[] positions = new int[Selection.MAX_ROWS];

    private final Map<Integer, Origins> origins = new HashMap<>();
    private final LossyValues values = new LossyValues(Selection.MAX_ROWS);

    /** For each row, the piece that one field's value comes from, and its index there. */
    private static final class Origins {
        final @Nullable Piece[] pieces = new Piece[Selection.MAX_ROWS];
        final short[] indexes = new short[Selection.MAX_ROWS];
    }

    CoarseCells() {
        Arrays.fill(positions, NONE);
    }

    void noteOrigin(Layout layout, int row, StoredRow stored) {
        for (int id : layout.lossyIds) {
            WordColumn column = stored.column(id);
            LossyColumn lossy = column == null ? null : column.lossy();
            if (column != null && lossy != null && !column.isNull(stored.row)) {
                int index = column.indexAmongValues(stored.row);
                int run = lossy.runOf(index);
                Origins field = origins.computeIfAbsent(id, _ -> new Origins());
                field.pieces[row] = lossy.pieceOf(run);
                field.indexes[row] = (short) lossy.placeOf(run, index);
            }
        }
    }

    /** Notes that a row begins with intervals, and gives where they end. */
    int noteIntervals(StringList rows, int row) {
        positions[row] = rows.start(row) + 1;
        return rows.start(row) + Intervals.lengthAt(rows.array(), rows.start(row), rows.length(row));
    }

    /** Gathers a field's values, or gives null if all are exact. Fields must be asked for by ascending id. */
    @Nullable
    LossyValues gather(int id, long[] words, Selection nulls, byte[] rows) {
        Origins field = origins.get(id);
        values.clear();
        for (int row = 0; row < nulls.size(); row++) {
            Piece piece = field == null ? null : field.pieces[row];
            if (nulls.contains(row)) {
                continue;
            } else if (field != null && piece != null) {
                values.addFrom(piece, field.indexes[row], words[row]);
                continue;
            }
            int at = find(id, row, rows);
            values.addLoose(
                    words[row],
                    at == NONE ? words[row] : Words.getLong(rows, at),
                    at == NONE ? words[row] : Words.getLong(rows, at + Long.BYTES));
        }
        return values.isCoarse() ? values : null;
    }

    /** Where a row's interval for a field is, or {@link #NONE}. It passes over those of earlier fields. */
    private int find(int id, int row, byte[] rows) {
        while (positions[row] != NONE) {
            ByteScanner in = new ByteScanner(rows, positions[row], rows.length - positions[row]);
            long found = in.getVarint() - 1;
            if (found < 0 || found >= id) {
                return found == id ? (int) in.position() : NONE;
            }
            positions[row] = (int) in.position() + 2 * Long.BYTES;
        }
        return NONE;
    }

    /** Forgets the rows so far. */
    void clear() {
        Arrays.fill(positions, NONE);
        origins.values().forEach(field -> Arrays.fill(field.pieces, null));
    }
}
