package io.colom.bench.keys;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What Linux tells of this process's reading and writing, and its way to drop files from the page cache. */
final class ProcessIo {
    private static final Path COUNTERS = Path.of("/proc/self/io");
    private static final int READ_ONLY = 0;
    private static final int DONT_NEED = 4;

    /** Elsewhere the counts are zero, and nothing can be evicted. */
    static final boolean IS_KNOWN = Files.isReadable(COUNTERS);

    private ProcessIo() {}

    /** The bytes passed to system calls that write. */
    static long writtenBytes() throws IOException {
        return count("wchar: ");
    }

    /** The bytes that came from a disk and not from the page cache. */
    static long fetchedBytes() throws IOException {
        return count("read_bytes: ");
    }

    private static long count(String name) throws IOException {
        List<String> lines = IS_KNOWN ? Files.readAllLines(COUNTERS) : List.of();
        return lines.stream()
                .filter(line -> line.startsWith(name))
                .mapToLong(line -> Long.parseLong(line.substring(name.length())))
                .sum();
    }

    /** Drops the files of a closed store from the page cache. */
    @SuppressWarnings("restricted") // Trials run with native access.
    static void evict(Path folder) throws IOException {
        Linker linker = Linker.nativeLinker();
        SymbolLookup libc = linker.defaultLookup();
        MethodHandle open =
                linker.downcallHandle(libc.findOrThrow("open"), FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_INT));
        MethodHandle advise = linker.downcallHandle(
                libc.findOrThrow("posix_fadvise"),
                FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_INT));
        MethodHandle close =
                linker.downcallHandle(libc.findOrThrow("close"), FunctionDescriptor.of(JAVA_INT, JAVA_INT));
        try (Stream<Path> files = Files.list(folder);
                Arena arena = Arena.ofConfined()) {
            for (Path file : files.toList()) {
                int descriptor = call(open, arena.allocateFrom(file.toString()), READ_ONLY);
                if (call(advise, descriptor, 0L, 0L, DONT_NEED) != 0 || call(close, descriptor) != 0) {
                    throw new IOException("cannot drop " + file + " from the page cache");
                }
            }
        }
    }

    private static int call(MethodHandle function, Object... arguments) throws IOException {
        try {
            return (int) function.invokeWithArguments(arguments);
        } catch (Throwable e) {
            throw new IOException(e);
        }
    }
}
