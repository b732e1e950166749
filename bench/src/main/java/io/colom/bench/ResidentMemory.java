package io.colom.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The physical memory that a process holds. A part that the operating system does not tell is null.
 *
 * @param anonymousBytes heap and native memory
 * @param fileBackedBytes mapped pages, which the system can take back at will
 */
public record ResidentMemory(
        @Nullable Long totalBytes,
        @Nullable Long anonymousBytes,
        @Nullable Long fileBackedBytes) {
    private static final Path LINUX_STATUS = Path.of("/proc/self/status");
    private static final Path PS = Path.of("/bin/ps");

    /** What this process holds now. */
    public static ResidentMemory measure() throws IOException {
        if (Files.isReadable(LINUX_STATUS)) {
            return parse(Files.readAllLines(LINUX_STATUS));
        }
        return new ResidentMemory(Files.isExecutable(PS) ? askPs() : null, null, null);
    }

    static ResidentMemory parse(List<String> status) {
        Long total = field(status, "VmRSS:");
        Long anonymous = field(status, "RssAnon:");
        // The remainder includes files on tmpfs, which Linux lists apart as shared memory.
        return new ResidentMemory(total, anonymous, total == null || anonymous == null ? null : total - anonymous);
    }

    private static @Nullable Long field(List<String> status, String name) {
        return status.stream()
                .filter(line -> line.startsWith(name))
                .findFirst()
                .map(ResidentMemory::kibibytesIn)
                .orElse(null);
    }

    private static @Nullable Long askPs() throws IOException {
        String pid = Long.toString(ProcessHandle.current().pid());
        try (BufferedReader output = new ProcessBuilder(PS.toString(), "-o", "rss=", "-p", pid)
                .start()
                .inputReader()) {
            String line = output.readLine();
            return line == null ? null : kibibytesIn(line);
        }
    }

    private static long kibibytesIn(String line) {
        return 1024 * Long.parseLong(line.replaceAll("\\D", ""));
    }
}
