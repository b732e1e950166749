package io.colom.glue;

import io.colom.engine.scan.TableScan;
import io.colom.query.source.BatchSource;

/** A table's rows for a query, over a scan that pins them. */
public interface PinnedSource extends BatchSource {
    TableScan scan();
}
