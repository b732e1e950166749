package io.colom.bench.keys;

import io.colom.bench.Report;
import io.colom.bench.ResidentMemory;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The outcome of a memory benchmark in which every answer was right. */
public record MemoryReport(String setup, List<Result> results) implements Report {
    /** The figures for one shape of key. */
    public record Result(
            String keys,
            int entries,
            double putsPerSecond,
            double getsPerSecond,
            long diskBytes,
            ResidentMemory afterLoading,
            ResidentMemory afterReading) {}

    @Override
    public List<String> lines() {
        TextTable table = new TextTable(1, row("keys", Result::keys));
        table.add(row("entries read back", result -> Units.whole(result.entries())));
        table.add(row("put/s", result -> Units.whole(result.putsPerSecond())));
        table.add(row("get/s", result -> Units.whole(result.getsPerSecond())));
        table.add(row("disk MiB", result -> mebibytes(result.diskBytes())));
        addResident(table, "loading", Result::afterLoading);
        addResident(table, "reading", Result::afterReading);
        List<String> lines = new ArrayList<>(table.lines());
        lines.addAll(List.of("", setup));
        return lines;
    }

    private void addResident(TextTable table, String phase, Function<Result, ResidentMemory> memory) {
        table.add(row(
                "resident MiB after " + phase,
                result -> mebibytes(memory.apply(result).totalBytes())));
        table.add(row("  anonymous", result -> mebibytes(memory.apply(result).anonymousBytes())));
        table.add(row("  file-backed", result -> mebibytes(memory.apply(result).fileBackedBytes())));
    }

    private List<String> row(String label, Function<Result, String> cell) {
        return Stream.concat(Stream.of(label), results.stream().map(cell)).toList();
    }

    private static String mebibytes(@Nullable Long bytes) {
        return bytes == null ? "-" : Units.tenths(Units.mebibytes(bytes));
    }
}
