package io.colom.bench;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Operations on a folder and all that it holds. An absent folder counts as empty. */
public final class Folders {
    private Folders() {}

    public static long sizeBytes(Path dir) throws IOException {
        if (Files.notExists(dir)) {
            return 0;
        }
        try (Stream<Path> paths = Files.walk(dir)) {
            return paths.filter(Files::isRegularFile)
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }

    public static void delete(Path dir) throws IOException {
        if (Files.exists(dir)) {
            // Guava's guard against swapped links is not available on every system, and the folder is our own.
            MoreFiles.deleteRecursively(dir, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }
}
