package io.colom.codecs.choose;

import static io.colom.codecs.kernel.Selections.rowsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.bytes.Placements;
import io.colom.codecs.column.BuffColumn;
import io.colom.codecs.column.Codec;
import io.colom.codecs.column.IntReader;
import io.colom.codecs.column.Tradeoff;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.kernel.Selections;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whatever encoding is chosen for a table's words, the column filters and aggregates as a plain array does. */
class WordColumnTest {
    private static final int FULL = Selection.MAX_ROWS;
    private static final double[] ODD = {
        Double.NaN,
        Double.longBitsToDouble(0xFFF8_0000_0000_0123L),
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        -0.0,
        0.1 + 0.2,
        Double.MIN_VALUE,
        1e12
    };

    private final Random random = new Random(7);
    private Tradeoff aim = Tradeoff.BALANCE;
    private Codec pin;

    @Test
    void eachEncodingIsChosenWhereItWins() {
        assertEquals("constant", integers(i -> 7));
        assertEquals("linear", integers(i -> 5 - 3L * i));
        assertEquals("bit packed", integers(i -> i % 8 == 0 ? 0 : random.nextInt(8)));
        assertEquals("frame of reference", integers(i -> random.nextInt(5000) - 100_000));
        assertEquals("run length", integers(i -> (i / 200) * (i / 200) * 1_234_567L % 99_991));
        assertEquals("dictionary", integers(i -> (1L << (3 * random.nextInt(20))) - 5 + i % 2));
        assertEquals("LeCo lines", integers(i -> 1000L * i + random.nextInt(200)));
        long[] walk = {0};
        assertEquals("delta", integers(i -> walk[0] += random.nextInt(16) - 8));
        assertEquals("scaled bit packed", integers(i -> 1_000_000L * random.nextInt(5000)));
        assertEquals("BUFF", doubles(i -> random.nextInt(-50_000, 90_000) / 100.0));
        assertEquals("dictionary", doubles(i -> Math.sqrt(random.nextInt(50))));
        assertEquals("bit split", doubles(i -> random.nextGaussian()));
        assertEquals("ramps", integers(i -> (i + 5) % 24));
        assertEquals("LeCo steps", integers(i -> (i / 16 * 2_654_435_761L & 0xFFFFF) + random.nextInt(16)));
        assertEquals("LeCo parabolas", integers(i -> 37L * i * i + random.nextInt(8)));
        assertEquals("patched constant", integers(i -> random.nextInt(9) == 0 ? random.nextInt(1 << 20) : 0));
        assertEquals(
                "patched bit packed",
                integers(i -> random.nextInt(50) == 0 ? random.nextLong() : random.nextInt(1024)));
        assertEquals("ALP", doubles(i -> (float) (random.nextInt(900_000) / 1000.0)));
        assertEquals("ALP", doubles(i -> (1000L * i + random.nextInt(100)) * 0.01));
        assertEquals(
                "patched ALP",
                doubles(i -> i % 3 == 0 ? random.nextGaussian() : (float) (random.nextInt(900_000) / 100.0)));
    }

    @Test
    void pagesAreOnlyForTheAimOfSizeAndCascadesNotForThatOfSpeed() {
        long[] walk = {0};
        IntToLongFunction skewed = i -> walk[0] += 20 + Math.round(random.nextGaussian() * 9);
        assertThat(integers(skewed)).isNotEqualTo("deflated");
        aim = Tradeoff.SIZE;
        assertEquals("deflated", integers(skewed));
        aim = Tradeoff.SPEED;
        assertEquals("LeCo", integers(i -> 1000L * i + random.nextInt(200)));
        assertEquals("BUFF", doubles(i -> (1000L * i + random.nextInt(100)) / 100.0));
    }

    @ParameterizedTest
    @EnumSource(Codec.class)
    void everyCodecHoldsEveryShapeThatItIsPinnedTo(Codec codec) {
        pin = codec;
        aim = codec.number() % 2 == 0 ? Tradeoff.BALANCE : Tradeoff.SIZE;
        if (codec.holdsWords(false)) {
            checkIntegerShapes();
        }
        if (codec.holdsWords(true)) {
            checkDoubleShapes();
        }
    }

    @ParameterizedTest
    @EnumSource(Tradeoff.class)
    void everyAimHoldsEveryShape(Tradeoff tradeoff) {
        aim = tradeoff;
        checkIntegerShapes();
        checkDoubleShapes();
    }

    @Test
    void twoColumnsAreComparedOnTheirBoundsAndCodes() {
        pin = Codec.PLAIN;
        for (int round = 0; round < 300; round++) {
            int size = random.nextBoolean() ? FULL : random.nextInt(50, 500);
            long origin = new long[] {0, -40, Long.MIN_VALUE, Long.MAX_VALUE - (1L << 27)}[round % 4];
            long[][] values = new long[2][];
            Selection[] nulls = new Selection[2];
            WordColumn[] columns = new WordColumn[2];
            for (int side = 0; side < 2; side++) {
                long least = origin + random.nextInt(1 << random.nextInt(12));
                values[side] = random.longs(size, least, least + (2L << random.nextInt(25)))
                        .toArray();
                boolean hasNulls = random.nextInt(4) == 0;
                nulls[side] = Selections.of(size, _ -> hasNulls && random.nextInt(50) == 0);
                columns[side] = read(encode(values[side], nulls[side], false), size);
            }
            int lowSign = random.nextInt(-1, 2);
            int highSign = random.nextInt(lowSign, 2);
            Selection rows = Selections.random(size, random);
            Selection expected = Selections.of(size, i -> {
                int sign = Long.compare(values[0][i], values[1][i]);
                boolean isNull = nulls[0].contains(i) || nulls[1].contains(i);
                return rows.contains(i) && !isNull && sign >= lowSign && sign <= highSign;
            });

            assertThat(columns[0].keepCompared(columns[1], lowSign, highSign, rows))
                    .isTrue();
            assertThat(rows.save()).isEqualTo(expected.save());
        }
    }

    private void checkIntegerShapes() {
        integers(i -> 7);
        integers(i -> random.nextLong());
        integers(i -> i / 7 % 3 == 0 ? Long.MIN_VALUE + i / 7 : Long.MAX_VALUE - i % 50);
        integers(i -> i < FULL / 2 ? i / 9 * 1000L : (long) Math.exp(4 * random.nextGaussian()));
    }

    private void checkDoubleShapes() {
        doubles(i -> ODD[random.nextInt(ODD.length)]);
        doubles(i -> (i / 3 + random.nextInt(9) - 500) / 100.0);
        doubles(i -> (float) (random.nextLong(-1L << 40, 1L << 40) / 1000.0));
        doubles(i ->
                i % 90 == 0 ? ODD[i % ODD.length] : i < FULL / 2 ? random.nextInt(99) * 0.1 : random.nextGaussian());
    }

    @ParameterizedTest
    @EnumSource(Tradeoff.class)
    void noiseIsNoLargerThanPlain(Tradeoff tradeoff) {
        aim = tradeoff;
        for (boolean doubles : new boolean[] {false, true}) {
            ByteSink out = encode(random.longs(FULL).toArray(), Selections.of(FULL, i -> false), doubles);
            assertThat(out.size()).isLessThan(FULL * Long.BYTES + 50);
        }
    }

    @Test
    void manyNullsTakeOnlyTheirMarks() {
        Selection nulls = Selections.of(FULL, i -> random.nextInt(4) > 0);
        assertThat(encode(random.longs(FULL).toArray(), nulls, false).size())
                .isLessThan((FULL - nulls.count()) * Long.BYTES + FULL / Byte.SIZE + 100);
    }

    @Test
    void buffKeepsOutliersExactlyAndStaysSmall() {
        IntToDoubleFunction readings = i -> i % 97 == 0 ? ODD[random.nextInt(ODD.length)] : random.nextInt(4000) / 10.0;

        assertEquals("BUFF", doubles(readings));
        assertThat(encode(words(FULL, readings), Selections.of(FULL, i -> false), true)
                        .size())
                .isLessThan(FULL * 13 / 8 + 100);
    }

    @Test
    void buffOfEveryWidthAndNumberOfDigits() {
        for (int width = 1; width < BuffColumn.MAX_WIDTH; width++) {
            long span = 1L << width;
            double scale = BuffColumn.scaleOf(random.nextInt(8));
            doubles(i -> (random.nextLong(span) - span / 3) / scale);
        }
    }

    @Test
    void everyWidthOfInteger() {
        for (int width = 1; width <= Long.SIZE; width++) {
            long mask = -1L >>> -width;
            long base = List.of(0L, Long.MIN_VALUE, Long.MAX_VALUE - mask, -mask / 2)
                    .get(width % 4);
            long[] walk = {base};
            integers(i -> base + (random.nextLong() & mask));
            integers(i -> walk[0] += (random.nextLong() & mask) >>> 12);
            integers(i -> base + (mask >>> 12) * i - (random.nextLong() & (mask >>> 14)));
            integers(i -> base + (mask >>> 4) * random.nextInt(16));
        }
    }

    @Test
    void zerosKeepTheirSignsAndWordsSortAsSqlDoes() {
        doubles(i -> i % 2 == 0 ? -0.0 : 0.0);
        doubles(i -> ODD[random.nextInt(ODD.length)]);
        for (double value : ODD) {
            long word = Doubles.toWord(value);
            assertEquals(Double.doubleToRawLongBits(value), Double.doubleToRawLongBits(Doubles.fromWord(word)));
            for (double other : ODD) {
                int order = word < Doubles.leastEqual(other) ? -1 : word > Doubles.greatestEqual(other) ? 1 : 0;
                assertEquals(Double.compare(value + 0.0, other + 0.0), order);
            }
        }
    }

    @Test
    void roughReadsStayWithinTheirToleranceAndSkipPlanes() {
        long[] words = words(FULL, i -> random.nextInt(100_000_000) / 1e5);
        WordColumn column = read(encode(words, Selections.of(FULL, i -> false), true), FULL);
        long[] out = new long[FULL];
        for (double tolerance : new double[] {0, 1e-3, 0.1, 10, 1e9}) {
            column.gatherRoughly(Selections.of(FULL, i -> i % 2 == 0), tolerance, out);
            double worst = IntStream.range(0, FULL / 2)
                    .mapToDouble(i -> Math.abs(Doubles.fromWord(out[i]) - Doubles.fromWord(words[2 * i])))
                    .max()
                    .orElseThrow();
            assertThat(worst).isBetween(Math.min(400, tolerance / 1000), tolerance);
        }
    }

    @Test
    void columnThatABatchLacksIsNull() {
        for (boolean ofStrings : new boolean[] {false, true}) {
            TypedColumn column = TypedColumn.allNull(70, ofStrings);
            Selection selection = Selections.of(70, i -> true);
            column.keepNulls(selection);
            assertEquals(70, selection.count());
            column.dropNulls(selection);
            assertEquals(0, selection.count());
        }
    }

    private String integers(IntToLongFunction value) {
        return check(IntStream.range(0, FULL).mapToLong(value).toArray(), false);
    }

    private String doubles(IntToDoubleFunction value) {
        return check(words(FULL, value), true);
    }

    private static long[] words(int size, IntToDoubleFunction value) {
        return IntStream.range(0, size)
                .mapToDouble(value)
                .mapToLong(Doubles::toWord)
                .toArray();
    }

    /** Checks the values as they are, cut short, sorted and with nulls; returns the encoding of the first. */
    private String check(long[] values, boolean doubles) {
        int size = random.nextInt(1, FULL);
        check(Arrays.copyOf(values, size), Selections.random(size, random), doubles);
        check(Arrays.stream(values, 0, size).sorted().toArray(), Selections.of(size, i -> false), doubles);
        return check(values, Selections.of(FULL, i -> false), doubles);
    }

    private String check(long[] values, Selection nulls, boolean doubles) {
        WordColumn column = read(encode(values, nulls, doubles), values.length);
        IntReader reader = new IntReader();
        column.bind(reader);
        for (int row = 0; row < values.length; row++) {
            assertEquals(nulls.contains(row), column.isNull(row));
            assertEquals(nulls.contains(row) ? column.get(row) : values[row], reader.get(row), column::encoding);
        }
        for (int round = 0; round < 12; round++) {
            checkFilters(column, values, nulls);
            Selection selection = Selections.random(values.length, random);
            boolean[] flags = new boolean[FULL];
            column.gatherNulls(selection, flags);
            IntStream.range(0, selection.count())
                    .forEach(i -> assertEquals(nulls.contains(selection.rows()[i]), flags[i]));
            column.dropNulls(selection);
            checkAggregates(column, values, selection, doubles);
        }
        return column.encoding();
    }

    private void checkFilters(WordColumn column, long[] values, Selection nulls) {
        long a = random.nextInt(6) == 0 ? Long.MIN_VALUE : near(values);
        long b = random.nextInt(6) == 0 ? Long.MAX_VALUE : random.nextInt(5) == 0 ? a : near(values);
        long low = Math.min(a, b);
        long high = Math.max(a, b);
        Selection selection = Selections.random(values.length, random);
        int[] expected = rowsOf(selection, i -> !nulls.contains(i) && values[i] >= low && values[i] <= high);
        column.keepBetween(low, high, selection);
        assertArrayEquals(expected, rowsOf(selection), column::encoding);

        long[] wanted = IntStream.range(0, random.nextInt(5))
                .mapToLong(i -> near(values))
                .sorted()
                .distinct()
                .toArray();
        selection = Selections.random(values.length, random);
        expected = rowsOf(selection, i -> !nulls.contains(i) && Arrays.binarySearch(wanted, values[i]) >= 0);
        column.keepAnyOf(wanted, selection);
        assertArrayEquals(expected, rowsOf(selection), column::encoding);
    }

    private static void checkAggregates(WordColumn column, long[] values, Selection selection, boolean doubles) {
        long[] expected =
                Arrays.stream(rowsOf(selection)).mapToLong(i -> values[i]).toArray();
        long[] out = new long[FULL];
        column.gather(selection, out);
        assertArrayEquals(expected, Arrays.copyOf(out, expected.length), column::encoding);
        if (expected.length == 0) {
            return;
        }
        assertEquals(expected[0], column.get(selection.rows()[0]));
        assertEquals(Arrays.stream(expected).min().orElseThrow(), column.least(selection));
        assertEquals(Arrays.stream(expected).max().orElseThrow(), column.greatest(selection));
        assertEquals(Arrays.stream(expected).sum(), column.sum(selection), column::encoding);
        if (doubles) {
            double sum = Arrays.stream(expected).mapToDouble(Doubles::fromWord).sum();
            double magnitude = Arrays.stream(expected)
                    .mapToDouble(word -> Math.abs(Doubles.fromWord(word)))
                    .sum();
            assertEquals(sum, column.sumOfDoubles(selection), Double.isFinite(sum) ? magnitude * 1e-12 : 0);
            double scale = column.gatherUnits(selection, out);
            for (int i = 0; scale > 0 && i < expected.length; i++) {
                assertEquals(expected[i], Doubles.toWord((double) out[i] / scale));
            }
        }
    }

    private long near(long[] values) {
        return values[random.nextInt(values.length)] + random.nextInt(-1, 2);
    }

    private ByteSink encode(long[] values, Selection nulls, boolean doubles) {
        ByteSink out = new ByteSink();
        ColumnWriter writer = new ColumnWriter(
                ColumnWriter.Effort.COMPRESS, CodecSearch.learned(aim, CodecModel::builtIn, () -> 0, 0));
        if (pin != null) {
            writer.pin(0, pin);
        }
        writer.writeWords(0, values.clone(), nulls, doubles, out);
        return out;
    }

    private WordColumn read(ByteSink bytes, int size) {
        ByteScanner in = Placements.of(bytes).get(random.nextInt(2));
        WordColumn column = new WordColumn(in, size);
        assertEquals(0, in.remaining());
        return column;
    }
}
