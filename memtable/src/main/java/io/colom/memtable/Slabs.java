package io.colom.memtable;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An arena, like LevelDB's: off-heap memory that is handed out in pieces and freed all at once. One thread allocates;
 * any may read.
 *
 * <p>An address is an int: the number of a slab, then an offset in units of four bytes. Zero is no address.
 *
 * <p>The page faults of new memory cost as much as the writes that fill it. So any thread may {@linkplain
 * Allocator#prepareSpare prepare} an allocator's next slab.
 */
final class Slabs implements AutoCloseable {
    private static final int OFFSET_BITS = 18;
    private static final int LINE_BYTES = 64;
    private static final int MIN_SLAB_BYTES = 2 << 10;
    private static final int MAX_SLAB_BYTES = Integer.BYTES << OFFSET_BITS;
    private static final int MAX_SLABS = 1 << (Integer.SIZE - OFFSET_BITS);

    /** A spare slab is this small a part of all the memory, since the last one goes unused. */
    private static final int SPARE_SHARE = 64;

    private static final int MIN_SPARE_BYTES = 16 << 10;

    private final Arena arena;

    /** Held while a spare is made, since the arena must not be closed while it zeroes new memory. */
    private final ReentrantLock spareLock = new ReentrantLock();

    private volatile MemorySegment[] slabs = new MemorySegment[8];
    private int count = 1;
    private final AtomicLong sizeBytes = new AtomicLong();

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

    /** All the memory that has been allocated, spare slabs included. */
    long sizeBytes() {
        return sizeBytes.get();
    }

    /** Allocates zeros in a segment of their own, which has no address and is freed with the slabs. */
    MemorySegment allocateWhole(long bytes) {
        MemorySegment segment = arena.allocate(bytes, Long.BYTES);
        sizeBytes.addAndGet(bytes);
        return segment;
    }

    private int addSlab(MemorySegment slab) {
        if (count == MAX_SLABS) {
            throw new OutOfMemoryError("a memtable cannot address more than " + sizeBytes + " bytes");
        }
        MemorySegment[] grown = count == slabs.length ? Arrays.copyOf(slabs, 2 * count) : slabs;
        grown[count] = slab;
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
        spareLock.lock();
        try {
            if (arena.scope().isAlive()) {
                arena.close();
            }
        } finally {
            spareLock.unlock();
        }
    }

    /** Fills slabs of its own, so that things of one kind lie together. */
    final class Allocator {
        private final int scarcity;
        private int next;
        private int freeBytes;

        /** The next slab, if it is ready. Only {@link #prepareSpare} sets it, and only {@link #allocate} clears it. */
        private volatile @Nullable MemorySegment spare;

        /** Whether a slab has been begun since a spare was last made. */
        private volatile boolean isGrowing;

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
                    return addSlab(allocateWhole(aligned));
                }
                beginSlab(slabBytes, aligned);
            }
            int address = next;
            next += aligned / Integer.BYTES;
            freeBytes -= aligned;
            return address;
        }

        private void beginSlab(int slabBytes, int pieceBytes) {
            MemorySegment slab = spare;
            if (slab != null && slab.byteSize() >= pieceBytes) {
                spare = null;
            } else {
                slab = allocateWhole(slabBytes);
            }
            next = addSlab(slab);
            freeBytes = (int) slab.byteSize();
            isGrowing = true;
        }

        /** Makes the next slab, and gives false if there is no need. Any thread may call this, even after closing. */
        boolean prepareSpare() {
            long bytes = Math.min(sizeBytes() / SPARE_SHARE / scarcity, MAX_SLAB_BYTES) & -LINE_BYTES;
            if (bytes < MIN_SPARE_BYTES || !spareLock.tryLock()) {
                return false;
            }
            try {
                if (spare != null || !isGrowing || !arena.scope().isAlive()) {
                    return false;
                }
                isGrowing = false;
                spare = allocateWhole(bytes);
                return true;
            } finally {
                spareLock.unlock();
            }
        }

        /**
         * The size of the next slab. It grows with the total, so that a small memtable wastes little and a large one
         * has few slabs. Large slabs grow more slowly, since the write that takes a slab waits while it is zeroed.
         */
        private int nextSlabBytes(int pieceBytes) {
            long enough = Math.max(sizeBytes() / 512, 128L * pieceBytes);
            return Math.clamp(Math.min(sizeBytes() / 16 / scarcity, enough), MIN_SLAB_BYTES, MAX_SLAB_BYTES);
        }
    }
}
