package io.colom.cost;

import java.util.function.DoubleBinaryOperator;

/**
 * What one kind of data costs in one format. The store's cache holds an SSTable's blocks decompressed, and the columns
 * that scans have made of them, so reads have two prices.
 *
 * @param lookup with all that it needs in the cache
 * @param merge a compaction: reading the entries in this format and writing them in it, so that each level bears its
 *     own cost
 * @param missNanos what a lookup takes more if the cache cannot help
 * @param maskNanos what a scan pays for each newer entry to find the row, if any, that it hides in a run
 * @param storedBytes the size of an entry on disk
 */
public record FormatCosts(
        Curve lookup,
        Curve merge,
        double missNanos,
        RowCosts cached,
        RowCosts uncached,
        double maskNanos,
        double storedBytes) {
    /** Costs to which no cache makes a difference, of data without columns. */
    public static FormatCosts of(Curve lookup, Curve merge, double entryNanos, double storedBytes) {
        RowCosts rows = new RowCosts(entryNanos, entryNanos, 0);
        return new FormatCosts(lookup, merge, 0, rows, rows, 0, storedBytes);
    }

    public FormatCosts withLookup(Curve curve, double itsMissNanos) {
        return new FormatCosts(curve, merge, itsMissNanos, cached, uncached, maskNanos, storedBytes);
    }

    public FormatCosts withMerge(Curve curve) {
        return new FormatCosts(lookup, curve, missNanos, cached, uncached, maskNanos, storedBytes);
    }

    FormatCosts times(double factor) {
        FormatCosts all = combine(this, (cost, _) -> cost * factor);
        return new FormatCosts(
                all.lookup, all.merge, all.missNanos, all.cached, all.uncached, all.maskNanos, storedBytes);
    }

    FormatCosts combine(FormatCosts other, DoubleBinaryOperator each) {
        return new FormatCosts(
                lookup.combine(other.lookup, each),
                merge.combine(other.merge, each),
                each.applyAsDouble(missNanos, other.missNanos),
                cached.combine(other.cached, each),
                uncached.combine(other.uncached, each),
                each.applyAsDouble(maskNanos, other.maskNanos),
                each.applyAsDouble(storedBytes, other.storedBytes));
    }
}
