package io.colom;

/** A transaction could not commit, because something that it read had been written. It is safe to run it again. */
public final class ConflictException extends ColomException {
    private static final long serialVersionUID = 1;

    ConflictException(String message, Throwable cause) {
        super(message, cause);
    }
}
