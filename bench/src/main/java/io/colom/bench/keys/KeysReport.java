package io.colom.bench.keys;

import com.google.common.math.Quantiles;
import io.colom.bench.Contender;
import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;

/** Every sample of a key benchmark. As text, it gives medians, each followed by its ratio to RocksDB's. */
public record KeysReport(String setup, List<Result> results) implements Report {
    /** One JVM's sample, and whose it is. */
    public record Result(String engine, String keys, int round, Sample sample) {}

    private record Measure(String name, ToDoubleFunction<Sample> figure, DoubleFunction<String> format) {}

    private static final List<Measure> MEASURES = List.of(
            new Measure("sequential put/s", Sample::sequentialPutsPerSecond, Units::whole),
            new Measure("random put/s", Sample::randomPutsPerSecond, Units::whole),
            new Measure("  merging after, s", Sample::mergeSeconds, Units::tenths),
            new Measure("  put/s with merging", Sample::settledPutsPerSecond, Units::whole),
            new Measure("random get/s", Sample::getsPerSecond, Units::whole),
            new Measure("seek + " + Reads.SEEK_ENTRIES + "/s", Sample::seeksPerSecond, Units::whole),
            new Measure("disk MiB", sample -> Units.mebibytes(sample.diskBytes()), Units::tenths));

    @Override
    public List<String> lines() {
        List<String> engines = results.stream().map(Result::engine).distinct().toList();
        boolean hasPeer = engines.contains(Contender.ROCKSDB);
        List<String> header = new ArrayList<>(List.of("keys", ""));
        for (String engine : engines) {
            header.add(engine);
            if (hasPeer && !engine.equals(Contender.ROCKSDB)) {
                header.add("ratio");
            }
        }
        TextTable table = new TextTable(2, header);
        for (String keys : results.stream().map(Result::keys).distinct().toList()) {
            for (Measure measure : MEASURES) {
                List<String> row =
                        new ArrayList<>(List.of(measure.equals(MEASURES.getFirst()) ? keys : "", measure.name()));
                for (String engine : engines) {
                    double median = median(engine, keys, measure);
                    row.add(measure.format().apply(median));
                    if (hasPeer && !engine.equals(Contender.ROCKSDB)) {
                        row.add(Units.ratio(median, median(Contender.ROCKSDB, keys, measure)));
                    }
                }
                table.add(row);
            }
        }
        List<String> lines = new ArrayList<>(table.lines());
        lines.addAll(List.of("", setup));
        return lines;
    }

    private double median(String engine, String keys, Measure measure) {
        return Quantiles.median()
                .compute(results.stream()
                        .filter(result ->
                                result.engine().equals(engine) && result.keys().equals(keys))
                        .map(Result::sample)
                        .mapToDouble(measure.figure())
                        .toArray());
    }
}
