package io.colom.codecs.column;

import static io.colom.codecs.kernel.Kernels.NODE_LANES;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.kernel.BitPacking;
import io.colom.codecs.kernel.Kernels;
import io.colom.codecs.kernel.WarmKernels;

/**
 * Values in whole lanes under a static search tree, whose nodes of 32 lanes are each compared at once.
 *
 * <pre>
 * signed varint  base       the least value; a lane holds value - base, unsigned
 * u8             laneBytes  4 or 8
 * ...            tiers      top first, each padded with 0xFF to whole nodes
 * </pre>
 *
 * The bottom tier holds every value. Each tier above holds the last lane of every node below it, up to a single node.
 */
final class LaneColumn extends IntColumn {
    private static final int NODE_SHIFT = Integer.numberOfTrailingZeros(NODE_LANES);

    private final Bytes bytes;
    private final long base;
    private final int laneBytes;
    private final int topTier;
    private final long top;
    private final long bottom;
    private final long greatest;

    LaneColumn(ByteScanner in, int size) {
        super(size);
        bytes = in.bytes();
        base = in.getSignedVarint();
        laneBytes = in.getUnsignedByte();
        if (laneBytes != Integer.BYTES && laneBytes != Long.BYTES) {
            throw new MalformedDataException("lanes cannot be " + laneBytes + " bytes wide");
        }
        topTier = topTier(size);
        top = in.skip(allLanes(size) * laneBytes);
        bottom = in.position() - lanes(size, 0) * laneBytes;
        greatest = size == 0 ? base : get(size - 1);
    }

    static IntPlan plan(long[] values, int size) {
        long base = PackedColumn.least(values, size);
        int laneBytes = PackedColumn.widthAbove(base, values, size) <= Integer.SIZE ? Integer.BYTES : Long.BYTES;
        return new IntPlan(IntEncoding.LANES, 11 + allLanes(size) * laneBytes, out -> {
            out.putSignedVarint(base).putByte(laneBytes);
            for (int tier = topTier(size); tier >= 0; tier--) {
                long lanes = lanes(size, tier);
                for (long lane = 0; lane < lanes; lane++) {
                    long index = ((lane + 1) << (tier * NODE_SHIFT)) - 1;
                    long code = index < size ? values[(int) index] - base : -1;
                    if (laneBytes == Integer.BYTES) {
                        out.putInt((int) code);
                    } else {
                        out.putLong(code);
                    }
                }
            }
        });
    }

    private static int topTier(int size) {
        return size <= NODE_LANES ? 0 : (BitPacking.width(size - 1L) - 1) / NODE_SHIFT;
    }

    /** Counts the lanes of a tier, padding included. Tier 0 is the bottom. */
    private static long lanes(int size, int tier) {
        return (((size - 1L) >> ((tier + 1) * NODE_SHIFT)) + 1) << NODE_SHIFT;
    }

    private static long allLanes(int size) {
        long total = 0;
        for (int tier = topTier(size); tier >= 0; tier--) {
            total += lanes(size, tier);
        }
        return total;
    }

    @Override
    public IntEncoding encoding() {
        return IntEncoding.LANES;
    }

    @Override
    public long get(int index) {
        long at = bottom + (long) index * laneBytes;
        return base + (laneBytes == Integer.BYTES ? Integer.toUnsignedLong(bytes.getInt(at)) : bytes.getLong(at));
    }

    @Override
    public void decode(int from, int count, long[] out) {
        if (laneBytes == Long.BYTES) {
            super.decode(from, count, out);
            return;
        }
        long at = bottom + (long) from * Integer.BYTES;
        for (int i = 0; i < count; i++) {
            out[i] = base + Integer.toUnsignedLong(bytes.getInt(at + (long) i * Integer.BYTES));
        }
    }

    @Override
    public int lowerBound(long value, byte[] scratch) {
        if (value <= base) {
            return 0;
        }
        if (value > greatest) {
            return size;
        }
        Kernels kernels = WarmKernels.FOR_SEARCHES.get();
        long code = value - base;
        int nodeBytes = NODE_LANES * laneBytes;
        long tierStart = top;
        int index = 0;
        for (int tier = topTier; tier >= 0; tier--) {
            // A vector load from a mapped file that was cut short would kill the JVM; a copy only throws.
            bytes.copyTo(tierStart + (long) index * nodeBytes, scratch, 0, nodeBytes);
            int below = laneBytes == Integer.BYTES
                    ? kernels.countIntsBelow(scratch, (int) code)
                    : kernels.countLongsBelow(scratch, code);
            index = index * NODE_LANES + below;
            tierStart += lanes(size, tier) * laneBytes;
        }
        return index;
    }
}
