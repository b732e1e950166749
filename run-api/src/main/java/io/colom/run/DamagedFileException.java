package io.colom.run;

import java.nio.file.Path;

/** A file is missing, or does not hold what was written to it. */
public final class DamagedFileException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String file;
    private final long offset;

    public DamagedFileException(Path file, long offset, String reason) {
        this(file + " is damaged at offset " + offset + ": " + reason, file.toString(), offset);
    }

    private DamagedFileException(String message, String file, long offset) {
        super(message);
        this.file = file;
        this.offset = offset;
    }

    /** Makes the exception for bytes that passed their checksum and still made a decoder fail. */
    public static DamagedFileException undecodable(Path file, long offset, RuntimeException cause) {
        DamagedFileException damage = new DamagedFileException(file, offset, String.valueOf(cause.getMessage()));
        damage.initCause(cause);
        return damage;
    }

    public static DamagedFileException missing(Path file) {
        return new DamagedFileException(file, 0, "the file is missing");
    }

    /** Returns a copy of this exception with advice at the end of its message. */
    public DamagedFileException advising(String advice) {
        DamagedFileException damage = new DamagedFileException(getMessage() + "; " + advice, file, offset);
        damage.initCause(this);
        return damage;
    }

    public Path file() {
        return Path.of(file);
    }

    public long offset() {
        return offset;
    }
}
