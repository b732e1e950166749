package io.colom.bench.feed;

import io.colom.bench.CpuClock;
import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The outcome of a benchmark of the feed in which every answer was right. The lists have one entry for each round. */
public record FeedReport(String setup, List<Figures> colom, List<Figures> rocksdb) implements Report {
    /** One engine's rates, in commits a second, and median times. */
    public record Figures(
            double plainPuts,
            double feedPuts,
            double reads,
            double applies,
            double resumeMicros,
            double refreshMicros) {}

    @Override
    public List<String> lines() {
        TextTable table = new TextTable(1, List.of("", "colom", "rocksdb", "times better"));
        addRow(table, "puts a second, feed off", Figures::plainPuts, true);
        addRow(table, "puts a second, feed on", Figures::feedPuts, true);
        addRow(table, "  against feed off", round -> round.feedPuts / round.plainPuts, true);
        addRow(table, "commits read a second", Figures::reads, true);
        addRow(table, "commits applied a second", Figures::applies, true);
        addRow(table, "  against the primary's puts", round -> round.applies / round.feedPuts, true);
        addRow(table, "microseconds to resume", Figures::resumeMicros, false);
        addRow(table, "microseconds to refresh", Figures::refreshMicros, false);
        return Stream.concat(table.lines().stream(), Stream.of(setup)).toList();
    }

    private void addRow(TextTable table, String label, ToDoubleFunction<Figures> figure, boolean moreIsBetter) {
        double ours = CpuClock.median(colom.stream().mapToDouble(figure));
        double theirs = CpuClock.median(rocksdb.stream().mapToDouble(figure));
        table.add(List.of(
                label,
                Units.figure(ours),
                Units.figure(theirs),
                moreIsBetter ? Units.ratio(ours, theirs) : Units.ratio(theirs, ours)));
    }
}
