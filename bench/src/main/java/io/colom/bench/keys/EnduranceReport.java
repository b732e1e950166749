package io.colom.bench.keys;

import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import io.colom.bench.cliffs.Cliff;
import io.colom.bench.cliffs.CliffsReport;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The outcome of an endurance benchmark in which every answer was right. */
public record EnduranceReport(
        long heapBytes, long budgetBytes, Churn churn, Queue queue, Ranges ranges, List<Cliff> cliffs)
        implements Report {
    /**
     * Memory and disk after every entry has been replaced ten times.
     *
     * @param jvmBytes the heap and the JVM's own: anonymous memory before the store was opened, and the classes and
     *     compiled code added since. Null if the operating system does not tell
     * @param peakBytes the most anonymous memory that was seen resident
     * @param liveBytes of keys and values, uncompressed
     * @param settledBytes on disk once no merge is due, logs included
     */
    public record Churn(
            int entries,
            double entriesPerSecond,
            @Nullable Long jvmBytes,
            long peakBytes,
            long liveBytes,
            long settledBytes,
            long compactedBytes) {}

    /** The microseconds of a queue's step, in each of ten periods. */
    public record Queue(int steps, List<Double> micros) {}

    /** Reads before so many range deletions, and after them. */
    public record Ranges(int deletions, List<Reading> readings) {}

    /** The microseconds of a get, and of a seek and ten entries. */
    public record Reading(String when, double getMicros, double scanMicros) {}

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        for (TextTable table : List.of(churnTable(), queueTable(), rangesTable())) {
            lines.addAll(table.lines());
            lines.add("");
        }
        lines.add("heap " + Units.bytes(heapBytes) + ", budget " + Units.bytes(budgetBytes)
                + "; entries were replaced at " + Units.whole(churn.entriesPerSecond) + " a second");
        lines.add("");
        lines.addAll(new CliffsReport(cliffs).lines());
        return lines;
    }

    private TextTable churnTable() {
        TextTable table = new TextTable(
                1, List.of(Units.whole(churn.entries) + " entries, replaced ten times", "MiB", "against", "ratio"));
        if (churn.jvmBytes != null) {
            table.add(row("peak resident, against heap + budget + JVM", churn.peakBytes, churn.jvmBytes + budgetBytes));
        }
        table.add(row("disk, against the live keys and values", churn.settledBytes, churn.liveBytes));
        table.add(row("disk, against the store when compacted", churn.settledBytes, churn.compactedBytes));
        return table;
    }

    private static List<String> row(String label, long bytes, long againstBytes) {
        return List.of(
                label,
                Units.tenths(Units.mebibytes(bytes)),
                Units.tenths(Units.mebibytes(againstBytes)),
                Units.ratio((double) bytes, (double) againstBytes));
    }

    private TextTable queueTable() {
        TextTable table =
                new TextTable(1, List.of("queue, " + Units.whole(queue.steps) + " steps", "us a step", "ratio"));
        for (int i = 0; i < queue.micros.size(); i++) {
            double micros = queue.micros.get(i);
            table.add(List.of("period " + (i + 1), Units.tenths(micros), Units.ratio(micros, queue.micros.getFirst())));
        }
        return table;
    }

    private TextTable rangesTable() {
        TextTable table = new TextTable(
                1,
                List.of(
                        Units.whole(ranges.deletions) + " range deletions",
                        "get us",
                        "ratio",
                        "seek + 10 us",
                        "ratio"));
        Reading before = ranges.readings.getFirst();
        for (Reading reading : ranges.readings) {
            table.add(List.of(
                    reading.when,
                    Units.tenths(reading.getMicros),
                    Units.ratio(reading.getMicros, before.getMicros),
                    Units.tenths(reading.scanMicros),
                    Units.ratio(reading.scanMicros, before.scanMicros)));
        }
        return table;
    }
}
