package io.colom.cli.rocks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Decides whether a folder holds its own write-ahead logs. A checkpoint or a copy still records the place of the
 * original's logs, and RocksDB would take those, or none, without a word.
 */
final class WalFolder {
    private WalFolder() {}

    /** Throws unless it is certain that no log of this database lies outside its folder. */
    static void checkIsSource(Path source, OptionsFile options) throws IOException {
        String option = options.get("wal_dir");
        if (option == null) {
            return;
        }
        File recorded = new File(new String(option.getBytes(ISO_8859_1), UTF_8));
        boolean there = recorded.isAbsolute() && recorded.isDirectory();
        // Old releases record the database's own folder, which is the source or what the source was copied from.
        if (there && (Files.isSameFile(recorded.toPath(), source) || new File(recorded, "CURRENT").isFile())) {
            return;
        }
        // Logs in a folder that RocksDB has opened may be left from before its wal_dir was set.
        boolean opened = Files.exists(source.resolve("LOCK")) || Files.exists(source.resolve("IDENTITY"));
        if (logsIn(source).isEmpty() || (there && opened)) {
            throw new IOException(source + " records that its write-ahead logs are in " + recorded
                    + ", and logs outside it are read only on request. If they are this database's own, say where "
                    + "they are with --wal-dir. If it is a checkpoint, or a copy with all its logs, give --wal-dir "
                    + source);
        }
    }

    /** Throws if the folder that the user names is surely the wrong one. A database always leaves a log behind. */
    static void checkGiven(Path source, Path given) throws IOException {
        if (!Files.isDirectory(given)) {
            throw new IOException("there is no folder " + given);
        }
        if (logsIn(given).isEmpty() && !Files.isSameFile(given, source)) {
            throw new IOException(given + " holds no write-ahead log; if there is none, give --wal-dir " + source);
        }
    }

    static List<Path> logsIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> String.valueOf(file.getFileName()).matches("[0-9]{1,18}\\.log"))
                    .sorted()
                    .toList();
        }
    }
}
