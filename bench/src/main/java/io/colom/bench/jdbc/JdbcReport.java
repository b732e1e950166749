package io.colom.bench.jdbc;

import io.colom.bench.CpuClock;
import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The outcome of a benchmark of JDBC in which every answer was right. The lists have one entry for each round. */
public record JdbcReport(String setup, List<Rates> colom, List<Rates> sqlite, List<Rates> h2) implements Report {
    /** One engine's lookups and inserted rows, each in a second. */
    public record Rates(
            double keyLookups,
            double firstKeyLookups,
            double indexLookups,
            double firstIndexLookups,
            double inserts,
            double indexedInserts) {}

    @Override
    public List<String> lines() {
        TextTable table = new TextTable(1, List.of("a second", "colom", "sqlite", "h2", "times the better"));
        table.add(row("lookups by key", Rates::keyLookups));
        table.add(row("  straight after the inserts", Rates::firstKeyLookups));
        table.add(row("lookups by index", Rates::indexLookups));
        table.add(row("  straight after the inserts", Rates::firstIndexLookups));
        table.add(row("rows inserted", Rates::inserts));
        table.add(row("rows inserted, with an index", Rates::indexedInserts));
        table.add(row("  against none", round -> round.indexedInserts / round.inserts));
        return Stream.concat(table.lines().stream(), Stream.of(setup)).toList();
    }

    private List<String> row(String label, ToDoubleFunction<Rates> rate) {
        double[] medians = Stream.of(colom, sqlite, h2)
                .mapToDouble(rounds -> CpuClock.median(rounds.stream().mapToDouble(rate)))
                .toArray();
        return List.of(
                label,
                Units.figure(medians[0]),
                Units.figure(medians[1]),
                Units.figure(medians[2]),
                Units.ratio(medians[0], Math.max(medians[1], medians[2])));
    }
}
