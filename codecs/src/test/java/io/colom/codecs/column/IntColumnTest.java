package io.colom.codecs.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Placements;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The suite that every integer encoding must pass: it behaves as a plain array does. */
class IntColumnTest {
    private static final long MIN = Long.MIN_VALUE;
    private static final long MAX = Long.MAX_VALUE;

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "LINEAR")
    void everyBitWidthAndSize(IntEncoding encoding) {
        Random random = new Random(1);
        for (int width = 0; width <= Long.SIZE; width++) {
            long mask = width == 0 ? 0 : -1L >>> -width;
            for (int size : new int[] {0, 1, 2, 31, 32, 33, 64, 65, 1024, 1025}) {
                long base = List.of(0L, MIN, MAX - mask, random.nextLong()).get(random.nextInt(4));
                check(encoding, random.longs(size).map(v -> base + (v & mask)).toArray());
            }
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "LINEAR")
    void integerExtremes(IntEncoding encoding) {
        check(encoding, MIN, MAX);
        check(encoding, MIN, -1);
        check(encoding, MAX, MIN, MAX, MIN, 0, -1, 1);
        check(encoding, MIN, MIN, MIN + 1, MAX - 1, MAX, MAX);
        check(encoding, 2_000_000_000, -2_000_000_000, 2_100_000_000, -2_147_483_648);
        check(encoding, 0, 0xFFFF_FFFFL, 0xFFFF_FFFFL);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "LINEAR")
    void trendsRunsAndJumps(IntEncoding encoding) {
        Random random = new Random(2);
        long[] values = new long[40_000];
        long step = 0;
        for (int i = 1; i < values.length; i++) {
            step = random.nextInt(300) == 0 ? random.nextInt(3) * (long) random.nextInt(1 << 20) : step;
            values[i] = values[i - 1] + step + (random.nextInt(500) == 0 ? 1L << 40 : 0);
        }
        check(encoding, values);
    }

    @Property(seed = "3", tries = 300)
    void anyValues(@ForAll @Size(max = 200) long[] values) {
        for (IntEncoding encoding : IntEncoding.values()) {
            if (encoding != IntEncoding.LINEAR || LinearColumn.fits(values, values.length)) {
                check(encoding, values);
            }
        }
    }

    @Test
    void linearHoldsOnlyProgressions() {
        check(IntEncoding.LINEAR, 5, 5, 5);
        check(IntEncoding.LINEAR, 9, 2, -5);
        check(IntEncoding.LINEAR, MIN, MAX);
        check(IntEncoding.LINEAR, MIN, -1, MAX - 1);
        assertThatThrownBy(() -> IntEncoding.LINEAR.plan(new long[] {1, 2, 4}, 3))
                .isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void variablePartitionsFollowAChangeOfTrendThatFixedOnesStraddle() {
        long[] values = LongStream.range(0, 3000)
                .map(i -> i / 700 * 1_000_000_000 + i % 700 * (1 + i / 700))
                .toArray();
        long fixed = IntEncoding.LECO_FIXED.plan(values, values.length).sizeBytes();
        long variable = IntEncoding.LECO_VARIABLE.plan(values, values.length).sizeBytes();

        assertThat(variable).isLessThan(200).isLessThan(fixed / 5);
    }

    @ParameterizedTest
    @CsvSource({
        "BIT_PACKED,         01 07 e47319 0000000000000000",
        "FRAME_OF_REFERENCE, 02 c801 02 1c 0000000000000000",
        "DELTA,              03 02c80100 0000000000000000 02030305 0000000000000000",
        "RUN_LENGTH,         04 03 000202 02c801021c 0000000000000000",
        "RAMPS,              0b 06 02 000400 00c80102",
        "POLYNOMIAL,         0c 04 00 000004 00c80100 01 1c 0000000000000000",
        "PATCHED,            0d 00 02c801021c 0000000000000000 000000",
        "DEFLATED,           10 08 00 c801 01 03 000301",
        "DICTIONARY,         08 03 02c8010234 0000000000000000 010218 0000000000000000",
        "SCALED,             0a c801 01 0200021c 0000000000000000",
        "LECO_FIXED,         05 06 6400000000000000 000000000000e03f 00000000 03 02 1800 0000000000000000",
        "LECO_VARIABLE,      06 01 00000000 6400000000000000 000000000000e03f 00000000 03 02 1800 0000000000000000",
    })
    void bytesOnDiskStayAsDocumented(IntEncoding encoding, String hex) {
        ByteSink out = new ByteSink();
        encoding.plan(new long[] {100, 103, 101}, 3).writeTo(out);

        assertEquals(hex.replace(" ", ""), HexFormat.of().formatHex(out.toArray()));
    }

    @ParameterizedTest
    @CsvSource({
        "ALP,       20.5, 0.30000000000000004, 0e 01 00 009a039303 000002",
        "BIT_SPLIT, 1.0,  1.5,                 0f 22 008080c0ff01808010 020200 0000000000000000",
    })
    void bytesOfDoublesStayAsDocumented(IntEncoding encoding, double first, double second, String hex) {
        ByteSink out = new ByteSink();
        encoding.plan(new long[] {Doubles.toWord(first), Doubles.toWord(second)}, 2)
                .writeTo(out);
        assertEquals(hex.replace(" ", ""), HexFormat.of().formatHex(out.toArray()));
    }

    @Test
    void columnsThatNestWithoutEndAreRefused() {
        ByteSink out = new ByteSink();
        for (int depth = 0; depth < 100_000; depth++) {
            out.putByte(IntEncoding.SCALED.number()).putSignedVarint(0).putVarint(2);
        }
        assertThrows(
                MalformedDataException.class,
                () -> IntColumn.read(Placements.of(out).getFirst(), 1));
    }

    private static void check(IntEncoding encoding, long... values) {
        for (ByteScanner in : encode(encoding, values)) {
            IntColumn column = IntColumn.read(in, values.length);
            assertEquals(0, in.remaining());
            assertEquals(encoding, column.encoding());
            checkReads(column, values);
        }
        long[] sorted = Arrays.stream(values).sorted().toArray();
        if (encoding != IntEncoding.LINEAR || LinearColumn.fits(sorted, sorted.length)) {
            encode(encoding, sorted).forEach(in -> checkSearches(IntColumn.read(in, sorted.length), sorted));
        }
    }

    private static List<ByteScanner> encode(IntEncoding encoding, long[] values) {
        ByteSink out = new ByteSink();
        IntPlan plan = encoding.plan(values, values.length);
        plan.writeTo(out);
        if (encoding != IntEncoding.BUFF) { // Its price assumes the widest outliers.
            assertThat(plan.sizeBytes() - out.size()).isBetween(0L, 9L);
        }
        return Placements.of(out);
    }

    private static void checkReads(IntColumn column, long[] values) {
        IntReader reader = new IntReader();
        reader.bind(column);
        for (int i = 0; i < values.length; i++) {
            assertEquals(values[i], column.get(i));
            assertEquals(values[i], reader.get(i));
        }
        for (int i = values.length - 1; i >= 0; i--) {
            assertEquals(values[i], reader.get(i));
        }
        int from = values.length / 3;
        long[] decoded = new long[values.length - from];
        column.decode(from, decoded.length, decoded);
        assertArrayEquals(Arrays.copyOfRange(values, from, values.length), decoded);
    }

    private static void checkSearches(IntColumn column, long[] sorted) {
        byte[] scratch = new byte[IntColumn.SCRATCH_BYTES];
        long[] probes = LongStream.concat(
                        LongStream.of(MIN, 0, MAX), Arrays.stream(sorted).flatMap(v -> LongStream.of(v - 1, v, v + 1)))
                .sorted()
                .toArray();
        int expected = 0;
        for (long probe : probes) {
            while (expected < sorted.length && sorted[expected] < probe) {
                expected++;
            }
            assertEquals(expected, column.lowerBound(probe, scratch));
        }
    }
}
