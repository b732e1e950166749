package io.colom.cli.input;

import io.colom.cli.spelling.DecimalMark;
import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the user has said about the files of an import. Whatever is null is worked out from each file. */
public final class ReadOptions {
    /** The footer is held in memory while the rows above it are read. */
    static final int MAX_FOOTER_ROWS = 100;

    public @Nullable FileFormat format;
    public @Nullable Charset encoding;

    /** As in {@link Dialect}. */
    public @Nullable String delimiter;

    public @Nullable Boolean quotes;
    public @Nullable Boolean backslashes;
    public @Nullable Boolean header;
    public @Nullable Integer skipLines;
    public @Nullable Integer unitRows;
    public @Nullable Integer footerRows;
    public @Nullable DecimalMark decimalMark;

    /** Whether rows may have any number of fields. */
    public boolean ragged;

    /** Whether the header has no field for the first column. */
    public boolean rowNames;

    /** The path, with slashes, to the rows inside each JSON value; or a point for the value itself. */
    public @Nullable String records;

    public final Set<String> nulls = new HashSet<>();

    /** Throws {@link IllegalArgumentException} if a number is out of its range. */
    public ReadOptions checked() {
        if ((skipLines != null && skipLines < 0) || (unitRows != null && unitRows < 0)) {
            throw new IllegalArgumentException("--skip and --units cannot be negative");
        }
        if (footerRows != null && (footerRows < 0 || footerRows > MAX_FOOTER_ROWS)) {
            throw new IllegalArgumentException("--footer must be from 0 to " + MAX_FOOTER_ROWS);
        }
        return this;
    }

    /** Databases that write backslashes into tab-separated text put no quotes around it. */
    Dialect dialect(String separator) {
        boolean escapes = Boolean.TRUE.equals(backslashes);
        return new Dialect(separator, quotes == null ? !(escapes && separator.equals("\t")) : quotes, escapes);
    }

    boolean describesDelimitedFile() {
        return delimiter != null || quotes != null || skipLines != null || unitRows != null || footerRows != null;
    }
}
