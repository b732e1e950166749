package io.colom.tests.model;

import static io.colom.testkit.store.Data.bytes;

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

    /** One key, for the model alone. */
    static Span only(String key) {
        return new Span(null, key, key + '\0');
    }

    boolean overlaps(Span other) {
        String start = from.compareTo(other.from) > 0 ? from : other.from;
        return (to == null || start.compareTo(to) < 0) && (other.to == null || start.compareTo(other.to) < 0);
    }

    <V> NavigableMap<String, V> of(NavigableMap<String, V> map) {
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
