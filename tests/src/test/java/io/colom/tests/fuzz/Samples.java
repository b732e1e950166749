package io.colom.tests.fuzz;

import static io.colom.testkit.store.Data.bytes;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.choose.CodecSearch;
import io.colom.codecs.choose.ColumnWriter;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.kernel.Selection;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Values of the shapes that make writers choose each of their encodings, and the framing of a column as an input. */
final class Samples {
    static final int WORD_SHAPES = 9;
    static final int STRING_SHAPES = 9;

    private Samples() {}

    /** The last two shapes are doubles. */
    static long word(int shape, int row, Random random) {
        return switch (shape) {
            case 0 -> 7L * row;
            case 1 -> random.nextInt(200);
            case 2 -> row / 40 * 1_000_003L % 77;
            case 3 -> 1000L * row * row + random.nextInt(3);
            case 4 -> 60_000L * (50L * row + random.nextInt(9));
            case 5 -> 0x9E3779B97F4A7C15L * random.nextInt(5);
            case 6 -> 5000L * row + random.nextInt(4);
            case 7 -> Doubles.toWord(row % 50 == 9 ? Double.NaN : random.nextInt(40_000) / 100.0);
            default -> Doubles.toWord(random.nextInt(3) / 7.0);
        };
    }

    static long[] words(int shape, int size) {
        Random random = new Random(shape);
        return IntStream.range(0, size)
                .mapToLong(row -> word(shape, row, random))
                .toArray();
    }

    static String string(int shape, int row, Random random) {
        return switch (shape) {
            case 0 -> "%08d".formatted(3 * row);
            case 1 -> List.of("", "hot", "cold\0").get(random.nextInt(3));
            case 2 -> "the quick order " + random.nextInt(999) + " ships";
            case 3 -> Long.toHexString(random.nextLong()).repeat(6);
            case 4 -> Long.toString(random.nextLong() >>> 1, 36);
            case 6 ->
                row % 13 == 5
                        ? "odd " + row
                        : "%02d:%d from host-%x.".formatted(row / 9, random.nextInt(300), row % 4 + 10);
            case 7 ->
                IntStream.rangeClosed(9 * row, 9 * row + (row + 2) % 5)
                        .boxed()
                        .toList()
                        .toString();
            case 8 -> new UUID(random.nextLong(), random.nextLong()).toString();
            default -> "a shared beginning/" + "x".repeat(row % 11) + row;
        };
    }

    static StringList strings(int shape, int size, boolean sorted) {
        Random random = new Random(shape);
        Stream<String> all = IntStream.range(0, size).mapToObj(row -> string(shape, row, random));
        StringList strings = new StringList();
        (sorted ? all.sorted() : all).forEach(text -> strings.add(bytes(text), 0, text.length()));
        return strings;
    }

    /** One that always makes the same of the same, in a codec or, given null, as it sees fit. */
    static ColumnWriter writer(Tradeoff aim, Codec pin) {
        ColumnWriter writer = new ColumnWriter(ColumnWriter.Effort.COMPRESS, CodecSearch.exhaustive(aim));
        if (pin != null) {
            writer.pin(0, pin);
        }
        return writer;
    }

    /** A column does not know its size, so the input begins with that. */
    static byte[] column(int size, Consumer<ByteSink> writer) {
        ByteSink out = new ByteSink().putVarint(size - 1);
        writer.accept(out);
        return out.toArray();
    }

    static int sizeOf(ByteScanner column) {
        return 1 + column.getCount(Selection.MAX_ROWS - 1);
    }

    /** The input as merges see it, in an array, or as readers do, in a segment. */
    static ByteScanner scan(byte[] input, boolean inSegment) {
        return new ByteScanner(inSegment ? Bytes.of(MemorySegment.ofArray(input)) : Bytes.of(input), 0, input.length);
    }
}
