package io.colom.codecs;

/**
 * Encoded 64-bit integers, read in place. A column is immutable and may be shared between threads.
 *
 * <p>On disk it is the number of its {@link IntEncoding} and that encoding's bytes; the container knows the size.
 */
public abstract sealed class IntColumn
        permits LinearColumn, PackedColumn, DeltaColumn, RunLengthColumn, LecoColumn, LaneColumn {
    /** How long the scratch array of {@link #lowerBound} must be. */
    public static final int SCRATCH_BYTES = Kernels.NODE_LANES * Long.BYTES;

    final int size;

    IntColumn(int size) {
        this.size = size;
    }

    /** Opens the column of {@code size} values at the scanner's position, and moves the scanner past it. */
    public static IntColumn read(ByteScanner in, int size) {
        return IntEncoding.withNumber(in.getUnsignedByte()).read(in, size);
    }

    public final int size() {
        return size;
    }

    public abstract IntEncoding encoding();

    public abstract long get(int index);

    /** Whether the encoding says that all values are the same. */
    public final boolean isConstant() {
        return this instanceof LinearColumn line && line.step == 0;
    }

    /** Copies {@code count} values, starting with the one at {@code from}, to the start of {@code out}. */
    public void decode(int from, int count, long[] out) {
        for (int i = 0; i < count; i++) {
            out[i] = get(from + i);
        }
    }

    /**
     * In a column sorted as signed numbers, the index of the first value that is at least {@code value}, or the size.
     *
     * @param scratch {@link #SCRATCH_BYTES} that the search may overwrite
     */
    public int lowerBound(long value, byte[] scratch) {
        return bisect(value, 0, size);
    }

    /** The lower bound of {@code value}, known to lie between {@code from} and {@code to}, both included. */
    final int bisect(long value, int from, int to) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (get(middle) < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
