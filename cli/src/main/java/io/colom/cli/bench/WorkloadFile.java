package io.colom.cli.bench;

import io.colom.cli.command.CommandException;
import io.colom.cost.MarkedText;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** Reads YCSB's workload files. */
final class WorkloadFile {
    private WorkloadFile() {}

    /** The properties of all the files; the last word holds. */
    static Map<String, String> read(List<Path> files) throws IOException {
        Map<String, String> all = new HashMap<>();
        for (Path file : files) {
            if (Files.isDirectory(file)) {
                throw new CommandException(file + " is a folder, not a workload file");
            }
            Properties loaded = new Properties();
            // YCSB reads Latin-1.
            try {
                loaded.load(new StringReader(MarkedText.decode(Files.readAllBytes(file), StandardCharsets.ISO_8859_1)));
            } catch (IllegalArgumentException e) {
                throw new CommandException(file + ": " + e.getMessage());
            }
            loaded.forEach(
                    (name, value) -> all.put(name.toString(), value.toString().strip()));
        }
        return all;
    }
}
