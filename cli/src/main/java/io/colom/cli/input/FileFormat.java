package io.colom.cli.input;

/** The kinds of file that can be imported and exported. */
public enum FileFormat {
    CSV,
    TSV,
    JSONL
}
