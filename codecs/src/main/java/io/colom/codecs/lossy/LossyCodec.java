package io.colom.codecs.lossy;

import java.util.Arrays;
import org.apache.commons.math3.transform.DctNormalization;
import org.apache.commons.math3.transform.FastCosineTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * The ways to describe a series of doubles by coefficients, which a {@link Piece} then rounds and stores. Their
 * numbers are stored in files and never change.
 */
public enum LossyCodec {
    /** The values themselves, which the piece cuts short to fewer bits, as lossy BUFF does. */
    BUFF(0),
    /** A broken line with a knot every {@code width} values, fitted by least squares. */
    LINEAR(1),
    /** The mean of each {@code width} values. */
    MEANS(2),
    /** The orthogonal cosine transform (DCT-I) of the values, padded with the last to a power of two and one. */
    FOURIER(3),
    /** The middle one of each {@code width} values. */
    SAMPLING(4);

    private static final FastCosineTransformer COSINES = new FastCosineTransformer(DctNormalization.ORTHOGONAL_DCT_I);

    /** Keeps the equations of a broken line solvable when its last knot has no value near it. */
    private static final double RIDGE = 1e-9;

    final int number;

    LossyCodec(int number) {
        this.number = number;
    }

    boolean hasWidth() {
        return this != BUFF && this != FOURIER;
    }

    /** How many coefficients describe so many values. */
    int count(int size, int width) {
        return switch (this) {
            case BUFF -> size;
            case LINEAR -> Math.ceilDiv(size, width) + 1;
            case MEANS, SAMPLING -> Math.ceilDiv(size, width);
            case FOURIER -> 2 * Integer.highestOneBit(Math.max(1, size - 2)) + 1;
        };
    }

    /** Gives the coefficients of some values, which may be the same array. */
    double[] analyze(double[] values, int width) {
        int count = count(values.length, width);
        return switch (this) {
            case BUFF -> values;
            case LINEAR -> knots(values, width, count);
            case MEANS, SAMPLING -> {
                double[] levels = new double[count];
                Arrays.setAll(levels, i -> level(values, i * width, Math.min(values.length, (i + 1) * width)));
                yield levels;
            }
            case FOURIER -> {
                double[] padded = Arrays.copyOf(values, count);
                Arrays.fill(padded, values.length, count, values[values.length - 1]);
                yield COSINES.transform(padded, TransformType.FORWARD);
            }
        };
    }

    private double level(double[] values, int from, int to) {
        if (this == SAMPLING) {
            return values[(from + to) >>> 1];
        }
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += values[i];
        }
        return sum / (to - from);
    }

    /** Solves the normal equations of the knots, which are tridiagonal, by Thomas's algorithm. */
    private static double[] knots(double[] values, int width, int count) {
        double[] diagonal = new double[count];
        double[] beside = new double[count];
        double[] knots = new double[count];
        for (int knot = 0; knot < count - 1; knot++) {
            for (int i = knot * width, end = Math.min(values.length, i + width); i < end; i++) {
                double share = (double) (i - knot * width) / width;
                diagonal[knot] += (1 - share) * (1 - share);
                diagonal[knot + 1] += share * share;
                beside[knot] += share * (1 - share);
                knots[knot] += (1 - share) * values[i];
                knots[knot + 1] += share * values[i];
            }
        }
        diagonal[count - 1] += RIDGE;
        knots[count - 1] += RIDGE * values[values.length - 1];
        for (int knot = 1; knot < count; knot++) {
            double factor = beside[knot - 1] / diagonal[knot - 1];
            diagonal[knot] -= factor * beside[knot - 1];
            knots[knot] -= factor * knots[knot - 1];
        }
        for (int knot = count - 1; knot >= 0; knot--) {
            knots[knot] = (knots[knot] - (knot + 1 < count ? beside[knot] * knots[knot + 1] : 0)) / diagonal[knot];
        }
        return knots;
    }

    /** Gives the values that some coefficients describe, which may be the same array. */
    double[] synthesize(double[] coefficients, int size, int width) {
        if (!hasWidth()) {
            return this == BUFF
                    ? coefficients
                    : Arrays.copyOf(COSINES.transform(coefficients, TransformType.INVERSE), size);
        }
        double[] values = new double[size];
        for (int at = 0, from = 0; from < size; at++, from += width) {
            double slope = this == LINEAR ? (coefficients[at + 1] - coefficients[at]) / width : 0;
            for (int i = 0, end = Math.min(width, size - from); i < end; i++) {
                values[from + i] = coefficients[at] + slope * i;
            }
        }
        return values;
    }
}
