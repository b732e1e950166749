package io.colom.memtable;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * An arena, like LevelDB's: off-heap memory that is handed out in pieces and freed all at once. One thread allocates;
 * any may read.
 *
 * <p>An address is an int: the number of a slab, then an offset in units of four bytes. Zero is no address.
 */
final class Slabs implements AutoCloseable {
    private static final int OFFSET_BITS = 18;
    private static final int LINE_BYTES = 64;
    private static final int MIN_SLAB_BYTES = 2 << 10;
    private static final int MAX_SLAB_BYTES = Integer.BYTES << OFFSET_BITS;
    private static final int MAX_SLABS = 1 << (Integer.SIZE - OFFSET_BITS);

    private final Arena arena;
    private volatile MemorySegment[] slabs = new MemorySegment[8];
    private int count = 1;
    private long sizeBytes;

    Slabs(Arena arena) {
        this.arena = arena;
    }

    static long offset(int address) {
        return (address & ((1 << OFFSET_BITS) - 1)) * (long) Integer.BYTES;
    }

    MemorySegment slab(int address) {
        return slabs[address >>> OFFSET_BITS];
    }

    /**
     * Reads a byte so many cache lines after an address, or the last of its slab, which brings that line into the
     * cache.
     */
    int touch(int address, int lines) {
        MemorySegment slab = slab(address);
        return slab.get(
                ValueLayout.JAVA_BYTE, Math.min(offset(address) + (long) lines * LINE_BYTES, slab.byteSize() - 1));
    }

    long sizeBytes() {
        return sizeBytes;
    }

    /** Allocates zeros in a segment of their own, which has no address and is freed with the slabs. */
    MemorySegment allocateWhole(long bytes) {
        MemorySegment segment = arena.allocate(bytes, Long.BYTES);
        sizeBytes += bytes;
        return segment;
    }

    private int newSlab(int bytes) {
        if (count == MAX_SLABS) {
            throw new OutOfMemoryError("a memtable cannot address more than " + sizeBytes + " bytes");
        }
        MemorySegment[] grown = count == slabs.length ? Arrays.copyOf(slabs, 2 * count) : slabs;
        grown[count] = allocateWhole(bytes);
        slabs = grown;
        return count++ << OFFSET_BITS;
    }

    /** Replaces each slab with the copy that {@code move} gives. Call it only after writing has ended. */
    void relocate(UnaryOperator<MemorySegment> move) {
        MemorySegment[] moved = slabs.clone();
        for (int slab = 1; slab < count; slab++) {
            moved[slab] = move.apply(moved[slab]);
        }
        slabs = moved;
    }

    /**
     * Frees the memory that was allocated here. A thread that is still reading it gets an {@link
     * IllegalStateException}. Closing again does nothing.
     */
    @Override
    public void close() {
        if (arena.scope().isAlive()) {
            arena.close();
        }
    }

    /** Fills slabs of its own, so that things of one kind lie together. */
    final class Allocator {
        private final int scarcity;
        private int next;
        private int freeBytes;

        /**
         * Makes an allocator. The greater its {@code scarcity}, the smaller its slabs, which suits things that are
         * rare.
         */
        Allocator(int scarcity) {
            this.scarcity = scarcity;
        }

        /** Allocates bytes that are all zero, and returns their address. */
        int allocate(int bytes) {
            int aligned = (bytes + Integer.BYTES - 1) & -Integer.BYTES;
            if (aligned > freeBytes) {
                int slabBytes = nextSlabBytes(aligned);
                if (aligned > slabBytes / 4) {
                    return newSlab(aligned);
                }
                next = newSlab(slabBytes);
                freeBytes = slabBytes;
            }
            int address = next;
            next += aligned / Integer.BYTES;
            freeBytes -= aligned;
            return address;
        }

        /**
         * The size of the next slab. It grows with the total, so that a small memtable wastes little and a large one
         * has few slabs. Large slabs grow more slowly, since the write that takes a slab waits while it is zeroed.
         */
        private int nextSlabBytes(int pieceBytes) {
            long enough = Math.max(sizeBytes / 512, 128L * pieceBytes);
            return Math.clamp(Math.min(sizeBytes / 16 / scarcity, enough), MIN_SLAB_BYTES, MAX_SLAB_BYTES);
        }
    }
}
