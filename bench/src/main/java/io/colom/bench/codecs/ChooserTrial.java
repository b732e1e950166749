package io.colom.bench.codecs;

import io.colom.bench.Trial;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.choose.CodecModel;
import io.colom.codecs.choose.CodecSearch;
import io.colom.codecs.choose.ColumnWriter;
import io.colom.codecs.column.Tradeoff;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Retrains the chooser's models unless {@code columns} is zero, and compares them with an exhaustive search on files.
 *
 * @param save a folder for the models, if they are wanted
 */
public record ChooserTrial(
        List<Imported> sources,
        int rows,
        int columns,
        long seed,
        @Nullable String save) implements Trial<ChooserReport> {
    /** What the built-in models were trained with. */
    public static final int COLUMNS = 2400;

    public static final long SEED = 1;

    /** A choice counts as right if it is this near the best. */
    private static final double TOLERANCE = 1.01;

    @Override
    public ChooserReport run(Path dir) throws IOException {
        Map<Boolean, CodecModel> models = new HashMap<>();
        for (boolean strings : new boolean[] {false, true}) {
            models.put(strings, columns == 0 ? CodecModel.builtIn(strings) : train(strings));
        }
        Function<Boolean, CodecModel> model = strings -> Objects.requireNonNull(models.get(strings));
        List<ChooserReport.Result> results = new ArrayList<>();
        for (Tradeoff aim : List.of(Tradeoff.BALANCE, Tradeoff.SIZE)) {
            for (Imported source : sources) {
                System.out.println(source.name() + ", aim " + aim);
                results.add(compare(source, aim, CodecSearch.learned(aim, model, System::nanoTime, 0)));
            }
        }
        boolean builtIn = Stream.of(false, true)
                .allMatch(strings -> model.apply(strings)
                        .toText()
                        .equals(CodecModel.builtIn(strings).toText()));
        return new ChooserReport(columns, builtIn, results);
    }

    private CodecModel train(boolean strings) throws IOException {
        System.out.println("training " + CodecModel.fileName(strings));
        CodecModel model = new Training(columns, seed).train(strings);
        if (save != null) {
            Files.writeString(Path.of(save, CodecModel.fileName(strings)), model.toText());
        }
        return model;
    }

    private ChooserReport.Result compare(Imported source, Tradeoff aim, CodecSearch learned) {
        SampleRows table = SampleRows.of(source, rows);
        Tally chosen = new Tally(learned);
        Tally best = new Tally(CodecSearch.exhaustive(aim));
        int batches = 0;
        int right = 0;
        for (int column = 0; column < table.columns().size(); column++) {
            for (SampleBatch batch : table.batches(table.columns().get(column))) {
                right += best.add(batch, column) * TOLERANCE >= chosen.add(batch, column) ? 1 : 0;
                batches++;
            }
        }
        return new ChooserReport.Result(
                source.name(), aim.name(), batches, right, chosen.bytes, best.bytes, chosen.nanos, best.nanos);
    }

    /** What one way of searching has written. */
    private static final class Tally {
        final ColumnWriter writer;
        final ByteSink out = new ByteSink();
        long bytes;
        long nanos;

        Tally(CodecSearch search) {
            writer = new ColumnWriter(ColumnWriter.Effort.COMPRESS, search);
        }

        int add(SampleBatch batch, int column) {
            out.clear();
            long start = System.nanoTime();
            batch.write(writer, column, out);
            nanos += System.nanoTime() - start;
            bytes += out.size();
            return out.size();
        }
    }
}
