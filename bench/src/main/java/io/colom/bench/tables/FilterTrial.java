package io.colom.bench.tables;

import com.google.common.base.Verify;
import io.colom.bench.BenchmarkException;
import io.colom.bench.Trial;
import io.colom.bench.score.Findings;
import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.choose.ColumnWriter;
import io.colom.codecs.column.IntReader;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Kernels;
import io.colom.codecs.kernel.Selection;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;

/**
 * Counts the values below a bound in encoded sections, on one thread: as they lie, and by decoding and comparing.
 *
 * @param portable whether this JVM was told to use the portable kernels
 */
record FilterTrial(int sections, boolean portable, Timer timer) implements Trial<Findings> {
    private static final int ROWS = Selection.MAX_ROWS;
    private static final long SEED = 1;

    /** For bandwidth: at scale 1, that is 180 MB, far more than a processor's cache. */
    private static final int WIDE_SECTIONS_PER_SECTION = 20;

    private static final int WIDE_BITS = 12;
    private static final int BUFF_BITS = 17;
    private static final int MAX_HEADER_BYTES = 256;

    @Override
    public Findings run(Path dir) {
        SplittableRandom random = new SplittableRandom(SEED);
        Findings figures = new Findings();
        try (Arena arena = Arena.ofConfined()) {
            Sections threeBits = new Sections(3, sections, 3, arena);
            Sections buff = new Sections(Doubles.toWord(375.25), sections, BUFF_BITS, arena);
            for (int i = 0; i < sections; i++) {
                threeBits.add(() -> random.nextInt(8), false, "bit packed");
                buff.add(() -> Doubles.toWord(random.nextInt(100_000) / 100.0), true, "BUFF");
            }
            measure("3-bit, ns", threeBits, figures);
            measure("BUFF, ns", buff, figures);
            measureBandwidth(arena, figures);
        }
        return portable ? figures : figures.note("vector filters ran on " + Kernels.ACTIVE.description());
    }

    /** Holds a filter against a loop that only adds up as many bytes, which the JIT compiles to vector instructions. */
    private void measureBandwidth(Arena arena, Findings figures) {
        SplittableRandom random = new SplittableRandom(SEED);
        Sections wide = new Sections(3L << (WIDE_BITS - 3), WIDE_SECTIONS_PER_SECTION * sections, WIDE_BITS, arena);
        for (int i = 0; i < WIDE_SECTIONS_PER_SECTION * sections; i++) {
            wide.add(() -> random.nextInt(1 << WIDE_BITS), false, "bit packed");
        }
        int sectionBytes = ROWS * WIDE_BITS / Byte.SIZE;
        String measure = WIDE_BITS + "-bit filter, GB/s";
        figures.add(
                Boards.BANDWIDTH,
                measure,
                portable ? "portable" : "vector",
                sectionBytes / wide.nanosEach(timer, wide::filter));
        long[] ones = new long[sectionBytes / Long.BYTES * wide.columns.size()];
        Arrays.fill(ones, 1);
        double nanos = timer.medianNanos(() -> sum(ones), sum -> Verify.verify(sum == ones.length));
        figures.add(Boards.BANDWIDTH, measure, Boards.SUMMING, (double) Long.BYTES * ones.length / nanos);
    }

    private static long sum(long[] words) {
        long sum = 0;
        for (long word : words) {
            sum += word;
        }
        return sum;
    }

    private void measure(String name, Sections column, Findings figures) {
        double encoded = column.nanosEach(timer, column::filter);
        double decoded = column.nanosEach(timer, column::decodeWholeAndCompare);
        if (portable) {
            // Both decoders are scalar here, and the plain loop may have the quicker.
            double read = column.nanosEach(timer, column::readAndCompare);
            figures.add(Boards.FILTERS, name, "portable", encoded);
            figures.add(Boards.FILTERS, name, Boards.PLAIN_LOOP, Math.min(decoded, read));
        } else {
            figures.add(Boards.FILTERS, name, "vector", encoded);
            figures.add(Boards.FILTERS, name, "vector decoding", decoded);
        }
    }

    /**
     * A column in one piece of memory off the heap, as a mapped run is. No word is negative, so a difference's sign
     * compares two.
     */
    private static final class Sections {
        private final long bound;
        private final Bytes file;
        private final List<WordColumn> columns = new ArrayList<>();
        private final Selection selection = new Selection();
        private final IntReader reader = new IntReader();
        private final long[] words = new long[ROWS];
        private long fileBytes;
        private long matches;

        Sections(long bound, int count, int bits, Arena arena) {
            this.bound = bound;
            file = Bytes.of(arena.allocate((long) count * (ROWS * bits / Byte.SIZE + MAX_HEADER_BYTES)));
        }

        void add(LongSupplier source, boolean doubles, String encoding) {
            // Integers start from zero, or a frame of reference would be chosen.
            Arrays.setAll(words, row -> row == 0 && !doubles ? 0 : source.getAsLong());
            matches += Arrays.stream(words).filter(word -> word < bound).count();
            ByteSink out = new ByteSink();
            selection.selectNone(ROWS);
            new ColumnWriter(ColumnWriter.Effort.ENCODE).writeWords(0, words, selection, doubles, out);
            MemorySegment.copy(out.array(), 0, file.segment(), ValueLayout.JAVA_BYTE, fileBytes, out.size());
            TypedColumn column = TypedColumn.read(new ByteScanner(file, fileBytes, out.size()), ROWS, false);
            fileBytes += out.size();
            if (!column.encoding().equals(encoding)) {
                throw new BenchmarkException("a section is " + column.encoding() + " instead of " + encoding);
            }
            columns.add((WordColumn) column);
        }

        double nanosEach(Timer timer, ToLongFunction<WordColumn> count) {
            return timer.medianNanos(() -> columns.stream().mapToLong(count).sum(), this::check) / columns.size();
        }

        private void check(long count) {
            if (count != matches) {
                throw new BenchmarkException("a filter kept " + count + " rows instead of " + matches);
            }
        }

        long filter(WordColumn column) {
            selection.selectAll(ROWS);
            column.keepBetween(Long.MIN_VALUE, bound - 1, selection);
            return selection.count();
        }

        long decodeWholeAndCompare(WordColumn column) {
            selection.selectAll(ROWS);
            column.gather(selection, words);
            long count = 0;
            for (long word : words) {
                count += (word - bound) >>> 63;
            }
            return count;
        }

        long readAndCompare(WordColumn column) {
            column.bind(reader);
            long count = 0;
            for (int row = 0; row < ROWS; row++) {
                count += (reader.get(row) - bound) >>> 63;
            }
            return count;
        }
    }
}
