package io.colom.codecs;

/** Kernels in plain Java. The searches halve a node without branching. */
final class PortableKernels implements Kernels {
    @Override
    public String description() {
        return "portable";
    }

    @Override
    public int countIntsBelow(byte[] node, int bound) {
        long limit = Integer.toUnsignedLong(bound);
        int count = 0;
        for (int step = NODE_LANES / 2; step > 0; step >>>= 1) {
            count += step & intBelow(node, count + step - 1, limit);
        }
        return count - intBelow(node, count, limit);
    }

    @Override
    public int countLongsBelow(byte[] node, long bound) {
        int count = 0;
        for (int step = NODE_LANES / 2; step > 0; step >>>= 1) {
            count += step & longBelow(node, count + step - 1, bound);
        }
        return count - longBelow(node, count, bound);
    }

    /** All ones if the lane is less than the limit, else zero. */
    private static int intBelow(byte[] node, int lane, long limit) {
        return (int) ((Integer.toUnsignedLong(Words.getInt(node, lane * Integer.BYTES)) - limit) >> 63);
    }

    /** The same from the borrow of an unsigned subtraction. */
    private static int longBelow(byte[] node, int lane, long limit) {
        long value = Words.getLong(node, lane * Long.BYTES);
        return (int) (((~value & limit) | (~(value ^ limit) & (value - limit))) >> 63);
    }
}
