package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.kernel.BitPacking;
import java.util.ArrayList;
import java.util.List;

/** Cuts values into the partitions of a {@link LecoColumn}, and writes them. */
public final class LecoPlanner {
    private static final int LEAST_SHIFT = 6;
    private static final int GREATEST_SHIFT = 12;
    private static final int VARIABLE_MODEL_BYTES = LecoColumn.MODEL_BYTES + Integer.BYTES;

    /** What one more value may cost, in bits, before a new partition begins: a quarter of a model. */
    private static final int SPLIT_BITS = VARIABLE_MODEL_BYTES * Byte.SIZE / 4;

    private LecoPlanner() {}

    /** The line through the first and last of {@code values[from, to)}, and the bits that its worst error needs. */
    private record Partition(int from, int to, double slope, int width) {
        static Partition fit(long[] values, int from, int to) {
            long first = values[from];
            int length = to - from;
            double slope = length > 1 ? (double) (values[to - 1] - first) / (length - 1) : 0;
            long magnitudes = 0;
            for (int i = 1; i < length; i++) {
                long error = values[from + i] - LecoColumn.predict(first, slope, i);
                magnitudes |= Words.zigzag(error);
            }
            return new Partition(from, to, slope, BitPacking.width(magnitudes));
        }

        long errorBytes() {
            return BitPacking.sizeBytes(to - from, width);
        }
    }

    /** Plans partitions of a fixed length, quartering it while that pays: size against length is U-shaped. */
    public static IntPlan planFixed(long[] values, int size) {
        int shift = Math.clamp(BitPacking.width(size), LEAST_SHIFT, GREATEST_SHIFT);
        IntPlan best = planFixed(values, size, shift);
        for (shift -= 2; shift >= LEAST_SHIFT; shift -= 2) {
            IntPlan plan = planFixed(values, size, shift);
            if (plan.sizeBytes() >= best.sizeBytes()) {
                break;
            }
            best = plan;
        }
        return best;
    }

    private static IntPlan planFixed(long[] values, int size, int shift) {
        List<Partition> partitions = new ArrayList<>();
        for (int from = 0; from < size; from += 1 << shift) {
            partitions.add(Partition.fit(values, from, Math.min(size, from + (1 << shift))));
        }
        return new IntPlan(
                IntEncoding.LECO_FIXED,
                1 + sizeBytes(partitions),
                out -> write(values, partitions, out.putByte(shift)));
    }

    static IntPlan planVariable(long[] values, int size) {
        List<Partition> partitions = merge(values, split(values, size));
        long payloadBytes = 5 + (long) partitions.size() * Integer.BYTES + sizeBytes(partitions);
        return new IntPlan(IntEncoding.LECO_VARIABLE, payloadBytes, out -> {
            out.putVarint(partitions.size());
            partitions.forEach(partition -> out.putInt(partition.from));
            write(values, partitions, out);
        });
    }

    /** Grows each partition while that is cheap, judging the errors by the spread of the steps between values. */
    private static List<Partition> split(long[] values, int size) {
        List<Partition> partitions = new ArrayList<>();
        int from = 0;
        while (from < size) {
            long leastStep = Long.MAX_VALUE;
            long greatestStep = Long.MIN_VALUE;
            long bits = 0;
            int to = from + 1;
            for (; to < size; to++) {
                leastStep = Math.min(leastStep, values[to] - values[to - 1]);
                greatestStep = Math.max(greatestStep, values[to] - values[to - 1]);
                long grownBits = (to + 1L - from) * BitPacking.width(greatestStep - leastStep);
                if (grownBits - bits > SPLIT_BITS) {
                    break;
                }
                bits = grownBits;
            }
            partitions.add(Partition.fit(values, from, to));
            from = to;
        }
        return partitions;
    }

    /** Joins neighbours in pairs, pass after pass, while the joined partition is the smaller. */
    private static List<Partition> merge(long[] values, List<Partition> split) {
        List<Partition> before = split;
        while (true) {
            List<Partition> after = new ArrayList<>();
            int next = 0;
            while (next < before.size()) {
                Partition kept = before.get(next++);
                if (next < before.size()) {
                    Partition right = before.get(next);
                    Partition joined = Partition.fit(values, kept.from, right.to);
                    if (joined.errorBytes() < kept.errorBytes() + right.errorBytes() + VARIABLE_MODEL_BYTES) {
                        kept = joined;
                        next++;
                    }
                }
                after.add(kept);
            }
            // A pass that joins almost nothing is the last, which keeps the whole near n log n.
            if (before.size() - after.size() <= before.size() / 64) {
                return after;
            }
            before = after;
        }
    }

    private static long sizeBytes(List<Partition> partitions) {
        long total = 5 + BitPacking.PADDING_BYTES;
        for (Partition partition : partitions) {
            total += LecoColumn.MODEL_BYTES + partition.errorBytes();
        }
        return total;
    }

    private static void write(long[] values, List<Partition> partitions, ByteSink out) {
        long offset = 0;
        int longest = 0;
        for (Partition partition : partitions) {
            out.putLong(values[partition.from]).putLong(Double.doubleToRawLongBits(partition.slope));
            out.putInt(Math.toIntExact(offset)).putByte(partition.width);
            offset += partition.errorBytes();
            longest = Math.max(longest, partition.to - partition.from);
        }
        out.putVarint(offset);
        long[] errors = new long[longest];
        for (Partition partition : partitions) {
            int length = partition.to - partition.from;
            for (int i = 0; i < length; i++) {
                errors[i] = values[partition.from + i] - LecoColumn.predict(values[partition.from], partition.slope, i);
            }
            BitPacking.pack(errors, 0, length, 0, partition.width, out);
        }
        out.putLong(0);
    }
}
