package io.colom.codecs.kernel;

import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.bytes.Words;

/** Kernels in plain Java. The searches halve a node without branching; the rest work on many codes in a word. */
final class PortableKernels implements Kernels {
    private static final long LOW_BITS = 0x0101010101010101L;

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

    @Override
    public void keepPacked(byte[] packed, int width, int count, int low, int span, long[] bits) {
        // As many codes as a load holds: 64 bits where they begin on a byte, and otherwise 57.
        int codes = Integer.highestOneBit((width <= Byte.SIZE ? Long.SIZE : MAX_UNPACKED_WIDTH) / width);
        long ones = 0;
        for (int code = 0; code < codes; code++) {
            ones |= 1L << (code * width);
        }
        long tops = ones << (width - 1);
        long lows = ones * low;
        long spans = ones * span;
        int bit = 0;
        for (int word = 0; word * Long.SIZE < count; word++) {
            long kept = 0;
            for (int done = 0; done < Long.SIZE; done += codes, bit += codes * width) {
                long values = Words.getLong(packed, bit >>> 3) >>> (bit & 7);
                // Setting each code's top bit keeps a borrow from reaching its neighbour.
                long distances = ((values | tops) - (lows & ~tops)) ^ ((values ^ ~lows) & tops);
                long restFits = (spans | tops) - (distances & ~tops);
                kept |= Long.compress((spans & ~distances) | (~(spans ^ distances) & restFits), tops) << done;
            }
            bits[word] &= kept;
        }
    }

    @Override
    public void keepDifferences(
            byte[] left, int leftWidth, byte[] right, int rightWidth, int count, int low, int span, long[] bits) {
        int leftMask = (1 << leftWidth) - 1;
        int rightMask = (1 << rightWidth) - 1;
        for (int word = 0; word * Long.SIZE < count; word++) {
            long beyond = 0;
            for (long rows = bits[word]; rows != 0; rows &= rows - 1) {
                int row = word * Long.SIZE + Long.numberOfTrailingZeros(rows);
                int distance = (codeAt(left, row * leftWidth) & leftMask)
                        - (codeAt(right, row * rightWidth) & rightMask)
                        - low;
                beyond |= (long) ((distance | (span - distance)) >>> 31) << row;
            }
            bits[word] &= ~beyond;
        }
    }

    private static int codeAt(byte[] packed, int bit) {
        return Words.getInt(packed, bit >>> 3) >>> (bit & 7);
    }

    @Override
    public void splitBytes(
            byte[] bytes, int count, int low, int high, int tie, int otherTie, long[] bits, long[] ties) {
        keepPacked(bytes, Byte.SIZE, count, low, high - low, bits);
        for (int word = 0; word * Long.SIZE < count; word++) {
            long others = 0;
            for (int i = 0; i < Long.SIZE; i += Byte.SIZE) {
                long eight = Words.getLong(bytes, word * Long.SIZE + i);
                long differ = nonZero(eight ^ (tie * LOW_BITS)) & nonZero(eight ^ (otherTie * LOW_BITS));
                others |= Long.compress(differ, LOW_BITS << 7) << i;
            }
            ties[word] = bits[word] & ~others;
            bits[word] &= others;
        }
    }

    /** A word in which the top bit of each byte says whether that byte of another is not zero. */
    private static long nonZero(long eight) {
        return ((eight & (0x7F * LOW_BITS)) + 0x7F * LOW_BITS) | eight;
    }

    @Override
    public void keepWords(long[] values, int count, long low, long span, long[] bits) {
        for (int word = 0; word * Long.SIZE < count; word++) {
            long beyond = 0;
            for (int i = 0; i < Long.SIZE; i++) {
                beyond |= borrow(span, values[word * Long.SIZE + i] - low) >>> 63 << i;
            }
            bits[word] &= ~beyond;
        }
    }

    @Override
    public void keepInts(int[] values, int count, int low, int span, long[] bits) {
        for (int word = 0; word * Long.SIZE < count; word++) {
            long beyond = 0;
            for (int i = 0; i < Long.SIZE; i++) {
                beyond |= (Integer.toUnsignedLong(span) - Integer.toUnsignedLong(values[word * Long.SIZE + i] - low))
                        >>> 63
                        << i;
            }
            bits[word] &= ~beyond;
        }
    }

    @Override
    public void unpackSelected(byte[] packed, int width, int count, long base, long[] bits, long[] out) {
        long mask = (1L << width) - 1;
        int next = 0;
        for (int word = 0; word * Long.SIZE < count; word++) {
            for (long left = bits[word]; left != 0; left &= left - 1) {
                int bit = (word * Long.SIZE + Long.numberOfTrailingZeros(left)) * width;
                out[next++] = base + ((Words.getLong(packed, bit >>> 3) >>> (bit & 7)) & mask);
            }
        }
    }

    @Override
    public long sumWords(long[] values, int count, long[] bits) {
        long sum = 0;
        for (int word = 0; word * Long.SIZE < count; word++) {
            for (long left = bits[word]; left != 0; left &= left - 1) {
                sum += values[word * Long.SIZE + Long.numberOfTrailingZeros(left)];
            }
        }
        return sum;
    }

    @Override
    public void unpack(byte[] packed, int width, int count, long base, long[] out) {
        long mask = (1L << width) - 1;
        for (int i = 0, bit = 0; i < count; i++, bit += width) {
            out[i] = base + ((Words.getLong(packed, bit >>> 3) >>> (bit & 7)) & mask);
        }
    }

    @Override
    public void unpackSums(byte[] packed, int width, int count, long base, long first, long[] out) {
        int mask = (1 << width) - 1;
        long sum = first;
        for (int i = 0, bit = 0; i < count; i++, bit += width) {
            out[i] = sum;
            sum += base + (codeAt(packed, bit) & mask);
        }
    }

    @Override
    public void toDoubles(long[] numbers, int count, double divisor) {
        for (int i = 0; i < count; i++) {
            numbers[i] = Doubles.toWord((double) numbers[i] / divisor);
        }
    }

    @Override
    public void compact(long[] values, int count, long[] bits) {
        int next = 0;
        for (int word = 0; word * Long.SIZE < count; word++) {
            for (long left = bits[word]; left != 0; left &= left - 1) {
                values[next++] = values[word * Long.SIZE + Long.numberOfTrailingZeros(left)];
            }
        }
    }

    @Override
    public long sumBytes(byte[] bytes, int count, long[] bits) {
        long sum = 0;
        for (int word = 0; word * Long.SIZE < count; word++) {
            long quarters = 0;
            for (int i = 0; i < Long.SIZE; i += Byte.SIZE) {
                long selected = Long.expand(bits[word] >>> i, LOW_BITS) * 0xFF;
                long eight = Words.getLong(bytes, word * Long.SIZE + i) & selected;
                quarters += (eight & 0x00FF00FF00FF00FFL) + ((eight >>> Byte.SIZE) & 0x00FF00FF00FF00FFL);
            }
            sum += (quarters * 0x0001000100010001L) >>> 48;
        }
        return sum;
    }

    /** A word whose top bit says whether {@code a} is less than {@code b}, unsigned. */
    private static long borrow(long a, long b) {
        return (~a & b) | (~(a ^ b) & (a - b));
    }

    /** All ones if the lane is less than the limit, else zero. */
    private static int intBelow(byte[] node, int lane, long limit) {
        return (int) ((Integer.toUnsignedLong(Words.getInt(node, lane * Integer.BYTES)) - limit) >> 63);
    }

    private static int longBelow(byte[] node, int lane, long limit) {
        return (int) (borrow(Words.getLong(node, lane * Long.BYTES), limit) >> 63);
    }
}
