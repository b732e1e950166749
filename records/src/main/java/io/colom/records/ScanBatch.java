package io.colom.records;

import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.kernel.Selection;

/** Rows of one source in key order, live or not, as columns. It is valid only while it is being visited. */
public interface ScanBatch {
    int size();

    /** The column of a field, or one of its {@linkplain ErrorField errors}. */
    TypedColumn column(int field);

    /** Selects the rows that the reader sees. It may have work to do, so skip by minimum and maximum first. */
    void selectLive(Selection selection);

    byte[] key(int row);

    /** Whether it is stored as columns, and not made from rows. */
    boolean isSection();
}
