package io.colom.table;

/** How one run of a query went. Immutable. Each section that it came to is counted once, in one of three ways. */
public final class Explanation {
    private final String plan;
    private final long[] counts;

    Explanation(String plan, long[] counts) {
        this.plan = plan;
        this.counts = counts;
    }

    /** The steps that it took, for people. The wording may change in any release. */
    public String plan() {
        return plan;
    }

    /** How many ranges of keys its conditions left to read: one for the whole table, and zero if nothing can match. */
    public long keyRanges() {
        return counts[0];
    }

    /** The sections of columns that their least and greatest values ruled out. */
    public long sectionsSkipped() {
        return counts[1];
    }

    /** The sections that were filtered or aggregated without any value being decoded. */
    public long sectionsAnsweredEncoded() {
        return counts[2];
    }

    /** The sections from which some values were decoded. */
    public long sectionsDecoded() {
        return counts[3];
    }

    /** The batches that were made of single rows: from memtables, SSTables or seeks. */
    public long rowBatches() {
        return counts[4];
    }

    /** The rows of the result. */
    public long rows() {
        return counts[5];
    }

    /** The most threads that worked on it at once, the caller's included. */
    public int threads() {
        return (int) counts[6];
    }

    /** All of the above, a line each. */
    @Override
    public String toString() {
        return "plan: " + plan() + "\nkey ranges: " + keyRanges() + "\nsections skipped: " + sectionsSkipped()
                + "\nsections answered on encoded data: " + sectionsAnsweredEncoded() + "\nsections decoded: "
                + sectionsDecoded() + "\nbatches of rows: " + rowBatches() + "\nrows: " + rows() + "\nthreads: "
                + threads();
    }
}
