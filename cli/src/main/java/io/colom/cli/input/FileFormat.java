package io.colom.cli.input;

import com.google.common.io.Files;
import java.util.Locale;

/** The kinds of file that can be imported and exported. */
public enum FileFormat {
    CSV,
    TSV,
    JSONL,
    PARQUET;

    /** What the end of a file's name says. Any other name is CSV. */
    public static FileFormat ofName(String name) {
        return switch (Files.getFileExtension(name).toLowerCase(Locale.ROOT)) {
            case "jsonl", "ndjson", "json" -> JSONL;
            case "tsv" -> TSV;
            case "parquet" -> PARQUET;
            default -> CSV;
        };
    }
}
