package io.colom.bench.updates;

import io.colom.bench.CpuClock;
import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The outcome of a benchmark of updates in which every answer was right. The lists have one entry for each round. */
public record UpdatesReport(String setup, List<Rates> colom, List<Rates> rocksdb, Sharing sharing) implements Report {
    /** Operations a second. The reads are one of each counter, straight after the merges. */
    public record Rates(double merges, double reads, double transactions) {}

    /**
     * Many stores on one budget.
     *
     * @param peakUsedBytes of the budget, by the stores' own account
     * @param peakGrowthBytes of the process's anonymous memory beside its heap; zero if the system does not tell
     */
    public record Sharing(
            int stores,
            int entriesEach,
            long budgetBytes,
            double openSeconds,
            double putsPerSecond,
            double getsPerSecond,
            long peakUsedBytes,
            long peakGrowthBytes,
            int peakThreads) {}

    @Override
    public List<String> lines() {
        TextTable rates = new TextTable(1, List.of("a second", "colom", "rocksdb", "ratio"));
        rates.add(row("counter merges", Rates::merges));
        rates.add(row("reads of those counters", Rates::reads));
        rates.add(row("transactions", Rates::transactions));

        TextTable stores = new TextTable(
                1, List.of(sharing.stores + " stores of " + Units.whole(sharing.entriesEach) + " entries", ""));
        stores.add(List.of("budget", Units.bytes(sharing.budgetBytes)));
        stores.add(List.of("most of it in use", Units.bytes(sharing.peakUsedBytes)));
        stores.add(List.of("most growth outside the heap", Units.bytes(sharing.peakGrowthBytes)));
        stores.add(List.of("most threads", Units.whole(sharing.peakThreads)));
        stores.add(List.of("seconds to create them", Units.tenths(sharing.openSeconds)));
        stores.add(List.of("puts a second", Units.whole(sharing.putsPerSecond)));
        stores.add(List.of("gets a second", Units.whole(sharing.getsPerSecond)));
        return Stream.of(rates.lines(), List.of(setup, ""), stores.lines())
                .flatMap(List::stream)
                .toList();
    }

    private List<String> row(String label, ToDoubleFunction<Rates> figure) {
        double ours = CpuClock.median(colom.stream().mapToDouble(figure));
        double theirs = CpuClock.median(rocksdb.stream().mapToDouble(figure));
        return List.of(label, Units.whole(ours), Units.whole(theirs), Units.ratio(ours, theirs));
    }
}
