package io.colom.cost;

/**
 * A mix of operations, and what each is like.
 *
 * @param hitRate the share of lookups that find their key
 * @param rangeEntries how many entries a short range reads
 * @param scanRows how many rows a long scan reads
 * @param columnShare the share of a table's columns that a long scan reads
 * @param zipfian whether some keys are far more popular than others, as in YCSB, or all are alike
 */
public record Workload(
        Mix mix, double hitRate, double rangeEntries, double scanRows, double columnShare, boolean zipfian) {
    public static final double MAX_ENTRIES = 1e18;

    public Workload {
        Figures.check("the hit rate", hitRate, 0, 1);
        Figures.check("the entries of a range", rangeEntries, 0, MAX_ENTRIES);
        Figures.check("the rows of a scan", scanRows, 0, MAX_ENTRIES);
        Figures.check("the share of columns", columnShare, 0, 1);
    }

    Workload skewed() {
        return new Workload(mix, hitRate, rangeEntries, scanRows, columnShare, true);
    }

    public Workload with(Mix other) {
        return new Workload(other, hitRate, rangeEntries, scanRows, columnShare, zipfian);
    }
}
