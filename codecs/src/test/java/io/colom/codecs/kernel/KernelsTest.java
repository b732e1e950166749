package io.colom.codecs.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KernelsTest {
    private final List<Kernels> twins = List.of(new PortableKernels(), new VectorKernels());

    @Test
    void vectorKernelsAreChosenWhereTheModuleIsPresentAndTheHardwareIsWide() {
        assertEquals(VectorKernels.hardwareIsWideEnough(), Kernels.ACTIVE instanceof VectorKernels);
    }

    @Test
    void bothFormsCountAsAPlainLoopDoes() {
        Random random = new Random(5);
        for (int round = 0; round < 2000; round++) {
            int shift = random.nextInt(Long.SIZE);
            long[] lanes = random.longs(Kernels.NODE_LANES)
                    .map(lane -> (lane >> shift) ^ Long.MIN_VALUE)
                    .sorted()
                    .map(lane -> lane ^ Long.MIN_VALUE)
                    .toArray();
            ByteSink longs = new ByteSink();
            ByteSink ints = new ByteSink();
            for (long lane : lanes) {
                longs.putLong(lane);
                ints.putInt((int) (lane >>> 32));
            }
            long near = lanes[random.nextInt(lanes.length)];
            for (long bound : new long[] {0, -1, Long.MIN_VALUE, near, near + 1, near + (1L << 32)}) {
                long longsBelow = Arrays.stream(lanes)
                        .filter(lane -> Long.compareUnsigned(lane, bound) < 0)
                        .count();
                long intsBelow = Arrays.stream(lanes)
                        .filter(lane -> lane >>> 32 < bound >>> 32)
                        .count();
                for (Kernels kernels : twins) {
                    assertEquals(longsBelow, kernels.countLongsBelow(longs.array(), bound));
                    assertEquals(intsBelow, kernels.countIntsBelow(ints.array(), (int) (bound >>> 32)));
                }
            }
        }
    }

    @Test
    void bothFormsFilterAndUnpackEveryWidthAsAPlainLoopDoes() {
        Random random = new Random(6);
        for (int round = 0; round < 10 * Kernels.MAX_UNPACKED_WIDTH; round++) {
            int width = 1 + round % Kernels.MAX_UNPACKED_WIDTH;
            int size = random.nextBoolean() ? Selection.MAX_ROWS : random.nextInt(1, 500);
            long[] codes = random.longs(Selection.MAX_ROWS, 0, 1L << width).toArray();
            ByteSink packed = new ByteSink();
            BitPacking.pack(codes, 0, Selection.MAX_ROWS, 0, width, packed);
            packed.skip(Kernels.SLACK_BYTES);
            long low = Math.min(codes[0], codes[round % 2]);
            long span = Math.max(codes[0], codes[round % 3]) - low;
            Selection selection = Selections.random(size, random);
            int[] rows = Selections.rowsOf(selection);
            long[] kept = Selections.of(size, i -> selection.contains(i) && codes[i] >= low && codes[i] <= low + span)
                    .save();
            for (Kernels kernels : twins) {
                long[] bits = selection.save();
                kernels.keepWords(codes, size, low, span, bits);
                assertArrayEquals(kept, bits);
                if (width <= Kernels.MAX_FILTERED_WIDTH) {
                    bits = selection.save();
                    kernels.keepInts(
                            Arrays.stream(codes).mapToInt(code -> (int) code).toArray(),
                            size,
                            (int) low,
                            (int) span,
                            bits);
                    assertArrayEquals(kept, bits);
                    bits = selection.save();
                    kernels.keepPacked(packed.toArray(), width, size, (int) low, (int) span, bits);
                    assertArrayEquals(kept, bits, "width " + width);
                }
                long[] expected =
                        Arrays.stream(rows).mapToLong(i -> codes[i] - 3).toArray();
                long[] out = new long[Selection.MAX_ROWS];
                kernels.unpackSelected(packed.toArray(), width, size, -3, selection.bits(), out);
                assertArrayEquals(expected, Arrays.copyOf(out, rows.length));
                kernels.unpack(packed.toArray(), width, size, -3, out);
                assertEquals(Arrays.stream(expected).sum(), kernels.sumWords(out, size, selection.bits()));
                kernels.compact(out, size, selection.bits());
                assertArrayEquals(expected, Arrays.copyOf(out, rows.length));
            }
        }
    }

    @Test
    void bothFormsCompareCodesOfAnyTwoWidthsAsAPlainLoopDoes() {
        Random random = new Random(8);
        for (int round = 0; round < Kernels.MAX_FILTERED_WIDTH * Kernels.MAX_FILTERED_WIDTH; round++) {
            int[] widths = {1 + round % Kernels.MAX_FILTERED_WIDTH, 1 + round / Kernels.MAX_FILTERED_WIDTH};
            long[][] codes = new long[2][];
            byte[][] packed = new byte[2][];
            for (int side = 0; side < 2; side++) {
                codes[side] =
                        random.longs(Selection.MAX_ROWS, 0, 1L << widths[side]).toArray();
                ByteSink out = new ByteSink();
                BitPacking.pack(codes[side], 0, Selection.MAX_ROWS, 0, widths[side], out);
                out.skip(Kernels.SLACK_BYTES);
                packed[side] = out.toArray();
            }
            int size = random.nextBoolean() ? Selection.MAX_ROWS : random.nextInt(1, 500);
            int low = (int) (codes[0][0] - codes[1][0]);
            int span = random.nextInt(1 << random.nextInt(27));
            Selection selection = Selections.random(size, random);
            Selection kept = Selections.of(size, i -> {
                long difference = codes[0][i] - codes[1][i];
                return selection.contains(i) && difference >= low && difference <= low + span;
            });
            for (Kernels kernels : twins) {
                long[] bits = selection.save();
                kernels.keepDifferences(packed[0], widths[0], packed[1], widths[1], size, low, span, bits);
                assertArrayEquals(kept.save(), bits);
            }
        }
    }

    @Test
    void bothFormsAddUpDeltasAsAPlainLoopDoes() {
        Random random = new Random(9);
        for (int round = 0; round < 4 * Kernels.MAX_FILTERED_WIDTH; round++) {
            int width = 1 + round % Kernels.MAX_FILTERED_WIDTH;
            int size = random.nextBoolean() ? Selection.MAX_ROWS : random.nextInt(1, 500);
            long least = round % 2 * ((1L << width) - 1);
            long[] codes = random.longs(Selection.MAX_ROWS, least, 1L << width).toArray();
            ByteSink packed = new ByteSink();
            BitPacking.pack(codes, 0, Selection.MAX_ROWS, 0, width, packed);
            packed.skip(Kernels.SLACK_BYTES);
            long base = random.nextLong() >> random.nextInt(Long.SIZE);
            long[] sums = new long[size];
            Arrays.setAll(sums, i -> i == 0 ? random.nextLong() : sums[i - 1] + base + codes[i - 1]);
            for (Kernels kernels : twins) {
                long[] out = new long[Selection.MAX_ROWS];
                kernels.unpackSums(packed.toArray(), width, size, base, sums[0], out);
                assertArrayEquals(sums, Arrays.copyOf(out, size), "width " + width);
            }
        }
    }

    @Test
    void bothFormsMakeTheDoublesThatACastAndADivisionMake() {
        Random random = new Random(10);
        long[] numbers = new long[Selection.MAX_ROWS];
        for (int digits = 0; digits <= 18; digits++) {
            double divisor = Math.pow(10, digits);
            Arrays.setAll(numbers, i -> random.nextLong() >> (i % Long.SIZE));
            numbers[0] = Long.MIN_VALUE;
            numbers[1] = Long.MAX_VALUE;
            long[] words = Arrays.stream(numbers, 0, numbers.length - digits)
                    .map(number -> Doubles.toWord((double) number / divisor))
                    .toArray();
            for (Kernels kernels : twins) {
                long[] out = numbers.clone();
                kernels.toDoubles(out, words.length, divisor);
                assertArrayEquals(words, Arrays.copyOf(out, words.length));
            }
        }
    }

    @Test
    void bothFormsSetTiedBytesAsideAsAPlainLoopDoes() {
        Random random = new Random(11);
        byte[] bytes = new byte[Selection.MAX_ROWS + Kernels.SLACK_BYTES];
        for (int round = 0; round < 100; round++) {
            random.nextBytes(bytes);
            int size = random.nextInt(1, Selection.MAX_ROWS + 1);
            int low = round % 5 == 0 ? 0 : random.nextInt(256);
            int high = round % 7 == 0 ? 255 : random.nextInt(low, 256);
            int tie = round % 2 == 0 ? low : high;
            Selection selection = Selections.random(size, random);
            Selection tied = Selections.of(
                    size, i -> selection.contains(i) && (bytes[i] == (byte) tie || bytes[i] == (byte) high));
            Selection kept = Selections.of(
                    size,
                    i -> selection.contains(i)
                            && !tied.contains(i)
                            && (bytes[i] & 0xFF) >= low
                            && (bytes[i] & 0xFF) <= high);
            for (Kernels kernels : twins) {
                long[] bits = selection.save();
                long[] ties = new long[bits.length];
                kernels.splitBytes(bytes, size, low, high, tie, high, bits, ties);
                assertArrayEquals(kept.save(), bits);
                assertArrayEquals(tied.save(), ties);
            }
        }
    }

    @Test
    void bothFormsSumBytesWithoutOverflow() {
        Random random = new Random(7);
        byte[] bytes = new byte[Selection.MAX_ROWS];
        Arrays.fill(bytes, (byte) 0xFF);
        for (int round = 0; round < 50; round++, random.nextBytes(bytes)) {
            Selection selection = round == 0
                    ? Selections.of(bytes.length, i -> true)
                    : Selections.random(random.nextInt(1, bytes.length), random);
            long sum = Arrays.stream(Selections.rowsOf(selection))
                    .map(i -> bytes[i] & 0xFF)
                    .sum();
            twins.forEach(kernels -> assertEquals(sum, kernels.sumBytes(bytes, selection.size(), selection.bits())));
        }
    }
}
