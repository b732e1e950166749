package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.kernel.BitPacking;
import java.util.Arrays;

/** Chooses the digits and the range of a {@link BuffColumn}, and writes it. */
public final class BuffPlanner {
    private static final int SAMPLES = 64;

    /** About what an outlier costs: 64 bits for its word and 12 for its row. */
    private static final int OUTLIER_BITS = 76;

    /** The bound on scaled numbers, such that the sum of a batch of them fits a long. */
    private static final long MAX_SCALED = 1L << (BuffColumn.MAX_WIDTH - 1);

    private static final long INEXACT = Long.MIN_VALUE;

    private BuffPlanner() {}

    /** The scaled numbers between two bounds, which get codes; all else are outliers. */
    private record Coded(long least, long greatest, int members) {
        static Coded within(long low, long high, long[] scaled) {
            long least = Long.MAX_VALUE;
            long greatest = Long.MIN_VALUE;
            int members = 0;
            for (long number : scaled) {
                if (number >= low && number <= high) {
                    least = Math.min(least, number);
                    greatest = Math.max(greatest, number);
                    members++;
                }
            }
            return members == 0 ? new Coded(0, 0, 0) : new Coded(least, greatest, members);
        }

        /** Picks the range to code: all exact numbers, or those near the middle of a sample, whichever is smaller. */
        static Coded cheapest(long[] scaled) {
            Coded all = within(-MAX_SCALED, MAX_SCALED, scaled);
            long[] sample = Arrays.stream(sample(scaled, scaled.length))
                    .filter(number -> number != INEXACT)
                    .sorted()
                    .toArray();
            if (sample.length == 0) {
                return all;
            }
            long low = sample[sample.length / 16];
            long high = sample[sample.length - 1 - sample.length / 16];
            Coded middle = within(low - (high - low), high + (high - low), scaled);
            return middle.bits(scaled.length) < all.bits(scaled.length) ? middle : all;
        }

        int width() {
            return BitPacking.width(greatest - least);
        }

        long bits(int size) {
            return (long) size * width() + (long) (size - members) * OUTLIER_BITS;
        }
    }

    public static IntPlan plan(long[] words, int size) {
        int digits = chooseDigits(sample(words, size));
        long[] scaled = scale(words, size, digits);
        Coded coded = Coded.cheapest(scaled);
        int parts = Math.ceilDiv(coded.width(), Byte.SIZE) + 2;
        long payloadBytes = 17 + parts * PackedColumn.sizeBytes(1, Byte.SIZE) + coded.bits(size) / Byte.SIZE;
        return new IntPlan(IntEncoding.BUFF, payloadBytes, out -> write(words, scaled, coded, out.putByte(digits)));
    }

    private static int chooseDigits(long[] sample) {
        int best = 0;
        long bestBits = Long.MAX_VALUE;
        for (int digits = 0; digits <= BuffColumn.MAX_DIGITS; digits++) {
            Coded coded = Coded.within(-MAX_SCALED, MAX_SCALED, scale(sample, sample.length, digits));
            if (coded.bits(sample.length) < bestBits) {
                best = digits;
                bestBits = coded.bits(sample.length);
            }
            if (coded.members == sample.length) {
                break;
            }
        }
        return best;
    }

    private static long[] sample(long[] values, int size) {
        long[] sample = new long[Math.min(size, SAMPLES)];
        Arrays.setAll(sample, i -> values[(int) ((long) i * size / sample.length)]);
        return sample;
    }

    private static long[] scale(long[] words, int size, int digits) {
        double scale = BuffColumn.scaleOf(digits);
        long[] scaled = new long[size];
        for (int i = 0; i < size; i++) {
            long number = (long) Math.rint(Doubles.fromWord(words[i]) * scale);
            boolean exact =
                    number > -MAX_SCALED && number < MAX_SCALED && Doubles.toWord((double) number / scale) == words[i];
            scaled[i] = exact ? number : INEXACT;
        }
        return scaled;
    }

    private static void write(long[] words, long[] scaled, Coded coded, ByteSink out) {
        int size = scaled.length;
        int width = coded.width();
        long[] codes = new long[size];
        long[] outlierRows = new long[size];
        long[] outliers = new long[size];
        int count = 0;
        for (int i = 0; i < size; i++) {
            if (scaled[i] >= coded.least && scaled[i] <= coded.greatest) {
                codes[i] = scaled[i] - coded.least;
            } else {
                outlierRows[count] = i;
                outliers[count++] = words[i];
            }
        }
        out.putSignedVarint(coded.least).putByte(width);
        long[] digits = new long[size];
        for (int plane = 0; plane * Byte.SIZE < width; plane++) {
            for (int i = 0; i < size; i++) {
                digits[i] = BuffColumn.digitOf(codes[i], plane, width);
            }
            PackedColumn.planPart(digits, size).writeTo(out);
        }
        PackedColumn.planPart(outlierRows, count).writeTo(out.putVarint(count));
        PackedColumn.planPart(outliers, count).writeTo(out);
    }
}
