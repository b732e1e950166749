package io.colom.query.exec.operator;

import java.util.concurrent.atomic.LongAdder;

/** What a query has done so far. Thread-safe. */
public final class QueryCounters {
    public final LongAdder keyRanges = new LongAdder();
    public final LongAdder sectionsSkipped = new LongAdder();
    public final LongAdder sectionsEncoded = new LongAdder();
    public final LongAdder sectionsDecoded = new LongAdder();
    public final LongAdder rowBatches = new LongAdder();
}
