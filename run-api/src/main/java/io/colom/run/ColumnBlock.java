package io.colom.run;

import io.colom.codecs.column.IntColumn;
import io.colom.records.ColumnBatch;

/** Entries of a table with their rows split into columns: every version, tombstones too. Thread-safe. */
public interface ColumnBlock {
    ColumnBatch rows();

    /**
     * The entries' sequence numbers as stored. A {@linkplain FileId#runSequence run's sequence number} overrules them.
     */
    IntColumn sequences();

    IntColumn tags();
}
