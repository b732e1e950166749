package io.colom.cost;

import java.util.function.DoubleBinaryOperator;

/**
 * What one kind of data costs in one format.
 *
 * @param merge reading the entries in this format and writing them in it, so that each level bears its own cost
 * @param stepNanos for each entry of a short range
 * @param scanNanos for each row of a long scan, whichever columns it reads
 * @param columnsNanos what reading all of a row's columns adds to that
 * @param storedBytes the size of an entry on disk
 */
public record FormatCosts(
        Curve lookup, Curve merge, double stepNanos, double scanNanos, double columnsNanos, double storedBytes) {
    public FormatCosts withLookup(Curve curve) {
        return new FormatCosts(curve, merge, stepNanos, scanNanos, columnsNanos, storedBytes);
    }

    public FormatCosts withMerge(Curve curve) {
        return new FormatCosts(lookup, curve, stepNanos, scanNanos, columnsNanos, storedBytes);
    }

    FormatCosts combine(FormatCosts other, DoubleBinaryOperator each) {
        return new FormatCosts(
                lookup.combine(other.lookup, each),
                merge.combine(other.merge, each),
                each.applyAsDouble(stepNanos, other.stepNanos),
                each.applyAsDouble(scanNanos, other.scanNanos),
                each.applyAsDouble(columnsNanos, other.columnsNanos),
                each.applyAsDouble(storedBytes, other.storedBytes));
    }
}
