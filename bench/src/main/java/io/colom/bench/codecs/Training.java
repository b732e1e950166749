package io.colom.bench.codecs;

import io.colom.bench.BenchmarkException;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.choose.CodecModel;
import io.colom.codecs.choose.CodecSearch;
import io.colom.codecs.choose.ColumnWriter;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.kernel.Selection;
import io.colom.table.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * Trains the two models on made-up columns, which an exhaustive search labels. It reads no file, so every file is one
 * that they have not seen.
 *
 * @param columns how many columns of numbers to make up; there are half as many of strings
 */
record Training(int columns, long seed) {
    private static final int STEPS_PER_COLUMN = 20;

    /** An exhaustive search meets many small parts, most in codecs that lose. Those under this size are thinned out. */
    private static final double FULL_WEIGHT_BYTES = 4000;

    CodecModel train(boolean strings) {
        Random random = new Random(seed + (strings ? 1 : 0));
        List<CodecSearch.Example> examples = new ArrayList<>();
        for (int column = 0; column < (strings ? Math.ceilDiv(columns, 2) : columns); column++) {
            List<CodecSearch.Example> found = new ArrayList<>();
            CodecSearch search = CodecSearch.exhaustive(column % 3 == 2 ? Tradeoff.SIZE : Tradeoff.BALANCE, example -> {
                if (example.strings() == strings) {
                    found.add(example);
                }
            });
            makeUp(strings, random).write(new ColumnWriter(ColumnWriter.Effort.COMPRESS, search), 0, new ByteSink());
            keepSome(found, examples, random);
        }
        if (examples.isEmpty()) {
            throw new BenchmarkException("so few columns give nothing to learn from");
        }
        return Network.train(examples, STEPS_PER_COLUMN * columns, random);
    }

    /** The last example is of the column itself, and counts several times. */
    private static void keepSome(List<CodecSearch.Example> found, List<CodecSearch.Example> examples, Random random) {
        double share = Math.min(1, 30.0 / found.size());
        for (CodecSearch.Example example : found) {
            if (random.nextDouble() < share * Math.sqrt(example.plainBytes() / FULL_WEIGHT_BYTES)) {
                examples.add(example);
            }
        }
        if (!found.isEmpty()) {
            examples.addAll(Collections.nCopies(4, found.getLast()));
        }
    }

    private static SampleBatch makeUp(boolean strings, Random random) {
        int size = !strings && random.nextBoolean()
                ? Selection.MAX_ROWS
                : (int) MadeUpNumbers.magnitude(random, 100, Selection.MAX_ROWS);
        if (strings) {
            return new SampleBatch(Type.STRING, new MadeUpStrings(random, size).column());
        }
        MadeUpNumbers numbers = new MadeUpNumbers(random, size);
        return random.nextBoolean()
                ? new SampleBatch(
                        Type.LONG, Arrays.stream(numbers.integers()).boxed().toList())
                : new SampleBatch(
                        Type.DOUBLE, Arrays.stream(numbers.doubles()).boxed().toList());
    }
}
