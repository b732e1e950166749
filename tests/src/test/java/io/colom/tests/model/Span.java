package io.colom.tests.model;

import static io.colom.tests.support.Data.bytes;

import io.colom.KeyRange;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A key range, with what it means worked out apart from the store.
 *
 * @param to null for no bound
 */
record Span(KeyRange range, String from, String to) {
    static final Span ALL = new Span(KeyRange.all(), "", null);

    NavigableMap<String, String> of(NavigableMap<String, String> map) {
        if (to == null) {
            return map.tailMap(from, true);
        }
        return from.compareTo(to) < 0 ? map.subMap(from, true, to, false) : new TreeMap<>();
    }

    Span after(String key) {
        return new Span(range.after(bytes(key)), from.compareTo(key) > 0 ? from : key + '\0', to);
    }

    @Override
    public String toString() {
        return "[" + Inputs.show(from) + ", " + Inputs.show(to) + ")";
    }
}
