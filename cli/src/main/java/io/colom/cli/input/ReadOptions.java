package io.colom.cli.input;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file. Whatever is null is worked out from the file.
 *
 * @param quotes whether a double quote may enclose a field
 * @param skipLines the lines above the table
 * @param footerRows the rows below it
 */
public record ReadOptions(
        @Nullable FileFormat format,
        @Nullable Charset encoding,
        @Nullable Character delimiter,
        boolean quotes,
        @Nullable Boolean header,
        @Nullable Integer skipLines,
        @Nullable Integer footerRows) {
    /** The footer is held in memory while the rows above it are read. */
    private static final int MAX_FOOTER_ROWS = 100;

    public ReadOptions {
        if (skipLines != null && skipLines < 0) {
            throw new IllegalArgumentException("--skip cannot be negative");
        }
        if (footerRows != null && (footerRows < 0 || footerRows > MAX_FOOTER_ROWS)) {
            throw new IllegalArgumentException("--footer must be from 0 to " + MAX_FOOTER_ROWS);
        }
    }

    boolean describesDelimitedFile() {
        return delimiter != null || !quotes || header != null || skipLines != null || footerRows != null;
    }
}
