package io.colom.bench.ycsb;

import io.colom.bench.Contender;
import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The outcome of a YCSB run. As text, it is one table with a column for each engine. */
public record YcsbReport(String setup, List<PhaseResult> results, List<Footprint> engines) implements Report {
    /** Says for each phase with failed operations how many there were. Empty if the run succeeded. */
    public List<String> failures() {
        return results.stream()
                .filter(result -> result.failed() > 0)
                .map(result -> result.failed() + " of " + result.operations() + " operations failed on "
                        + result.engine() + " in workload " + result.workload())
                .toList();
    }

    @Override
    public List<String> lines() {
        List<String> header = new ArrayList<>(List.of("workload", ""));
        header.addAll(engineNames());
        if (hasRatio()) {
            header.add("colom/rocksdb");
        }
        TextTable table = new TextTable(2, header);
        for (String workload :
                results.stream().map(PhaseResult::workload).distinct().toList()) {
            table.add(row(workload, "ops/s", figures(workload, PhaseResult::opsPerSecond), Units::whole));
            table.add(row("", "p99 us", figures(workload, PhaseResult::p99Micros), Units::tenths));
        }
        table.add(row("merging after", "s", mergeSeconds(), Units::tenths));
        addSize(table, "disk", Footprint::diskBytes);
        addSize(table, "resident", engine -> engine.resident().totalBytes());
        addSize(table, "  anonymous", engine -> engine.resident().anonymousBytes());
        addSize(table, "  file-backed", engine -> engine.resident().fileBackedBytes());

        List<String> lines = new ArrayList<>(table.lines());
        lines.add("");
        lines.add(setup);
        engines.stream()
                .filter(engine -> !engine.levels().isEmpty())
                .forEach(engine -> lines.add(engine.engine() + " levels: " + engine.levels()));
        if (engineNames().contains(Contender.NOOP)) {
            lines.add("noop stores nothing: it is the ceiling that YCSB and the binding set");
        }
        return lines;
    }

    private Map<String, Double> figures(String workload, ToDoubleFunction<PhaseResult> figure) {
        Map<String, Double> byEngine = new HashMap<>();
        results.stream()
                .filter(result -> result.workload().equals(workload))
                .forEach(result -> byEngine.put(result.engine(), figure.applyAsDouble(result)));
        return byEngine;
    }

    private Map<String, Double> mergeSeconds() {
        Map<String, Double> byEngine = new HashMap<>();
        results.forEach(result -> byEngine.merge(result.engine(), result.mergeSeconds(), Double::sum));
        return byEngine;
    }

    private void addSize(TextTable table, String label, Function<Footprint, @Nullable Long> size) {
        Map<String, Double> byEngine = new HashMap<>();
        for (Footprint engine : engines) {
            Long bytes = size.apply(engine);
            if (bytes != null) {
                byEngine.put(engine.engine(), Units.mebibytes(bytes));
            }
        }
        if (!byEngine.isEmpty()) {
            table.add(row(label, "MiB", byEngine, Units::tenths));
        }
    }

    private List<String> row(String label, String unit, Map<String, Double> byEngine, DoubleFunction<String> format) {
        List<String> row = new ArrayList<>(List.of(label, unit));
        for (String engine : engineNames()) {
            Double figure = byEngine.get(engine);
            row.add(figure == null ? "-" : format.apply(figure));
        }
        Double colom = byEngine.get(Contender.COLOM);
        Double rocksdb = byEngine.get(Contender.ROCKSDB);
        if (colom != null && rocksdb != null) {
            row.add(Units.ratio(colom, rocksdb));
        }
        return row;
    }

    private boolean hasRatio() {
        return engineNames().containsAll(List.of(Contender.COLOM, Contender.ROCKSDB));
    }

    private List<String> engineNames() {
        return engines.stream().map(Footprint::engine).toList();
    }
}
