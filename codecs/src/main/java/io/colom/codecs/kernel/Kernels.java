package io.colom.codecs.kernel;

/** The loops that have a Vector API form and a portable twin. Both give the same answers. */
public sealed interface Kernels permits PortableKernels, VectorKernels {
    /** The form in use, chosen once. Columns reach it through {@link WarmKernels}. */
    Kernels ACTIVE = KernelChoice.choose();

    /** How many lanes a node of a search tree holds. Files depend on it. */
    int NODE_LANES = 32;

    /** How many bytes after the last whole 64 codes a kernel may read. */
    int SLACK_BYTES = 64;

    /**
     * The widest codes for {@link #keepPacked} and, below, {@link #unpack}. A code and its offset within a byte must
     * fit a lane of 32 bits, or of 64.
     */
    int MAX_FILTERED_WIDTH = 25;

    int MAX_UNPACKED_WIDTH = 57;

    /** Names the form, for people. */
    String description();

    /** How many of a node's ascending, unsigned 32-bit lanes are less than {@code bound}. */
    int countIntsBelow(byte[] node, int bound);

    /** How many of a node's ascending, unsigned 64-bit lanes are less than {@code bound}. */
    int countLongsBelow(byte[] node, long bound);

    // The kernels below work on a batch, and may touch their arrays up to the next multiple of 64 values. Their
    // parameter "bits" is the bitmap of a Selection.

    /** Clears the bits of the packed codes that lie outside {@code low} to {@code low + span}, themselves codes. */
    void keepPacked(byte[] packed, int width, int count, int low, int span, long[] bits);

    /**
     * Clears the bits of the rows where the code in {@code left} minus that in {@code right} lies outside {@code low}
     * to {@code low + span}. Both widths are at most {@link #MAX_FILTERED_WIDTH}.
     */
    void keepDifferences(
            byte[] left, int leftWidth, byte[] right, int rightWidth, int count, int low, int span, long[] bits);

    /**
     * Clears the bits of the unsigned bytes that lie outside {@code low} to {@code high}. Those of the bytes that equal
     * {@code tie} or {@code otherTie}, which lie within, move to {@code ties}.
     */
    void splitBytes(byte[] bytes, int count, int low, int high, int tie, int otherTie, long[] bits, long[] ties);

    /** Clears the bits of the values for which {@code value - low} exceeds {@code span}, unsigned. */
    void keepWords(long[] values, int count, long low, long span, long[] bits);

    /** Filters values of 32 bits, as {@link #keepWords} does those of 64. */
    void keepInts(int[] values, int count, int low, int span, long[] bits);

    /** Sets {@code out} to {@code base} plus each packed code. */
    void unpack(byte[] packed, int width, int count, long base, long[] out);

    /** Unpacks the codes whose bits are set, plus {@code base}, to the front of {@code out}. */
    void unpackSelected(byte[] packed, int width, int count, long base, long[] bits, long[] out);

    /** The sum of the values whose bits are set, wrapping around. */
    long sumWords(long[] values, int count, long[] bits);

    /**
     * Decodes deltas, each {@code base} plus a packed code: sets {@code out[i]} to {@code first} plus the {@code i}
     * deltas before it, wrapping around. The width is at most {@link #MAX_FILTERED_WIDTH}.
     */
    void unpackSums(byte[] packed, int width, int count, long base, long first, long[] out);

    /** Replaces each number by the word of the double that is nearest to it, divided by a positive {@code divisor}. */
    void toDoubles(long[] numbers, int count, double divisor);

    /** Moves the values whose bits are set to the front. */
    void compact(long[] values, int count, long[] bits);

    /** The sum of the unsigned bytes whose bits are set. */
    long sumBytes(byte[] bytes, int count, long[] bits);
}
