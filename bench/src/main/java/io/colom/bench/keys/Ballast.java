package io.colom.bench.keys;

import io.colom.bench.BenchmarkException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Takes the memory of a Linux machine until only so much is left for the page cache, and holds it until closed. */
final class Ballast implements AutoCloseable {
    private static final Path MEMORY = Path.of("/proc/meminfo");
    private static final long MAX_PIECE_BYTES = 256 << 20;
    private static final long TOLERANCE_BYTES = 1 << 20;

    private final Arena arena = Arena.ofShared();

    /** Whether ballast stays in memory here. With swap space, the system would move it there instead. */
    static boolean canBeHeld() throws IOException {
        return Files.isReadable(MEMORY) && bytesOf("SwapTotal:") == 0;
    }

    Ballast(long leftBytes) throws IOException {
        for (long spare; (spare = bytesOf("MemAvailable:") - leftBytes) > TOLERANCE_BYTES; ) {
            // Allocating zeroes the memory, and so touches every page.
            var _ = arena.allocate(Math.min(spare / 2, MAX_PIECE_BYTES));
        }
    }

    private static long bytesOf(String name) throws IOException {
        List<String> lines = Files.readAllLines(MEMORY);
        return lines.stream()
                .filter(line -> line.startsWith(name))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) << 10)
                .findFirst()
                .orElseThrow(() -> new BenchmarkException(MEMORY + " has no line " + name));
    }

    @Override
    public void close() {
        arena.close();
    }
}
