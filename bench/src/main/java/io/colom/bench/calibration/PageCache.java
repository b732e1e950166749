package io.colom.bench.calibration;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * In a virtual machine, a file may cost eight times as much to write into memory that has not been used lately. Which
 * memory a merge gets depends on what was deleted before it, and would decide its time more than its format does.
 */
final class PageCache {
    private static final byte[] CHUNK = new byte[1 << 18];

    private PageCache() {}

    /** Writes a file and deletes it, so that the next so many bytes of files get memory that has just been used. */
    static void warm(Path dir, double bytes) throws IOException {
        Path file = dir.resolve("ballast");
        try (OutputStream out = Files.newOutputStream(file)) {
            for (long written = 0; written < bytes; written += CHUNK.length) {
                out.write(CHUNK);
            }
        }
        Files.delete(file);
    }
}
