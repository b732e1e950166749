package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.kernel.BitPacking;
import java.util.ArrayList;
import java.util.List;

/** Chooses the degree and the partitions of a {@link PolynomialColumn}, fits its models, and writes it. */
public final class PolynomialPlanner {
    /** The models are chosen on a few windows of this many values, which is also the longest partition tried. */
    private static final int WINDOW_SHIFT = 8;

    private static final int WINDOWS = 3;
    private static final int[] SHIFTS = {4, 6, WINDOW_SHIFT};

    /** About what a partition's width takes to store. */
    private static final int WIDTH_BITS = 7;

    private final long[] values;
    private final int size;

    // The model that was last fitted.
    private long base;
    private long rise;
    private long bulge;
    private int width;

    private PolynomialPlanner(long[] values, int size) {
        this.values = values;
        this.size = size;
    }

    public static IntPlan plan(long[] values, int size) {
        PolynomialPlanner planner = new PolynomialPlanner(values, size);
        int baseBits = MinMax.of(values, size).width();
        int bestShift = WINDOW_SHIFT;
        int bestDegree = 0;
        long bestBits = Long.MAX_VALUE;
        for (int degree = 0; degree <= PolynomialColumn.GREATEST_DEGREE; degree++) {
            for (int shift : SHIFTS) {
                // A higher degree is slower to read, and must save a little.
                long bits = planner.sampleBits(shift, degree, baseBits) * (32 + degree);
                if (bits < bestBits) {
                    bestBits = bits;
                    bestShift = shift;
                    bestDegree = degree;
                }
            }
            if (degree > bestDegree) {
                break;
            }
        }
        int coarse = bestShift;
        for (int shift = coarse - 1; shift <= Math.min(WINDOW_SHIFT, coarse + 1); shift += 2) {
            long bits = planner.sampleBits(shift, bestDegree, baseBits) * (32 + bestDegree);
            bestShift = bits < bestBits ? shift : bestShift;
            bestBits = Math.min(bits, bestBits);
        }
        return planner.plan(bestShift, bestDegree);
    }

    private long sampleBits(int shift, int degree, int baseBits) {
        int windows = Math.ceilDiv(size, 1 << WINDOW_SHIFT);
        int stride = Math.max(1, windows / WINDOWS);
        long bits = 0;
        for (int window = stride / 2; window < windows; window += stride) {
            int end = Math.min(size, (window + 1) << WINDOW_SHIFT);
            for (int from = window << WINDOW_SHIFT; from < end; from += 1 << shift) {
                fit(from, shift, degree);
                bits += (long) width * Math.min(end - from, 1 << shift) + baseBits + WIDTH_BITS;
                bits += (degree >= 1 ? signedBits(rise) : 0) + (degree >= 2 ? signedBits(bulge) : 0);
            }
        }
        return bits;
    }

    /** Estimates a coefficient's bits, with a sign and one to spare, since a column is as wide as its widest value. */
    private static int signedBits(long coefficient) {
        return BitPacking.width(Math.abs(coefficient)) + 2;
    }

    private void fit(int from, int shift, int degree) {
        int length = Math.min(size - from, 1 << shift);
        rise = 0;
        bulge = 0;
        if (degree > 0 && length > 2) {
            fitCurve(from, length, 1 << shift, degree);
        }
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int i = 0; i < length; i++) {
            long flat = values[from + i] - (degree == 0 ? 0 : PolynomialColumn.curve(rise, bulge, shift, i));
            least = Math.min(least, flat);
            greatest = Math.max(greatest, flat);
        }
        base = least;
        width = BitPacking.width(greatest - least);
    }

    /** Fits the rise and the bulge by least squares, in one pass: around the middle, the three terms are orthogonal. */
    private void fitCurve(int from, int length, double span, int degree) {
        double middle = (length - 1) / 2.0;
        double variance = ((double) length * length - 1) / 12;
        double linear = 0;
        double square = 0;
        for (int i = 0; i < length; i++) {
            double value = (double) (values[from + i] - values[from]);
            linear += value * (i - middle);
            square += value * ((i - middle) * (i - middle) - variance);
        }
        double slope = linear / (length * variance);
        double curvature = degree < 2 ? 0 : square / (length * variance * ((double) length * length - 4) / 15);
        bulge = Math.round(-curvature * span * span);
        rise = Math.round((slope - 2 * curvature * middle) * span) - bulge;
    }

    private IntPlan plan(int shift, int degree) {
        int partitions = Math.ceilDiv(size, 1 << shift);
        long[] widths = new long[partitions + 1];
        long[][] models = new long[PolynomialColumn.GREATEST_DEGREE + 1][partitions];
        long codeBytes = 0;
        for (int partition = 0; partition < partitions; partition++) {
            fit(partition << shift, shift, degree);
            models[0][partition] = base;
            models[1][partition] = rise;
            models[2][partition] = bulge;
            widths[partition + 1] = widths[partition] + width;
            codeBytes += BitPacking.sizeBytes(Math.min(size - (partition << shift), 1 << shift), width);
        }
        List<EncodingPlan> parts =
                new ArrayList<>(List.of(EncodingPlan.varint(shift), EncodingPlan.varint(degree), planPart(widths)));
        for (int term = 0; term <= degree; term++) {
            parts.add(planPart(models[term]));
        }
        parts.add(EncodingPlan.varint(codeBytes));
        parts.add(EncodingPlan.of(codeBytes + BitPacking.PADDING_BYTES, out -> writeCodes(shift, widths, models, out)));
        return IntPlan.of(IntEncoding.POLYNOMIAL, EncodingPlan.of(parts));
    }

    private static EncodingPlan planPart(long[] part) {
        return IntPlan.smallest(part, part.length, IntEncoding.FRAME_OF_REFERENCE, IntEncoding.LECO_FIXED);
    }

    private void writeCodes(int shift, long[] widths, long[][] models, ByteSink out) {
        long[] flat = new long[1 << shift];
        for (int partition = 0; partition < widths.length - 1; partition++) {
            int from = partition << shift;
            int length = Math.min(size - from, flat.length);
            for (int i = 0; i < length; i++) {
                flat[i] =
                        values[from + i] - PolynomialColumn.curve(models[1][partition], models[2][partition], shift, i);
            }
            int bits = (int) (widths[partition + 1] - widths[partition]);
            BitPacking.pack(flat, 0, length, models[0][partition], bits, out);
        }
        out.putLong(0);
    }
}
