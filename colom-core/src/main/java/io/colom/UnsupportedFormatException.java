package io.colom;

/** A file of the store was written by a newer release. Nothing has been changed. */
public final class UnsupportedFormatException extends ColomException {
    private static final long serialVersionUID = 1;

    UnsupportedFormatException(String message, Throwable cause) {
        super(message, cause);
    }
}
