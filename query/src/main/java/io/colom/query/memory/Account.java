package io.colom.query.memory;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The memory of one structure of a query. For one thread at a time. It draws on the budget in steps. */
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

    /** Call it before allocating. It throws {@link QueryMemory.Exhausted}. Negative bytes are given back. */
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

    /** The array, or a longer copy if it has fewer than {@code length} elements. So are those below. */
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

    /** An array of zeros, in place of one that is no longer needed. */
    public int[] replace(int[] array, long length) {
        return grown(array.length, length, Integer.BYTES, int[]::new);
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
