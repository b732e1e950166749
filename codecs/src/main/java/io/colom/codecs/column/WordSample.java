package io.colom.codecs.column;

import io.colom.codecs.bytes.Words;
import io.colom.codecs.kernel.BitPacking;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sample of a few hundred of a column's words. It gives the parameters that each codec would take, and the features
 * by which a {@code CodecModel} ranks the codecs.
 */
public final class WordSample {
    private static final int SPREAD = 128;
    private static final int WINDOWS = 8;
    private static final int WINDOW = 16;
    private static final int MAX_FREQUENT_BITS = 5;
    private static final int MAX_HIGH_BITS = 18;

    /** Values from all over the column, ascending. */
    private final long[] spread;

    /** The distinct values of {@link #spread}, and how often each occurs there. */
    private final long[] distinct;

    private final int[] counts;
    private final int kinds;
    private final long[] values;
    private final int size;
    private final int width;
    private DecimalScale.@Nullable Fit decimals;

    /** A parameter of a codec, and about how many bits a value takes under it. */
    public record Guess(long origin, int parameter, double bitsPerValue) {}

    /** Samples the first {@code size} values. {@code width} is the bits of their span, from least to greatest. */
    public WordSample(long[] values, int size, int width) {
        this.values = values;
        this.size = size;
        this.width = width;
        spread = new long[Math.min(size, SPREAD)];
        for (int i = 0; i < spread.length; i++) {
            // The jitter keeps a period in the data from hiding most of it.
            int jitter = ((i * 0x9E3779B1) >>> 16) % (size / spread.length);
            spread[i] = values[(int) ((long) i * size / spread.length) + jitter];
        }
        Arrays.sort(spread);
        distinct = new long[spread.length];
        counts = new int[spread.length];
        int found = 0;
        for (int i = 0; i < spread.length; i++) {
            found += i == 0 || spread[i] != spread[i - 1] ? 1 : 0;
            distinct[found - 1] = spread[i];
            counts[found - 1]++;
        }
        kinds = found;
    }

    public static WordSample of(long[] values, int size) {
        return new WordSample(values, size, MinMax.of(values, size).width());
    }

    public DecimalScale.Fit decimals() {
        if (decimals == null) {
            decimals = DecimalScale.fit(spread);
        }
        return decimals;
    }

    /** Gives the step between neighbours that is in the majority of a sample, or an arbitrary one if none is. */
    public long commonStep() {
        long step = 0;
        int lead = 0;
        for (int i = 1; i < size; i += 1 + size / SPREAD + i % 2) {
            long delta = values[i] - values[i - 1];
            step = lead == 0 ? delta : step;
            lead += delta == step ? 1 : -1;
        }
        return step;
    }

    /** Guesses the span, of {@code parameter} bits from {@code origin} on, outside which values are best patched. */
    public Guess narrowSpan() {
        if (spread.length == 0) {
            return new Guess(0, 0, 0);
        }
        Guess best = new Guess(0, 0, Double.MAX_VALUE);
        for (int left = 0; left <= spread.length / 2; left = Math.max(1, 2 * left)) {
            int inside = spread.length - left;
            int first = 0;
            for (int i = 1; i <= left; i++) {
                long span = spread[i + inside - 1] - spread[i];
                first = Long.compareUnsigned(span, spread[first + inside - 1] - spread[first]) < 0 ? i : first;
            }
            long span = spread[first + inside - 1] - spread[first];
            int bits = BitPacking.width(span);
            double cost = patchedBits(bits, (double) left / spread.length, width);
            if (cost < best.bitsPerValue) {
                // The column reaches a little further than its sample, so the room to spare is shared out.
                long spare = bits == 0 ? 0 : (-1L >>> -bits) - span;
                best = new Guess(spread[first] - (spare >>> 1), bits, cost);
            }
        }
        return best;
    }

    /** Guesses how many bits, as {@code parameter}, the commonest values' codes should have, the rest being patches. */
    public Guess frequent() {
        int[] ascending = Arrays.copyOf(counts, kinds);
        Arrays.sort(ascending);
        double otherBits =
                Math.min(width, Math.ceil(Logarithms.log2(estimateDistinct())) + width * estimateDistinct() / size);
        Guess best = new Guess(0, 0, Double.MAX_VALUE);
        int covered = 0;
        for (int bits = 0, taken = 0; bits <= MAX_FREQUENT_BITS && taken < kinds; bits++) {
            for (; taken < Math.min(kinds, 1 << bits); taken++) {
                covered += ascending[kinds - 1 - taken];
            }
            double cost = patchedBits(bits, 1 - (double) covered / spread.length, otherBits);
            best = cost < best.bitsPerValue ? new Guess(0, bits, cost) : best;
        }
        return best;
    }

    /** Lists up to {@code limit} of the sample's commonest values, ascending. */
    public long[] commonest(int limit) {
        return IntStream.range(0, kinds)
                .boxed()
                .sorted(Comparator.comparingInt(kind -> -counts[kind]))
                .limit(limit)
                .mapToLong(kind -> distinct[kind])
                .sorted()
                .toArray();
    }

    private static double patchedBits(int mainBits, double patchShare, double patchBits) {
        return (1 - patchShare) * mainBits + patchShare * patchBits + Math.min(1, patchShare * 12);
    }

    /** Guesses the shift for bit-splitting, as {@code parameter}: above it, the words take few values. */
    public Guess split() {
        int[] firstDifferences = new int[Long.SIZE + 1];
        for (int i = 1; i < kinds; i++) {
            firstDifferences[BitPacking.width(distinct[i] ^ distinct[i - 1])]++;
        }
        Guess best = new Guess(0, 0, Double.MAX_VALUE);
        int highs = 1;
        for (int shift = Long.SIZE - 1; shift >= Math.max(0, width - MAX_HIGH_BITS) && highs < SPREAD / 8; shift--) {
            highs += firstDifferences[shift + 1];
            // The rare high parts that the sample lacks need codes too.
            double cost = shift + Logarithms.log2(highs + 3.0) + highs / 64.0;
            best = cost < best.bitsPerValue ? new Guess(0, shift, cost) : best;
        }
        return best;
    }

    /** Estimates the column's distinct values by Chao's formula, from those sampled once and those sampled twice. */
    private double estimateDistinct() {
        double once = 0;
        double twice = 0;
        for (int kind = 0; kind < kinds; kind++) {
            once += counts[kind] == 1 ? 1 : 0;
            twice += counts[kind] == 2 ? 1 : 0;
        }
        double unseen = once * (once - 1) / (2 * (twice + 1)) * (1 - (double) spread.length / Math.max(1, size));
        return Math.clamp(kinds + unseen, 1, Math.max(1, size));
    }

    /**
     * Computes the model's features. Most are a value's bits under some codec, over the plain width, on a log scale.
     */
    public double[] features(boolean doubles) {
        Neighbours near = new Neighbours(commonStep());
        double distinctValues = estimateDistinct();
        DecimalScale.Fit fit = doubles ? decimals() : null;
        double distanceBits = 0;
        for (long value : spread) {
            distanceBits += BitPacking.width(value - spread[0]);
        }
        double runShare = (double) RunLengthColumn.countRuns(values, size, 0) / size;
        return new double[] {
            Logarithms.log2(size) / 4 - 2,
            Logarithms.log2(width + 1.0) / 2 - 2,
            Logarithms.log2((double) size * (width + 1)) / 4 - 3,
            doubles ? 1 : 0,
            share(runShare),
            beside(runShare * (width + 6)),
            share(1 - near.ramps / near.pairs),
            beside(BitPacking.width(near.greatestStep - near.leastStep)),
            beside(near.stepBits / near.pairs),
            beside(near.bendBits / near.pairs),
            beside(near.windowBits / WINDOWS),
            near.rises / near.pairs,
            (double) kinds / spread.length,
            share(distinctValues / size),
            beside(Math.ceil(Logarithms.log2(distinctValues))),
            beside(Logarithms.log2(distinctValues) + width * distinctValues / size),
            beside(Logarithms.entropy(counts, kinds, spread.length)),
            share(1 - (double) Arrays.stream(counts).max().orElse(0) / spread.length),
            beside(frequent().bitsPerValue),
            beside(narrowSpan().bitsPerValue),
            beside(distanceBits / spread.length),
            fit == null ? 0 : beside(fit.bitsPerValue()),
            fit == null || fit.scale().single()
                    ? 0
                    : beside(Math.min(width, fit.bitsPerValue() + (1 - fit.exactShare()) * Long.SIZE)),
            fit == null ? 0 : fit.exactShare(),
            fit == null ? 0 : fit.nearShare(),
            fit == null ? 0 : beside(split().bitsPerValue)
        };
    }

    private double beside(double bits) {
        return Logarithms.log2((bits + 0.1) / (width + 0.1));
    }

    private static double share(double share) {
        return Logarithms.log2(share + 0.004) / 2;
    }

    /** Sums over a few windows of neighbouring values. */
    private final class Neighbours {
        double pairs;
        double ramps;
        double rises;
        double stepBits;
        double bendBits;
        double windowBits;
        long leastStep = Long.MAX_VALUE;
        long greatestStep = Long.MIN_VALUE;

        Neighbours(long commonStep) {
            int length = Math.min(size, WINDOW);
            for (int window = 0; window < WINDOWS; window++) {
                int from = (int) ((long) (size - length) * window / (WINDOWS - 1));
                long least = values[from];
                long greatest = least;
                long before = values[from + 1] - least;
                for (int i = from + 1; i < from + length; i++) {
                    long step = values[i] - values[i - 1];
                    least = Math.min(least, values[i]);
                    greatest = Math.max(greatest, values[i]);
                    leastStep = Math.min(leastStep, step);
                    greatestStep = Math.max(greatestStep, step);
                    ramps += step == commonStep && step != 0 ? 1 : 0;
                    rises += step >= 0 ? 1 : 0;
                    stepBits += BitPacking.width(Words.zigzag(step));
                    bendBits += BitPacking.width(Math.abs(step - before));
                    before = step;
                }
                pairs += length - 1;
                windowBits += BitPacking.width(greatest - least);
            }
        }
    }
}
