package io.colom.bench.formats;

import com.google.common.math.Quantiles;
import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import io.colom.engine.base.Formats;
import io.colom.run.RunFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Every sample of a format benchmark. As text, it gives medians, and how many times faster VEST is. */
public record FormatsReport(String setup, List<Sample> results) implements Report {
    /** One JVM's figures. The raw index would hold a whole key and a 32-bit offset for each block. */
    public record Sample(
            String format,
            double pointLookupNanos,
            double rangeNanos,
            double rangeOfKeysNanos,
            double disjointMergeNanosPerEntry,
            double interleavedMergeNanosPerEntry,
            long indexBytes,
            long rawIndexBytes) {}

    @Override
    public List<String> lines() {
        TextTable table = new TextTable(1, List.of("", "SSTABLE", "VEST", "ratio"));
        table.add(timeRow("point lookup, ns", Sample::pointLookupNanos));
        table.add(timeRow(RunOperations.RANGE_ENTRIES + "-entry range, ns", Sample::rangeNanos));
        table.add(timeRow("the same without fetching values, ns", Sample::rangeOfKeysNanos));
        table.add(timeRow("merge of disjoint runs, ns an entry", Sample::disjointMergeNanosPerEntry));
        table.add(timeRow("merge of interleaved runs, ns an entry", Sample::interleavedMergeNanosPerEntry));
        table.add(row("index, % of raw", sample -> 100.0 * sample.indexBytes / sample.rawIndexBytes));
        List<String> lines = new ArrayList<>(table.lines());
        lines.addAll(List.of("", setup));
        return lines;
    }

    private List<String> timeRow(String name, ToDoubleFunction<Sample> figure) {
        List<String> row = new ArrayList<>(row(name, figure));
        row.add(Units.ratio(median(Formats.SSTABLE, figure), median(Formats.VEST, figure)));
        return row;
    }

    private List<String> row(String name, ToDoubleFunction<Sample> figure) {
        return List.of(name, Units.tenths(median(Formats.SSTABLE, figure)), Units.tenths(median(Formats.VEST, figure)));
    }

    private double median(RunFormat format, ToDoubleFunction<Sample> figure) {
        return Quantiles.median()
                .compute(results.stream()
                        .filter(sample -> sample.format.equals(format.name()))
                        .mapToDouble(figure)
                        .toArray());
    }
}
