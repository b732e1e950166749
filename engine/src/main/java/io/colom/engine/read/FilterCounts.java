package io.colom.engine.read;

import java.util.concurrent.atomic.LongAdder;

/** Counts how the Bloom filters of runs have answered gets. Thread-safe. */
public final class FilterCounts {
    public final LongAdder skips = new LongAdder();
    public final LongAdder hits = new LongAdder();
    public final LongAdder falseAlarms = new LongAdder();

    /** One reader's counts, which it adds to the totals now and then so as not to write to shared memory each time. */
    static final class Share {
        private int skips;
        private int hits;
        private int falseAlarms;

        void note(boolean passed, boolean found) {
            skips += passed ? 0 : 1;
            hits += found ? 1 : 0;
            falseAlarms += passed && !found ? 1 : 0;
        }

        void handTo(FilterCounts all) {
            all.skips.add(skips);
            all.hits.add(hits);
            all.falseAlarms.add(falseAlarms);
            skips = 0;
            hits = 0;
            falseAlarms = 0;
        }
    }
}
