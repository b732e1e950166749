package io.colom.bench.tables;

import com.google.common.math.Quantiles;
import io.colom.bench.Contender;
import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** Every figure of a table benchmark. As text, it gives CoLoM's medians, each beside what it is held against. */
public record TablesReport(String setup, List<Result> results, List<String> notes) implements Report {
    /** One JVM's figure, and whose it is. The measure ends with its unit. */
    public record Result(String engine, String measure, int round, double value) {}

    private record Rival(String name, OptionalDouble median) {}

    @Override
    public List<String> lines() {
        TextTable table = new TextTable(1, List.of("", "colom", "against", "", "ratio"));
        for (TpchQuery query : TpchQuery.values()) {
            String measure = Measures.compacted(query);
            add(table, measure, peer(DuckSubject.NAME, measure), peer(Contender.ROCKSDB, measure));
        }
        for (String place : List.of(Measures.MEMTABLE, Measures.LEVEL_0)) {
            for (TpchQuery query : TpchQuery.values()) {
                Rival compacted = own("compacted", Measures.compacted(query));
                add(table, Measures.first(query, place), compacted);
                add(table, Measures.overwritten(query, place), compacted);
            }
        }
        add(table, Measures.GET, peer(DuckSubject.NAME, Measures.GET));
        add(table, Measures.DISK, peer(DuckSubject.NAME, Measures.DISK));
        for (String column : List.of(Measures.THREE_BITS, Measures.BUFF)) {
            Rival plain = own(Measures.PLAIN_LOOP, Measures.filter(column, Measures.PLAIN_LOOP));
            Rival decoding = own(Measures.VECTOR_DECODING, Measures.filter(column, Measures.VECTOR_DECODING));
            add(table, Measures.filter(column, Measures.VECTOR), plain, decoding);
            add(table, Measures.filter(column, Measures.PORTABLE), plain);
        }
        for (String target : List.of(Measures.TABLE, Measures.KEYSPACE)) {
            add(
                    table,
                    Measures.load(target, Measures.BULK_LOAD),
                    own(Measures.PUTS, Measures.load(target, Measures.PUTS)),
                    own(Measures.PUTS_AND_COMPACT, Measures.load(target, Measures.PUTS_AND_COMPACT)));
        }
        add(table, Measures.IMPORT);

        List<String> lines = new ArrayList<>(table.lines());
        lines.addAll(List.of("", setup));
        lines.addAll(notes);
        return lines;
    }

    /** Adds a line for each rival that was measured. Only a peer is shown without a figure of CoLoM's. */
    private void add(TextTable table, String measure, Rival... rivals) {
        if (results.stream().noneMatch(result -> result.measure().equals(measure))) {
            return;
        }
        OptionalDouble ours = median(Contender.COLOM, measure);
        List<String> start = List.of(measure, ours.isPresent() ? format(ours.getAsDouble()) : "");
        boolean alone = true;
        for (Rival rival : rivals) {
            if (rival.median().isPresent()) {
                double theirs = rival.median().getAsDouble();
                List<String> row = new ArrayList<>(alone ? start : List.of("", ""));
                row.addAll(List.of(rival.name(), format(theirs), Units.ratio(theirs, ours.orElse(0))));
                table.add(row);
                alone = false;
            }
        }
        if (alone) {
            table.add(start);
        }
    }

    private Rival peer(String engine, String measure) {
        return new Rival(engine, median(engine, measure));
    }

    private Rival own(String name, String measure) {
        return new Rival(name, median(Contender.COLOM, measure));
    }

    private OptionalDouble median(String engine, String measure) {
        double[] values = results.stream()
                .filter(result ->
                        result.engine().equals(engine) && result.measure().equals(measure))
                .mapToDouble(Result::value)
                .toArray();
        return values.length == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(Quantiles.median().compute(values));
    }

    static String format(double value) {
        return value < 100 ? String.format(Locale.ROOT, "%.2f", value) : Units.whole(value);
    }
}
