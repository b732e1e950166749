package io.colom.bench.codecs;

import io.colom.Colom;
import io.colom.bench.Folders;
import io.colom.bench.Trial;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.Tradeoff;
import io.colom.table.Aim;
import io.colom.table.Column;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/**
 * Measures the encodings on some files.
 *
 * @param rows the most of each file that are used
 * @param millis how long each task is repeated
 */
public record CodecsTrial(List<Imported> sources, Set<Part> parts, int rows, int millis)
        implements Trial<CodecsReport> {
    /** The codecs that a user can pin, as they compete under the default aim. */
    private static final List<Codec> PINS = List.of(
            Codec.PLAIN,
            Codec.DICTIONARY,
            Codec.MOP,
            Codec.RUN_LENGTH,
            Codec.DELTA,
            Codec.LECO,
            Codec.BUFF,
            Codec.ALP,
            Codec.BIT_SPLIT,
            Codec.SYMBOLS,
            Codec.LZ4,
            Codec.PATTERN,
            Codec.DEFLATE);

    /** What can be measured alone. */
    public enum Part {
        FILES,
        COLUMNS,
        LINES
    }

    @Override
    public CodecsReport run(Path dir) throws IOException {
        List<CodecsReport.Whole> files = new ArrayList<>();
        List<CodecsReport.OfColumn> columns = new ArrayList<>();
        List<CodecsReport.Opaque> lines = new ArrayList<>();
        for (Imported source : sources) {
            System.out.println(source.name());
            SampleRows table = SampleRows.of(source, rows);
            try (Parquet parquet = new Parquet(table, dir)) {
                if (parts.contains(Part.FILES)) {
                    files.add(measureFile(source, table, parquet, dir.resolve("store")));
                }
                for (Column column : parts.contains(Part.COLUMNS) ? table.columns() : List.<Column>of()) {
                    List<CodecFigures> figures = measureColumn(table, column, parquet);
                    columns.add(new CodecsReport.OfColumn(source.name(), column.toString(), figures));
                }
            } catch (SQLException e) {
                throw Parquet.failure(e);
            }
            if (parts.contains(Part.LINES)) {
                lines.add(new Lines(source, rows, new Stopwatch(millis)).measure(source.name(), dir));
            }
        }
        return new CodecsReport(files, columns, lines);
    }

    private static CodecsReport.Whole measureFile(Imported source, SampleRows table, Parquet parquet, Path store)
            throws IOException {
        return new CodecsReport.Whole(
                source.name(),
                parquet.fileBytes("snappy"),
                parquet.fileBytes("zstd"),
                runBytes(table, Aim.SPEED, store),
                runBytes(table, Aim.BALANCE, store),
                runBytes(table, Aim.SIZE, store));
    }

    private static long runBytes(SampleRows table, Aim aim, Path store) throws IOException {
        Schema.Builder schema = Schema.builder().aim(aim);
        schema.keyOrder(table.schema().keyColumns().stream().map(Column::name).toArray(String[]::new));
        for (Column column : table.schema().columns()) {
            var _ = column.isKey()
                    ? schema.key(column.name(), column.type())
                    : schema.column(column.name(), column.type());
        }
        try (Colom db = Colom.open(store)) {
            try (RowLoad load = db.load(Imported.TABLE, schema.build())) {
                table.rows().forEach(load::put);
                load.commit();
            }
            db.compact();
        }
        return takeBytes(store, ".run");
    }

    /** Adds up the files of one kind, and removes the folder. */
    static long takeBytes(Path folder, String suffix) throws IOException {
        long bytes;
        try (Stream<Path> files = Files.list(folder)) {
            bytes = files.filter(file -> file.toString().endsWith(suffix))
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
        Folders.delete(folder);
        return bytes;
    }

    private List<CodecFigures> measureColumn(SampleRows table, Column column, Parquet parquet) throws IOException {
        List<CodecFigures> figures = new ArrayList<>();
        Probe probe = Probe.of(table, column).orElse(null);
        if (probe == null) {
            return figures;
        }
        List<SampleBatch> batches = table.batches(column);
        Stopwatch watch = new Stopwatch(millis);
        try (Arena arena = Arena.ofShared()) {
            for (Tradeoff aim : Tradeoff.values()) {
                figures.add(new EncodedColumn(column, batches, aim, null, arena)
                        .measure("aim " + nameOf(aim), probe, watch));
            }
            for (Codec pin : PINS.stream().filter(batches.getFirst().form::fits).toList()) {
                EncodedColumn pinned = new EncodedColumn(column, batches, Tradeoff.BALANCE, pin, arena);
                figures.add(pinned.measure(nameOf(pin), probe, watch));
                if (pin == Codec.MOP) {
                    figures.add(pinned.measureDecodingFirst(CodecsReport.DECODED_FIRST, probe, watch));
                }
            }
        }
        for (String compression : Parquet.COMPRESSIONS) {
            figures.add(parquet.measure(column, compression, probe, watch));
        }
        if (batches.getFirst().form == SampleBatch.Form.STRINGS) {
            figures.add(new CodecFigures(CodecsReport.GZIP, List.of(), gzipBytes(batches), 0, 0, 0, 0, 0));
        }
        return figures;
    }

    private static String nameOf(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** Of the whole column as one stream, a value to a line. */
    private static long gzipBytes(List<SampleBatch> batches) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) {
            for (SampleBatch batch : batches) {
                for (int row = 0; row < batch.size(); row++) {
                    gzip.write(batch.string(row));
                    gzip.write('\n');
                }
            }
        }
        return packed.size();
    }
}
