package io.colom.bench.tables;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What one JVM found: figures under the names of {@link Measures}, and remarks for the foot of the report. */
record Findings(Map<String, Double> figures, List<String> notes) {
    Findings(Map<String, Double> figures) {
        this(new LinkedHashMap<>(figures), List.of());
    }
}
