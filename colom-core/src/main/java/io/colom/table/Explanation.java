package io.colom.table;

import io.colom.query.exec.Execution;
import io.colom.query.exec.operator.QueryCounters;

/** How one run of a query went. Immutable. Each reading of a section is counted in one of three ways. */
public final class Explanation {
    private final String plan;
    private final QueryCounters counters;
    private final long rows;
    private final int threads;

    /** Of an execution that has ended. */
    Explanation(Execution execution, long rows) {
        plan = String.join("\n", execution.profile());
        counters = execution.counters();
        this.rows = rows;
        threads = execution.mostThreads();
    }

    /** Its operators as a tree, with their rows and times. It is for people, and may change in any release. */
    public String plan() {
        return plan;
    }

    /** How many ranges of keys its conditions left to read: one for the whole table, and zero if nothing can match. */
    public long keyRanges() {
        return counters.keyRanges.sum();
    }

    /** The sections of columns that their least and greatest values ruled out. */
    public long sectionsSkipped() {
        return counters.sectionsSkipped.sum();
    }

    /** The sections that were filtered or aggregated without any value being decoded. */
    public long sectionsEncoded() {
        return counters.sectionsEncoded.sum();
    }

    /** The sections from which some values were decoded. */
    public long sectionsDecoded() {
        return counters.sectionsDecoded.sum();
    }

    /** The batches that were made of single rows: from memtables, SSTables or seeks. */
    public long rowBatches() {
        return counters.rowBatches.sum();
    }

    /** The rows of the result. */
    public long rows() {
        return rows;
    }

    /** The most threads that worked on it at once, the caller's included. */
    public int threads() {
        return threads;
    }

    /** All of the above, a line each. */
    @Override
    public String toString() {
        return "plan: " + plan() + "\nkey ranges: " + keyRanges() + "\nsections skipped: " + sectionsSkipped()
                + "\nsections answered on encoded data: " + sectionsEncoded() + "\nsections decoded: "
                + sectionsDecoded() + "\nbatches of rows: " + rowBatches() + "\nrows: " + rows() + "\nthreads: "
                + threads();
    }
}
