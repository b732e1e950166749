package io.colom.codecs.lossy;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import org.jspecify.annotations.Nullable;

/** Fits a {@link Piece} to some readings, by any codec, within a size and a greatest error. For one thread. */
final class PieceFitter {
    /** No coefficient has more steps than two to this power, so its product with a step of four bits is exact. */
    static final int MAX_STEP_BITS = 46;

    private static final double LEAST_STEP = 0x1p-1000;
    private static final long FOUR_BITS = -1L << 49;
    private static final long MANTISSA = (1L << 52) - 1;

    /** The codecs with a width choose it so that each coefficient gets about this many bits. */
    private static final int BITS_PER_COEFFICIENT = 6;

    /**
     * An error is overstated by this share of the values' size, unless the piece is in cells. That covers the rounding
     * of the intervals that are later made from it, and a transform that differs in its last bits.
     */
    private static final double MARGIN = 0x1p-44;

    private final Readings readings;
    private final double maxError;

    /** BUFF's steps are this times a power of two. It is the greatest step that the error allows, if any is. */
    private final double unit;

    private double least = Double.POSITIVE_INFINITY;
    private double greatest = Double.NEGATIVE_INFINITY;
    private int leastAt = -1;
    private int greatestAt = -1;
    private double widestInterval;
    private double widestCell;

    /** A piece, and the values that it decodes to. */
    @SuppressWarnings("ArrayRecordComponent") // Fits are never compared.
    record Fit(Piece piece, double[] values) {}

    PieceFitter(Readings readings, double maxError) {
        this.readings = readings;
        this.maxError = maxError;
        unit = Double.isInfinite(2 * maxError) ? 1 : toFourBits(2 * maxError);
        long unitMantissa = Double.doubleToRawLongBits(unit) & MANTISSA;
        for (int i = 0; i < readings.size(); i++) {
            least = Math.min(least, readings.lows[i]);
            greatest = Math.max(greatest, readings.highs[i]);
            double interval = readings.highs[i] - readings.lows[i];
            if (interval > widestCell) {
                widestInterval = Math.max(widestInterval, interval);
                boolean isCell = (Double.doubleToRawLongBits(interval) & MANTISSA) == unitMantissa;
                widestCell = isCell ? interval : widestCell;
            }
        }
        for (int i = readings.size() - 1; i >= 0; i--) {
            leastAt = readings.values[i] == least ? i : leastAt;
            greatestAt = readings.values[i] == greatest ? i : greatestAt;
        }
    }

    private static double toFourBits(double value) {
        return Double.longBitsToDouble(Double.doubleToRawLongBits(value) & FOUR_BITS);
    }

    /** Whether earlier recodings have used so much of the error that only BUFF's cells can still be within it. */
    boolean isNearlySpent() {
        return widestInterval > 1.75 * maxError;
    }

    /** Gives the finest piece of a size, or else the smallest that the codec finds; null if that errs too much. */
    @Nullable
    Fit fit(LossyCodec codec, int targetBytes) {
        int codeBytes = Math.max(Long.BYTES, targetBytes - Piece.HEADER_BYTES);
        int size = readings.size();
        int width = codec.hasWidth()
                ? Math.min(size, Math.max(2, Math.ceilDiv(size * BITS_PER_COEFFICIENT, codeBytes * Byte.SIZE)))
                : 1;
        Rounding rounding = new Rounding(codec, width);
        rounding.coarsenTo(codeBytes);
        Fit fit = rounding.finish();
        // Values that are not in cells leave BUFF only the error that earlier recodings have not used.
        double stepLeft = toFourBits(0.99 * (2 * maxError - widestInterval));
        if (fit != null || codec != LossyCodec.BUFF || !(rounding.finest <= stepLeft && stepLeft < rounding.step)) {
            return fit;
        }
        rounding.round(stepLeft);
        return rounding.finish();
    }

    /** One codec's coefficients, as numbers of some step. */
    private final class Rounding {
        private final LossyCodec codec;
        private final int width;
        private final double[] coefficients;
        private final long[] numbers;
        private final double mean;
        private final boolean chained;
        private final double finest;
        private final double coarsest;

        private double step;
        private long base;
        private int codes;
        private int codeBytes;

        Rounding(LossyCodec codec, int width) {
            this.codec = codec;
            this.width = width;
            coefficients = codec.analyze(readings.values, width);
            numbers = new long[coefficients.length];
            double sum = 0;
            double largest = 0;
            for (double coefficient : coefficients) {
                sum += coefficient;
                largest = Math.max(largest, Math.abs(coefficient));
            }
            mean = codec == LossyCodec.FOURIER ? 0 : sum / coefficients.length;
            double saved = 0;
            for (int i = 1; i < coefficients.length; i++) {
                saved += Math.abs(coefficients[i] - mean) - Math.abs(coefficients[i] - coefficients[i - 1]);
            }
            chained = saved > 0 && codec != LossyCodec.FOURIER;
            double leastStep = Math.max(LEAST_STEP, Math.scalb(largest, -MAX_STEP_BITS));
            if (codec == LossyCodec.BUFF) {
                finest = onLadder(leastStep);
                double all = onLadder(Math.max(leastStep, 2 * largest));
                coarsest = Math.max(finest, Double.isInfinite(2 * maxError) ? all : Math.min(all, unit));
            } else {
                finest = leastStep;
                coarsest = Math.max(leastStep, 2 * largest);
            }
        }

        /**
         * BUFF's finest step whose cells each hold a reading's whole interval, if the error allows one. A finer step
         * would let the intervals spill over the edges of cells, and no later recoding could use the whole error.
         */
        private double firstStep() {
            double first = Math.clamp(widestCell, finest, coarsest);
            double nesting = first;
            for (int i = 0; Double.isFinite(maxError) && i < coefficients.length; i++) {
                for (; !isWithinCell(readings.values[i], i, nesting); nesting *= 2) {
                    if (nesting >= coarsest) {
                        return first;
                    }
                }
            }
            return nesting;
        }

        /** Whether the cell of a value holds the whole interval of a reading. */
        private boolean isWithinCell(double value, int reading, double cellWidth) {
            double start = Piece.cellOf(value, cellWidth) * cellWidth;
            return start <= readings.lows[reading] && readings.highs[reading] <= start + cellWidth;
        }

        /** The least of BUFF's steps that is no less than a value. */
        private double onLadder(double value) {
            double near = Math.scalb(unit, Math.getExponent(value) - Math.getExponent(unit));
            return near < value ? 2 * near : near;
        }

        /**
         * Doubles the step until the codes fit. A doubling saves a bit of each code while they are long, and half of
         * all bits once most are zero, so each leap is about the least that can be enough.
         */
        void coarsenTo(int targetBytes) {
            round(codec == LossyCodec.BUFF ? firstStep() : finest);
            while (codeBytes > targetBytes && step < coarsest) {
                double doublings = Math.max(
                        (double) (codeBytes - targetBytes) * Byte.SIZE / numbers.length,
                        StrictMath.log((double) codeBytes / targetBytes));
                double next = codec == LossyCodec.BUFF
                        ? Math.scalb(step, Math.max(1, (int) doublings))
                        : step * StrictMath.pow(2, Math.max(0.125, doublings));
                round(Math.min(next, coarsest));
            }
        }

        void round(double newStep) {
            step = newStep;
            base = stepsOf(chained ? coefficients[0] : mean);
            long from = base;
            for (int i = 0; i < numbers.length; i++) {
                long steps = stepsOf(coefficients[i]);
                numbers[i] = Words.zigzag(steps - from);
                from = chained ? steps : base;
            }
            codes = numbers.length;
            while (codes > 0 && numbers[codes - 1] == 0) {
                codes--;
            }
            codeBytes = GolombCodes.sizeBytes(numbers, codes);
        }

        private long stepsOf(double coefficient) {
            return (long) (codec == LossyCodec.BUFF ? Piece.cellOf(coefficient, step) : Math.rint(coefficient / step));
        }

        /** Measures what a reader will decode against the readings, and makes the piece if it is within the error. */
        @Nullable
        Fit finish() {
            double[] values = Piece.restore(codec, numbers, codes, base, chained, step, readings.size(), width);
            Piece.confine(values, least, greatest, leastAt, greatestAt);
            double error = 0;
            double residual = readings.residual;
            boolean inCells = codec == LossyCodec.BUFF;
            for (int i = 0; i < values.length; i++) {
                double own = Readings.error(values[i], readings.lows[i], readings.highs[i]);
                error = own > error ? own : error;
                residual += readings.values[i] - values[i];
                inCells = inCells && isWithinCell(values[i], i, step);
            }
            error += inCells ? 0 : MARGIN * (Math.max(Math.abs(least), Math.abs(greatest)) + error);
            return error <= maxError ? new Fit(encode(inCells, error, residual), values) : null;
        }

        private Piece encode(boolean inCells, double error, double residual) {
            ByteSink out = new ByteSink(Piece.HEADER_BYTES + Long.BYTES + codeBytes);
            out.putByte(codec.number
                    | (chained ? Piece.DIFFERENCES : 0)
                    | (inCells ? Piece.IN_CELLS : 0)
                    | (readings.residualError == 0 ? 0 : Piece.INEXACT_SUM));
            out.putVarint(readings.size()).putDouble(least).putDouble(greatest);
            out.putVarint(leastAt + 1L)
                    .putVarint(greatestAt + 1L)
                    .putDouble(error)
                    .putDouble(residual);
            if (readings.residualError != 0) {
                out.putDouble(readings.residualError);
            }
            out.putVarint(width).putDouble(step).putSignedVarint(base).putVarint(codes);
            GolombCodes.write(numbers, codes, codeBytes, out);
            return new Piece(out.toArray());
        }
    }
}
