package io.colom.query.source;

import io.colom.records.ScanBatch;
import org.jspecify.annotations.Nullable;

/** Reads the splits of one {@link BatchSource}. For one thread. */
public interface SplitReader {
    /** Turns to a split, whether or not the last one was read to its end. */
    void open(Split split);

    /** Gives the split's next batch in key order, valid until the next call; or null. Most splits have one. */
    @Nullable
    ScanBatch next();

    /** Gives the exception to throw for one that came from decoding the current batch: it names the damaged file. */
    RuntimeException explain(RuntimeException thrown);
}
