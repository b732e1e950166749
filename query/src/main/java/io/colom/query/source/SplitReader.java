package io.colom.query.source;

import io.colom.records.ScanBatch;
import java.util.function.Consumer;

/** Reads the splits of one {@link BatchSource}. For one thread. */
public interface SplitReader {
    /** Visits the batches of a split in key order. Most splits have one. */
    void read(Split split, Consumer<ScanBatch> visitor);
}
