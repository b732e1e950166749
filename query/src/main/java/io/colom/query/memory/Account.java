package io.colom.query.memory;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Tracks the memory of one structure of a query, and reserves it in steps. For one thread at a time. */
public final class Account {
    /** About what the heap needs for an array besides its elements, with a reference to it. */
    public static final int ARRAY_OVERHEAD_BYTES = 32;

    private static final int STEP_BYTES = 16 << 10;
    private static final int MAX_LENGTH = 1 << 30;

    private final QueryMemory memory;
    private final String purpose;
    private long usedBytes;
    private long reservedBytes;

    Account(QueryMemory memory, String purpose) {
        this.memory = memory;
        this.purpose = purpose;
    }

    public long usedBytes() {
        return usedBytes;
    }

    /**
     * Charges bytes, before they are allocated, or gives them back if negative.
     *
     * @throws QueryMemory.Exhausted if the quota has too little left
     */
    public void add(long bytes) {
        usedBytes += bytes;
        if (usedBytes > reservedBytes) {
            memory.reserve(usedBytes + STEP_BYTES - reservedBytes, purpose);
            reservedBytes = usedBytes + STEP_BYTES;
        } else if (reservedBytes - usedBytes > 2 * STEP_BYTES) {
            memory.release(reservedBytes - usedBytes - STEP_BYTES);
            reservedBytes = usedBytes + STEP_BYTES;
        }
    }

    /** Gives back everything. */
    public void clear() {
        memory.release(reservedBytes);
        usedBytes = 0;
        reservedBytes = 0;
    }

    /**
     * Returns the array, or a longer copy if it has fewer than {@code length} elements, and charges for the growth. The
     * overloads do the same.
     */
    public long[] grow(long[] array, long length) {
        return length <= array.length ? array : grown(array.length, length, Long.BYTES, n -> Arrays.copyOf(array, n));
    }

    public double[] grow(double[] array, long length) {
        return length <= array.length ? array : grown(array.length, length, Double.BYTES, n -> Arrays.copyOf(array, n));
    }

    public int[] grow(int[] array, long length) {
        return length <= array.length
                ? array
                : grown(array.length, length, Integer.BYTES, n -> Arrays.copyOf(array, n));
    }

    public byte[] grow(byte[] array, long length) {
        return length <= array.length ? array : grown(array.length, length, 1, n -> Arrays.copyOf(array, n));
    }

    public boolean[] grow(boolean[] array, long length) {
        return length <= array.length ? array : grown(array.length, length, 1, n -> Arrays.copyOf(array, n));
    }

    public @Nullable Object[] grow(@Nullable Object[] array, long length) {
        return length <= array.length ? array : grown(array.length, length, Long.BYTES, n -> Arrays.copyOf(array, n));
    }

    private <T> T grown(int oldLength, long wanted, long elementBytes, IntFunction<T> copy) {
        if (wanted > MAX_LENGTH) {
            throw memory.tooLarge(purpose);
        }
        int length = (int) Math.clamp(oldLength * 3L / 2, wanted, MAX_LENGTH);
        add(length * elementBytes);
        T array = copy.apply(length);
        add(-oldLength * elementBytes);
        return array;
    }
}
