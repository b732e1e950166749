package io.colom.records;

import io.colom.codecs.bytes.ByteSink;

/** Decides on each lossy column of a batch that is being written again. */
@FunctionalInterface
public interface FieldRecoder {
    /** Appends a field's column in another form and gives true, or appends nothing and gives false to keep it. */
    boolean recode(ColumnBatch batch, int field, ByteSink out);
}
