package io.colom;

/**
 * A position of the change feed does not fit a store: it has aged out, it is from another store or an abandoned
 * history, or a commit does not follow the replica's last. The message says which. Nothing has changed.
 */
public final class PositionException extends ColomException {
    private static final long serialVersionUID = 1;

    PositionException(String message, Throwable cause) {
        super(message, cause);
    }
}
