package io.colom.tests.oracle;

import io.colom.table.Schema;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** What a table holds at one moment, in key order. */
record Contents(Schema schema, List<List<Object>> rows) {
    /** The order of keys, and some total order of other rows. */
    static final Comparator<List<Object>> ORDER = (a, b) -> {
        int order = 0;
        for (int i = 0; order == 0 && i < Math.min(a.size(), b.size()); i++) {
            order = compare(a.get(i), b.get(i));
        }
        return order;
    };

    @SuppressWarnings("unchecked")
    static int compare(Object a, Object b) {
        if (a == null || b == null) {
            return Boolean.compare(a == null, b == null);
        }
        return switch (a) {
            case String text -> compareCodePoints(text, (String) b);
            case byte[] bytes -> Arrays.compareUnsigned(bytes, (byte[]) b);
            case Double number -> Double.compare(number + 0.0, (Double) b + 0.0);
            default -> ((Comparable<Object>) a).compareTo(b);
        };
    }

    private static int compareCodePoints(String a, String b) {
        for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
            if (a.charAt(i) != b.charAt(i)) {
                return Integer.compare(a.codePointAt(i), b.codePointAt(i));
            }
        }
        return a.length() - b.length();
    }
}
