package io.colom.query.exec.scan;

import io.colom.query.logical.KeyRanges;
import io.colom.query.logical.SortKey;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An order of a scan's rows that their keys have too.
 *
 * @param columns rows tie only if they agree in so many of the key's first columns
 */
record KeyOrder(int columns, boolean backwards) {
    /** Gives null for an order that the keys do not have. */
    static @Nullable KeyOrder of(KeyRanges keys, List<SortKey> wanted) {
        List<SortKey> order = new ArrayList<>(wanted);
        order.removeIf(key -> KeyRanges.rankOf(key.term()) >= 0 && keys.isFixed(KeyRanges.rankOf(key.term())));
        boolean backwards = !order.isEmpty() && order.getFirst().direction().descending();
        int rank = 0;
        // Sort keys after the table's whole key are moot.
        for (int next = 0; rank < keys.columns() && next < order.size(); rank++) {
            if (KeyRanges.rankOf(order.get(next).term()) == rank
                    && order.get(next).direction().descending() == backwards) {
                next++;
            } else if (!keys.isFixed(rank)) {
                return null;
            }
        }
        return new KeyOrder(rank, backwards);
    }
}
