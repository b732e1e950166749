package io.colom.cost;

/**
 * What a keyspace's entries and keys are like.
 *
 * @param entryBytes of a key and its value together, before compression; zero if that is not known
 * @param separatedBytes how many of those go to value files
 * @param skewed whether some keys are far more popular than others
 */
public record DataShape(double entryBytes, double separatedBytes, boolean skewed) {
    public static final DataShape UNKNOWN = new DataShape(0, 0, false);

    /** What a run holds in place of a separated value. */
    private static final double REFERENCE_BYTES = 16;

    public DataShape {
        Figures.check("the bytes of an entry", entryBytes, 0, Workload.MAX_ENTRIES);
        Figures.check("the bytes of a large value", separatedBytes, 0, entryBytes);
    }

    /** The size of an entry in a run. */
    public double runBytes() {
        return separatedBytes == 0 ? entryBytes : Math.min(entryBytes, entryBytes - separatedBytes + REFERENCE_BYTES);
    }
}
