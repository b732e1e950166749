package io.colom.codecs.lossy;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.kernel.Selection;

/**
 * The outcome of one recoding: up to 4,096 doubles in a {@link LossyCodec}, and what is known of those that were
 * written. Immutable. A compaction carries a piece along as bytes, and so adds no error.
 *
 * <pre>
 * u8             the codec; plus 8 if the codes are differences, 16 if it is in cells, 32 if the sum is inexact
 * varint         size
 * f64            least, greatest    no written value lies outside them, and stored ones are clamped to them
 * varint         leastAt, greatestAt    one more than the index of a value that is that extreme, or zero
 * f64            error              no stored value is further than this from the written one
 * f64            residual           the sum of the written values less that of the stored ones
 * f64            residualError      only if the sum is inexact
 * varint         width
 * f64            step
 * signed varint  base
 * varint         codes              how many are stored; the rest are zero
 * Golomb codes   zigzag of each coefficient's number of steps, less the base or the number before it
 * </pre>
 *
 * BUFF rounds down and reads the middle of the step. If it is in cells, each written value lies in the same step as its
 * stored one. Steps are halves of greater ones, so such a value can be cut short again as if for the first time.
 */
public final class Piece {
    /** About how many bytes precede the codes. */
    static final int HEADER_BYTES = 54;

    static final int DIFFERENCES = 8;
    static final int IN_CELLS = 16;
    static final int INEXACT_SUM = 32;

    private static final LossyCodec[] CODECS = LossyCodec.values();

    public final LossyCodec codec;
    public final int size;
    public final double error;

    private final byte[] bytes;
    private final int flags;
    private final double least;
    private final double greatest;
    private final int leastAt;
    private final int greatestAt;
    private final double residual;
    private final double residualError;
    private final int width;
    private final double step;
    private final long base;
    private final int codes;
    private final int codesStart;

    /** Reads a piece's header, and keeps the array. */
    public Piece(byte[] bytes) {
        this.bytes = bytes;
        ByteScanner in = new ByteScanner(bytes, 0, bytes.length);
        flags = in.getCount(2 * INEXACT_SUM - 1);
        size = in.getCount(Selection.MAX_ROWS);
        least = in.getDouble();
        greatest = in.getDouble();
        leastAt = in.getCount(size) - 1;
        greatestAt = in.getCount(size) - 1;
        error = in.getDouble();
        residual = in.getDouble();
        residualError = (flags & INEXACT_SUM) == 0 ? 0 : in.getDouble();
        width = in.getCount(size);
        step = in.getDouble();
        base = in.getSignedVarint();
        if (flags % DIFFERENCES >= CODECS.length || width == 0 || !(least <= greatest && error >= 0 && step > 0)) {
            throw new MalformedDataException("a piece of a lossy column is impossible");
        }
        codec = CODECS[flags % DIFFERENCES];
        codes = in.getCount(codec.count(size, width));
        codesStart = (int) in.position();
    }

    public int sizeBytes() {
        return bytes.length;
    }

    public void writeTo(ByteSink out) {
        out.putString(bytes);
    }

    public double[] decode() {
        long[] numbers = GolombCodes.read(bytes, codesStart, codes);
        double[] values = restore(codec, numbers, codes, base, (flags & DIFFERENCES) != 0, step, size, width);
        confine(values, least, greatest, leastAt, greatestAt);
        return values;
    }

    static double[] restore(
            LossyCodec codec, long[] numbers, int codes, long base, boolean chained, double step, int size, int width) {
        double[] coefficients = new double[codec.count(size, width)];
        double middle = codec == LossyCodec.BUFF ? 0.5 : 0;
        long from = base;
        for (int i = 0; i < coefficients.length; i++) {
            long steps = from + (i < codes ? Words.unzigzag(numbers[i]) : 0);
            coefficients[i] = ((double) steps + middle) * step;
            from = chained ? steps : base;
        }
        return codec.synthesize(coefficients, size, width);
    }

    /** Clamps values to their extremes, and puts those back where they were. */
    static void confine(double[] values, double least, double greatest, int leastAt, int greatestAt) {
        for (int i = 0; i < values.length; i++) {
            values[i] = values[i] < least ? least : values[i] > greatest ? greatest : values[i];
        }
        if (leastAt >= 0) {
            values[leastAt] = least;
        }
        if (greatestAt >= 0) {
            values[greatestAt] = greatest;
        }
    }

    /** The number of whole steps below a value. The quotient may round up to a whole number; the product is exact. */
    static double cellOf(double value, double step) {
        double cell = Math.floor(value / step);
        return cell * step > value ? cell - 1 : cell;
    }

    /** The least that was written for one of its stored values. */
    public double low(double value) {
        double low = (flags & IN_CELLS) == 0 ? value - error : Math.max(value - error, cellOf(value, step) * step);
        return low > least ? low : least;
    }

    /** The greatest that was written for one of its stored values. */
    public double high(double value) {
        double high =
                (flags & IN_CELLS) == 0 ? value + error : Math.min(value + error, (cellOf(value, step) + 1) * step);
        return high < greatest ? high : greatest;
    }

    /** What to add to the sum of so many of its stored values, to come closer to that of the written ones. */
    public double residualOf(int count) {
        return errorOfShare(count) <= count * error ? residual * count / size : 0;
    }

    /** How wrong the sum of so many values may be, once {@link #residualOf} has been added. */
    public double residualErrorOf(int count) {
        return Math.min(errorOfShare(count), count * error);
    }

    /** A part's share of the residual is off by at most its own errors and those of the rest, each weighted. */
    private double errorOfShare(int count) {
        return (2.0 * (size - count) * error + residualError) * count / size;
    }
}
