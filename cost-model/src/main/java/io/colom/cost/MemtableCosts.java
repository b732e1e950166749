package io.colom.cost;

import java.util.function.DoubleBinaryOperator;

/**
 * What the log and the memtable cost. No format changes it, but every ratio between assignments depends on it.
 *
 * @param putNanos for an update: the log, the memtable, and what its flush takes more than a compaction
 * @param getNanos for a lookup that the memtable answers
 * @param seekNanos what a memtable that holds anything adds to a short range
 * @param scanNanos what each row in the memtable adds to a long scan that passes it
 */
public record MemtableCosts(double putNanos, double getNanos, double seekNanos, double scanNanos) {
    static final MemtableCosts NONE = new MemtableCosts(0, 0, 0, 0);

    MemtableCosts combine(MemtableCosts other, DoubleBinaryOperator each) {
        return new MemtableCosts(
                each.applyAsDouble(putNanos, other.putNanos),
                each.applyAsDouble(getNanos, other.getNanos),
                each.applyAsDouble(seekNanos, other.seekNanos),
                each.applyAsDouble(scanNanos, other.scanNanos));
    }
}
