package io.colom.bench.codecs;

import io.colom.bench.Report;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;

/** What {@link CodecsTrial} found. A part that was not asked for is empty. */
public record CodecsReport(List<Whole> files, List<OfColumn> columns, List<Opaque> opaque) implements Report {
    static final String GZIP = "gzip";
    static final String DECODED_FIRST = "mop, decoded first";

    /** What the encodings of PIDS are called. */
    private static final Set<String> PATTERNS = Set.of("pattern", "numerals", "number lists");

    /** The bytes of Parquet files, and of compacted runs under each aim. */
    public record Whole(String file, long snappy, long zstd, long speed, long balance, long size) {}

    /** Every codec on one column. */
    public record OfColumn(String file, String column, List<CodecFigures> figures) {
        private Optional<CodecFigures> under(String codec) {
            return figures.stream().filter(some -> some.codec().equals(codec)).findFirst();
        }
    }

    /** A file's lines as values. */
    public record Opaque(
            String file, long rawBytes, long bytes, long rocksBytes, double getNanos, double rocksGetNanos) {}

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        for (TextTable table : List.of(columnTable(), patternTable(), sharedTable(), opaqueTable(), fileTable())) {
            if (table.lines().size() > 1) {
                lines.addAll(lines.isEmpty() ? List.of() : List.of(""));
                lines.addAll(table.lines());
            }
        }
        return lines;
    }

    private TextTable columnTable() {
        TextTable table = new TextTable(
                3, List.of("column", "codec", "mostly", "bytes", "encode, ns/row", "decode", "=", "range", "get, ns"));
        String file = "";
        for (OfColumn column : columns) {
            if (!column.file.equals(file)) {
                file = column.file;
                table.add(List.of(file + ":"));
            }
            String label = "  " + column.column;
            for (CodecFigures figures : column.figures) {
                table.add(List.of(
                        label,
                        figures.codec(),
                        figures.encodings().stream().findFirst().orElse(""),
                        figures.bytes() == 0 ? "" : whole(figures.bytes()),
                        nanos(figures.encode()),
                        nanos(figures.decode()),
                        nanos(figures.equality()),
                        nanos(figures.range()),
                        nanos(figures.get())));
                label = "";
            }
        }
        return table;
    }

    /** The columns for which the default aim mostly chose a pattern. */
    private TextTable patternTable() {
        TextTable table = new TextTable(
                2, List.of("patterns in", "column", "bytes", "of gzip", "under aim size", "= faster than plain"));
        for (OfColumn column : columns) {
            column.under("aim balance")
                    .filter(chosen -> PATTERNS.contains(chosen.encodings().getFirst()))
                    .ifPresent(chosen -> {
                        double gzip = (double) column.under(GZIP).orElseThrow().bytes();
                        table.add(List.of(
                                column.file,
                                column.column,
                                whole(chosen.bytes()),
                                Units.ratio((double) chosen.bytes(), gzip),
                                Units.ratio(
                                        (double) column.under("aim size")
                                                .orElseThrow()
                                                .bytes(),
                                        gzip),
                                Units.ratio(column.under("plain").orElseThrow().equality(), chosen.equality())));
                    });
        }
        return table;
    }

    /** The columns for which the default aim mostly chose a shared dictionary, as they are when pinned to one. */
    private TextTable sharedTable() {
        TextTable table = new TextTable(
                2,
                List.of("mop in", "column", "bytes", "of own dictionaries", "range, ns/row", "faster than decoding"));
        for (OfColumn column : columns) {
            if (column.under("aim balance")
                    .filter(chosen -> chosen.encodings().getFirst().equals("MOP"))
                    .isPresent()) {
                CodecFigures shared = column.under("mop").orElseThrow();
                table.add(List.of(
                        column.file,
                        column.column,
                        whole(shared.bytes()),
                        Units.ratio((double) shared.bytes(), (double)
                                column.under("dictionary").orElseThrow().bytes()),
                        nanos(shared.range()),
                        Units.ratio(column.under(DECODED_FIRST).orElseThrow().range(), shared.range())));
            }
        }
        return table;
    }

    private TextTable opaqueTable() {
        TextTable table = new TextTable(
                1, List.of("lines as values", "raw bytes", "colom", "of rocksdb", "get, ns", "faster than rocksdb"));
        for (Opaque result : opaque) {
            table.add(List.of(
                    result.file,
                    whole(result.rawBytes),
                    whole(result.bytes),
                    Units.ratio((double) result.bytes, (double) result.rocksBytes),
                    Units.whole(result.getNanos),
                    Units.ratio(result.rocksGetNanos, result.getNanos)));
        }
        return table;
    }

    private TextTable fileTable() {
        List<ToLongFunction<Whole>> sizes = List.of(Whole::snappy, Whole::speed, Whole::balance, Whole::size);
        TextTable table = new TextTable(
                1, List.of("whole files", "parquet zstd, bytes", "snappy", "aim speed", "aim balance", "aim size"));
        for (Whole file : files) {
            List<String> row = new ArrayList<>(List.of(file.file, whole(file.zstd)));
            sizes.forEach(size -> row.add(Units.ratio((double) size.applyAsLong(file), (double) file.zstd)));
            table.add(row);
        }
        if (files.size() > 1) {
            List<String> row = new ArrayList<>(List.of("geometric mean", ""));
            sizes.forEach(size -> row.add(Units.ratio(geometricMean(size), geometricMean(Whole::zstd))));
            table.add(row);
        }
        return table;
    }

    private double geometricMean(ToLongFunction<Whole> size) {
        return Math.exp(files.stream()
                .mapToDouble(file -> Math.log((double) size.applyAsLong(file)))
                .average()
                .orElseThrow());
    }

    private static String whole(long number) {
        return Units.whole((double) number);
    }

    private static String nanos(double nanos) {
        if (nanos == 0) {
            return "";
        }
        return nanos < 10 ? String.format(Locale.ROOT, "%.2f", nanos) : Units.whole(nanos);
    }
}
