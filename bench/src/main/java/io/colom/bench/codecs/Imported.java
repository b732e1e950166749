package io.colom.bench.codecs;

import java.nio.file.Path;

/** A file, and the store into which it has been imported as the table {@value #TABLE}. */
public record Imported(String file, String store) {
    public static final String TABLE = "t";

    String name() {
        return String.valueOf(Path.of(file).getFileName());
    }
}
