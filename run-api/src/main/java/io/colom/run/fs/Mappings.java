package io.colom.run.fs;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

/** Mappings that are released together. They are counted, because a JVM that runs out of mappings dies. */
final class Mappings implements AutoCloseable {
    /** The most mappings that the stores of a process may hold: by default, half of what Linux allows by default. */
    private static final int LIMIT = Integer.getInteger("colom.maxMappings", 32_768);

    private static final AtomicInteger IN_PROCESS = new AtomicInteger();

    private final Arena arena = Arena.ofShared();
    private int count;

    static MappingRoom room() {
        int left = LIMIT - IN_PROCESS.get();
        if (left > LIMIT / 8) {
            return MappingRoom.AMPLE;
        }
        return left > LIMIT / 32 ? MappingRoom.SCARCE : MappingRoom.EXHAUSTED;
    }

    MemorySegment mapForReading(Path file) throws IOException {
        return map(file, false, 0, 0);
    }

    MemorySegment mapForWriting(Path file, long offset, long length) throws IOException {
        return map(file, true, offset, length);
    }

    private MemorySegment map(Path file, boolean writable, long offset, long length) throws IOException {
        if (IN_PROCESS.get() >= LIMIT) {
            throw new IOException("cannot map " + file + ": the stores of this process already hold " + LIMIT
                    + " mappings; raise vm.max_map_count, then -Dcolom.maxMappings");
        }
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try (FileChannel channel = writable ? FileChannel.open(file, READ, WRITE) : FileChannel.open(file)) {
                    MemorySegment segment = writable
                            ? channel.map(FileChannel.MapMode.READ_WRITE, offset, length, arena)
                            : channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena);
                    count++;
                    IN_PROCESS.incrementAndGet();
                    return segment;
                } catch (ClosedByInterruptException e) {
                    interrupted = true; // The channel was ours alone, so try again with another.
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public void close() {
        arena.close();
        IN_PROCESS.addAndGet(-count);
    }
}
