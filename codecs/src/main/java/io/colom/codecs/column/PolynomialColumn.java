package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.kernel.BitPacking;
import java.util.EnumSet;
import java.util.Set;

/**
 * LeCo with a choice of model: in each partition a constant, a line or a parabola. The models are integers in columns
 * of their own, and so cheap that a partition may have as few as eight values.
 *
 * <pre>
 * u8      shift   every partition but the last holds n = 2^shift values; 3 to 12
 * u8      degree  0 to 2
 * column  widths  the sum of the widths of the partitions before each, and of all
 * column  bases
 * column  rises   from degree 1
 * column  bulges  from degree 2
 * string  codes   bit-packed for each partition, followed by 8 zero bytes
 *
 * value j of a partition = base + (rise * j &gt;&gt; shift) + (bulge * j * (n - j) &gt;&gt; 2 * shift) + code[j]
 * </pre>
 */
final class PolynomialColumn extends IntColumn {
    static final int LEAST_SHIFT = 3;
    static final int GREATEST_SHIFT = 12;
    static final int GREATEST_DEGREE = 2;

    private static final Set<IntEncoding> PARTS =
            EnumSet.of(IntEncoding.LINEAR, IntEncoding.FRAME_OF_REFERENCE, IntEncoding.LECO_FIXED);

    private final Bytes bytes;
    private final int shift;
    private final int degree;
    private final IntColumn widths;
    private final IntColumn bases;
    private final IntColumn rises;
    private final IntColumn bulges;
    private final long codes;

    PolynomialColumn(ByteScanner in, int size) {
        super(size);
        bytes = in.bytes();
        shift = in.getCount(GREATEST_SHIFT);
        degree = in.getCount(GREATEST_DEGREE);
        if (shift < LEAST_SHIFT) {
            throw new MalformedDataException("a partition cannot have fewer than eight values");
        }
        int partitions = Math.ceilDiv(size, 1 << shift);
        widths = IntColumn.read(in, partitions + 1, PARTS);
        bases = IntColumn.read(in, partitions, PARTS);
        rises = degree >= 1 ? IntColumn.read(in, partitions, PARTS) : bases;
        bulges = degree >= 2 ? IntColumn.read(in, partitions, PARTS) : bases;
        codes = in.skip((long) in.getCount(in.remaining()) + BitPacking.PADDING_BYTES);
    }

    /** Gives what a partition's model adds to its base at a position. */
    static long curve(long rise, long bulge, int shift, int position) {
        return ((rise * position) >> shift) + ((bulge * position * ((1L << shift) - position)) >> (2 * shift));
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.POLYNOMIAL;
    }

    @Override
    public long get(int index) {
        int partition = index >>> shift;
        int position = index - (partition << shift);
        long before = widths.get(partition);
        long code = BitPacking.get(bytes, codesAfter(before), width(before, widths.get(partition + 1)), position);
        long flat = bases.get(partition) + code;
        return degree == 0 ? flat : flat + curve(rises.get(partition), bulge(partition), shift, position);
    }

    @Override
    public void decode(int from, int count, long[] out) {
        int partition = from >>> shift;
        long before = widths.get(partition);
        for (int done = 0; done < count; partition++) {
            int position = from + done - (partition << shift);
            int length = Math.min(count - done, (1 << shift) - position);
            long after = widths.get(partition + 1);
            BitPacking.unpack(
                    bytes, codesAfter(before), width(before, after), position, length, bases.get(partition), out, done);
            if (degree > 0) {
                long rise = rises.get(partition);
                long bulge = bulge(partition);
                for (int i = 0; i < length; i++) {
                    out[done + i] += curve(rise, bulge, shift, position + i);
                }
            }
            before = after;
            done += length;
        }
    }

    private long bulge(int partition) {
        return degree < 2 ? 0 : bulges.get(partition);
    }

    private long codesAfter(long widthsBefore) {
        return codes + (widthsBefore << (shift - LEAST_SHIFT));
    }

    private static int width(long before, long after) {
        return BitPacking.checkWidth((int) (after - before) & Integer.MAX_VALUE);
    }

    @Override
    public String toString() {
        return degree == 0 ? "LeCo steps" : degree == 1 ? "LeCo lines" : "LeCo parabolas";
    }
}
