package io.colom.records;

import io.colom.codecs.column.WordColumn;
import org.jspecify.annotations.Nullable;

/** Where a row lies in a batch that has coarse values. Its owner overwrites it as it moves. */
@SuppressWarnings("NullAway.Init") // Nobody is given one that has not been set.
public final class StoredRow {
    ColumnBatch batch;
    int row;

    /** For each field of the table that the row goes to, its id in the batch; or null if the ids are the same. */
    private int @Nullable [] sourceIds;

    /** How many rows its batch has, if it is the first of them; otherwise zero. */
    public int rowsBegun() {
        return row == 0 ? batch.size() : 0;
    }

    /** Makes this the same place as another, for a row that goes to a table whose fields have other ids. */
    public StoredRow translate(StoredRow other, int[] ids) {
        batch = other.batch;
        row = other.row;
        sourceIds = ids;
        return this;
    }

    @Nullable
    WordColumn column(int id) {
        int source = sourceIds == null ? id : sourceIds[id];
        return source >= 0 && batch.column(source) instanceof WordColumn words ? words : null;
    }
}
