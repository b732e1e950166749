package io.colom.cost;

import java.util.function.DoubleBinaryOperator;

/**
 * What one kind of data costs in one format. The store's cache holds an SSTable's blocks decompressed, and the columns
 * that scans have made of them, so reads have two prices.
 *
 * @param lookup with all that it needs in the cache
 * @param merge reading the entries in this format and writing them in it, so that each level bears its own cost
 * @param missNanos what a lookup takes more if the cache cannot help
 * @param storedBytes the size of an entry on disk
 */
public record FormatCosts(
        Curve lookup, Curve merge, double missNanos, RowCosts cached, RowCosts uncached, double storedBytes) {
    /** Costs to which no cache makes a difference, of data without columns. */
    public static FormatCosts of(Curve lookup, Curve merge, double entryNanos, double storedBytes) {
        RowCosts rows = new RowCosts(entryNanos, entryNanos, 0);
        return new FormatCosts(lookup, merge, 0, rows, rows, storedBytes);
    }

    public FormatCosts withLookup(Curve curve, double itsMissNanos) {
        return new FormatCosts(curve, merge, itsMissNanos, cached, uncached, storedBytes);
    }

    public FormatCosts withMerge(Curve curve) {
        return new FormatCosts(lookup, curve, missNanos, cached, uncached, storedBytes);
    }

    FormatCosts combine(FormatCosts other, DoubleBinaryOperator each) {
        return new FormatCosts(
                lookup.combine(other.lookup, each),
                merge.combine(other.merge, each),
                each.applyAsDouble(missNanos, other.missNanos),
                cached.combine(other.cached, each),
                uncached.combine(other.uncached, each),
                each.applyAsDouble(storedBytes, other.storedBytes));
    }
}
