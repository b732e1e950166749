package io.colom;

/** The store is open already, in this process or another. */
public final class StoreLockedException extends ColomException {
    private static final long serialVersionUID = 1;

    StoreLockedException(String message, Throwable cause) {
        super(message, cause);
    }
}
