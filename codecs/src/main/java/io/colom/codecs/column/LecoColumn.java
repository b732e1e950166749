package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.kernel.BitPacking;
import io.colom.codecs.kernel.Selection;

/**
 * Learned compression: in each partition, a line predicts the values and only its errors are stored.
 *
 * <pre>
 * fixed:     u8 shift               every partition but the last holds 2^shift values
 * variable:  varint n, u32 start[n] the index at which each partition begins
 * for each partition:
 *   i64  first    its first value
 *   f64  slope
 *   u32  offset   of its errors, from the start of all errors
 *   u8   width    bits per error
 * varint  length of the errors
 * ...     errors, bit-packed in two's complement, then 8 zero bytes
 *
 * value i of a partition = first + (long) (slope * i) + error[i], wrapping around
 * </pre>
 */
final class LecoColumn extends IntColumn {
    static final int MODEL_BYTES = 2 * Long.BYTES + Integer.BYTES + 1;
    private static final int SLOPE = Long.BYTES;
    private static final int OFFSET = SLOPE + Long.BYTES;
    private static final int WIDTH = OFFSET + Integer.BYTES;
    private static final int VARIABLE = -1;
    private static final int GUESSES = 8;
    private static final int MODELS_PER_LINE = 3;

    private final Bytes bytes;
    private final int shift;
    private final int partitions;
    private final long starts;
    private final long models;
    private final long errors;
    private final long leastFirst;
    private final long greatestFirst;

    LecoColumn(IntEncoding encoding, ByteScanner in, int size) {
        super(size);
        bytes = in.bytes();
        if (encoding == IntEncoding.LECO_FIXED) {
            shift = in.getCount(30);
            partitions = Math.ceilDiv(size, 1 << shift);
            starts = 0;
        } else {
            shift = VARIABLE;
            partitions = in.getCount(size);
            starts = in.skip((long) partitions * Integer.BYTES);
            checkStarts();
        }
        models = in.skip((long) partitions * MODEL_BYTES);
        errors = in.skip((long) in.getCount(in.remaining()) + BitPacking.PADDING_BYTES);
        leastFirst = partitions == 0 ? 0 : bytes.getLong(models);
        greatestFirst = partitions == 0 ? 0 : bytes.getLong(model(partitions - 1));
    }

    private void checkStarts() {
        boolean sound = partitions == 0 ? size == 0 : start(0) == 0;
        for (int partition = 0; partition < partitions; partition++) {
            sound &= start(partition) < end(partition);
        }
        if (!sound) {
            throw new MalformedDataException("the partitions of a column do not add up to it");
        }
    }

    static long predict(long first, double slope, int position) {
        return first + (long) (slope * position);
    }

    @Override
    public IntEncoding encoding() {
        return shift == VARIABLE ? IntEncoding.LECO_VARIABLE : IntEncoding.LECO_FIXED;
    }

    @Override
    public long get(int index) {
        int partition = partitionOf(index);
        long model = model(partition);
        int position = index - start(partition);
        return predict(bytes.getLong(model), slope(model), position) + error(errorsOf(model), width(model), position);
    }

    @Override
    public void decode(int from, int count, long[] out) {
        int done = 0;
        for (int partition = partitionOf(from); done < count; partition++) {
            long model = model(partition);
            int position = from + done - start(partition);
            int length = Math.min(count - done, end(partition) - from - done);
            int width = width(model);
            long first = bytes.getLong(model);
            double slope = slope(model);
            BitPacking.unpack(bytes, errorsOf(model), width, position, length, 0, out, done);
            for (int i = 0; i < length; i++) {
                out[done + i] = predict(first, slope, position + i) + (out[done + i] << -width >> -width);
            }
            done += length;
        }
    }

    /** Filters stretch by stretch: the line and the width of the errors bound the values of every 64 rows. */
    @Override
    void keepBetween(long low, long high, Selection selection) {
        BoundsFilter filter = new BoundsFilter(this, low, high, selection);
        for (int partition = 0; partition < partitions; partition++) {
            long model = model(partition);
            double error = Math.scalb(1.0, width(model) - 1);
            int start = start(partition);
            int end = Math.min(size, end(partition));
            for (int from = start; from < end; from += Long.SIZE) {
                int to = Math.min(end, from + Long.SIZE);
                double head = slope(model) * (from - start);
                double tail = slope(model) * (to - start);
                filter.add(to, bytes.getLong(model), Math.min(head, tail) - error, Math.max(head, tail) + error);
            }
        }
        filter.finish();
    }

    @Override
    public String toString() {
        return "LeCo";
    }

    @Override
    public int lowerBound(long value, byte[] scratch) {
        int partition = partitionBefore(value);

        if (partition < 0) {
            return 0;
        }
        int start = start(partition);
        return start + search(model(partition), end(partition) - start, value);
    }

    /**
     * Finds the last partition whose first value is less than {@code value}, or -1. Each model read is likely a cache
     * miss, so several are first read at once, around where the value would be if all were evenly spread.
     */
    private int partitionBefore(long value) {
        if (partitions == 0 || value <= leastFirst) {
            return -1;
        }
        if (value > greatestFirst) {
            return partitions - 1;
        }
        int below = 0;
        int atLeast = partitions - 1;
        int guess = (int) ((double) (value - leastFirst) / (greatestFirst - leastFirst) * atLeast);
        int lowest = Math.clamp(guess - GUESSES / 2 * MODELS_PER_LINE, 0, atLeast);
        int less = 0;
        for (int i = 0; i < GUESSES; i++) {
            less += bytes.getLong(model(Math.min(lowest + i * MODELS_PER_LINE, atLeast))) < value ? 1 : 0;
        }
        below = less == 0 ? below : Math.min(lowest + (less - 1) * MODELS_PER_LINE, atLeast);
        atLeast = less == GUESSES ? atLeast : Math.min(lowest + less * MODELS_PER_LINE, atLeast);
        while (atLeast - below > 1) {
            int probe = (below + atLeast) >>> 1;
            if (bytes.getLong(model(probe)) < value) {
                below = probe;
            } else {
                atLeast = probe;
            }
        }

        return below;
    }

    /** Finds a lower bound within a partition. Inverts the line for a guess, and gallops from there to a bracket. */
    private int search(long model, int length, long value) {
        long first = bytes.getLong(model);
        double slope = slope(model);
        long at = errorsOf(model);
        int width = width(model);
        int below = 0;
        int atLeast = length;
        int probe = (int) Math.min(length, ((double) value - (double) first) / slope);
        for (int step = 1; atLeast - below > 1; step = Math.min(2 * step, length)) {
            if (probe <= below || probe >= atLeast) {
                probe = step == 1 ? Math.clamp(probe, below + 1, atLeast - 1) : (below + atLeast) >>> 1;
            }
            if (predict(first, slope, probe) + error(at, width, probe) < value) {
                below = probe;
                probe += step;
            } else {
                atLeast = probe;
                probe -= step;
            }
        }
        return atLeast;
    }

    private long error(long at, int width, int position) {
        return BitPacking.get(bytes, at, width, position) << -width >> -width;
    }

    private int partitionOf(int index) {
        if (shift != VARIABLE) {
            return index >>> shift;
        }
        int partition = 0;
        for (int step = Integer.highestOneBit(partitions); step > 0; step >>>= 1) {
            int probe = Math.min(partition + step, partitions - 1);
            partition = start(probe) <= index ? probe : partition;
        }
        return partition;
    }

    private int start(int partition) {
        return shift != VARIABLE ? partition << shift : bytes.getInt(starts + (long) partition * Integer.BYTES);
    }

    private int end(int partition) {
        return partition + 1 >= partitions ? size : start(partition + 1);
    }

    private long model(int partition) {
        return models + (long) partition * MODEL_BYTES;
    }

    private double slope(long model) {
        return Double.longBitsToDouble(bytes.getLong(model + SLOPE));
    }

    private long errorsOf(long model) {
        return errors + bytes.getInt(model + OFFSET);
    }

    private int width(long model) {
        return bytes.getUnsignedByte(model + WIDTH);
    }
}
