package io.colom;

import java.nio.file.Path;

/** A file of the store is missing, or does not hold what was written to it. */
public final class CorruptionException extends ColomException {
    private static final long serialVersionUID = 1;

    private final String file;
    private final long offset;

    CorruptionException(String message, Path file, long offset, Throwable cause) {
        super(message, cause);
        this.file = file.toString();
        this.offset = offset;
    }

    /** The damaged file; or the store's folder, for a row that does not decode and cannot be traced to a file. */
    public Path file() {
        return Path.of(file);
    }

    /** Where in the file the damaged page, block or record begins. */
    public long offset() {
        return offset;
    }
}
