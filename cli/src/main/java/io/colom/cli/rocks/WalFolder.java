package io.colom.cli.rocks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Finds a database's write-ahead logs. RocksDB would take the wrong folder's logs, or none, without a word. */
final class WalFolder {
    private WalFolder() {}

    /** A folder that was moved or copied still records the place of the original's logs. */
    static Path find(Path source, OptionsFile options) throws IOException {
        String option = options.get("wal_dir");
        if (option == null) {
            return source;
        }
        File recorded = new File(new String(option.getBytes(ISO_8859_1), UTF_8));
        boolean there = recorded.isAbsolute() && recorded.isDirectory();
        if (there && Files.isSameFile(recorded.toPath(), source)) {
            return source;
        }
        boolean here = holdsLogs(source);
        if (here == there) {
            throw new IOException(source + " keeps its write-ahead logs in " + recorded
                    + (here ? ", but has some of its own" : ", which cannot be found")
                    + "; say where they are with --wal-dir");
        }
        return here ? source : recorded.toPath();
    }

    private static boolean holdsLogs(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.anyMatch(file -> String.valueOf(file.getFileName()).matches("[0-9]+\\.log"));
        }
    }
}
